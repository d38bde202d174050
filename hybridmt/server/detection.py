"""Language identification with py3langid, leaning towards the languages that are served."""

import threading
from collections.abc import Sequence
from typing import Any, NamedTuple

from hybridmt.languages import base_language

_SOURCE_PRIOR, _TARGET_PRIOR = 100.0, 40.0  # Against 1 for any other language.
_SAMPLE = 2000
_CODES = {"nb": "no"}  # The library's names, where they differ.


class Detected(NamedTuple):
    """A language, with a confidence from 0 to 100."""

    confidence: float
    language: str


class Detector:
    """A few words fit many languages, and the served ones are the likeliest to be sent."""

    def __init__(self, sources: Sequence[str], targets: Sequence[str]) -> None:
        self._served: dict[str, tuple[str, float]] = {}
        for tags, prior in ((sources, _SOURCE_PRIOR), (targets, _TARGET_PRIOR)):
            for tag in tags:
                base = base_language(tag)
                self._served.setdefault(_CODES.get(base, base), (tag, prior))
        self._identifier: Any = None
        self._loading = threading.Lock()

    def rank(self, text: str) -> list[Detected]:
        """All known languages, the likeliest first. The model is loaded on first use."""
        with self._loading:
            if self._identifier is None:
                from py3langid.langid import MODEL_FILE, LanguageIdentifier

                self._identifier = LanguageIdentifier.from_model_file(MODEL_FILE, norm_probs=True)
        sample = text.strip()[:_SAMPLE]
        wordy = any(map(str.isalpha, sample))
        weights = {}
        for code, probability in self._identifier.rank(sample if wordy else ""):
            tag, prior = self._served.get(code, (code, 1.0))
            if code != "zxx":  # "no language"
                weights[tag] = probability * prior
        scale = 100 * wordy / (sum(weights.values()) or 1)
        ranked = sorted(weights, key=lambda tag: -weights[tag])
        return [Detected(round(weights[tag] * scale, 1), tag) for tag in ranked]

"""Tells a sentence of another domain, for which weights tuned on dev do not hold."""

import json
from collections import Counter
from collections.abc import Iterator
from math import exp, log
from pathlib import Path
from statistics import median

from hybridmt.context import Context
from hybridmt.datatypes import Words

_VERSION = 3
_RARE = 20
# How much likelier than on dev an unknown, a rare and a common word are in text of another domain.
_TILTS = (5.0, 1.5, 1.0)
_PER_DISTANCE = 10.0  # log odds, for the similarity to the nearest pair falling from 1 to 0
_SHORT = 3  # So few words are like some pair of the corpus by mere chance.
_PRIOR_ODDS = 0.2
_MAX_ODDS = 100.0


class Novelty:
    """Naive Bayes on how often the corpus has a sentence's words, and on its nearest pair."""

    def __init__(self, context: Context) -> None:
        self._counts = context.lexicon.source_totals
        self._neighbours = context.neighbours
        dev = context.dev

        def build(folder: Path) -> None:
            kinds = Counter(kind for words in dev.source for kind in self._kinds(words))
            usual = median(list(map(self._similarity, dev.source)) or [0.5])
            stored = {"kinds": [kinds[kind] + 1 for kind in range(len(_TILTS))], "usual": usual}
            (folder / "dev.json").write_text(json.dumps({"format": _VERSION, **stored}))

        folder = context.step("novelty", [_VERSION, context.train, dev], build)
        stored = json.loads((folder / "dev.json").read_text())
        kinds, self._usual_similarity = stored["kinds"], stored["usual"]
        mean_tilt = sum(n * tilt for n, tilt in zip(kinds, _TILTS, strict=True)) / sum(kinds)
        self._evidence = [log(tilt / mean_tilt) for tilt in _TILTS]

    def odds(self, words: Words) -> float:
        """The odds that a source sentence is not of dev's kind."""
        evidence = sum(self._evidence[kind] for kind in self._kinds(words))
        evidence += _PER_DISTANCE * (self._usual_similarity - self._similarity(words))
        return exp(min(log(_PRIOR_ODDS) + evidence, log(_MAX_ODDS)))

    def _kinds(self, words: Words) -> Iterator[int]:
        for word in filter(str.isalpha, words):
            count = self._counts.get(word) or self._counts.get(word.lower(), 0)
            yield (count > 0) + (count > _RARE)

    def _similarity(self, words: Words) -> float:
        best = max((found.similarity for found in self._neighbours.nearest(words)), default=0.0)
        return best * len(words) / (len(words) + _SHORT)

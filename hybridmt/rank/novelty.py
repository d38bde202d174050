"""Tells a sentence of another domain, for which weights tuned on dev do not hold."""

import json
from collections import Counter
from collections.abc import Iterator
from math import exp, log
from pathlib import Path

from hybridmt.context import Context
from hybridmt.datatypes import Words

_VERSION = 1
_RARE = 20
# How much likelier than on dev an unknown, a rare and a common word are in text of another domain.
_TILTS = (10.0, 2.0, 1.0)
_PRIOR_ODDS = 0.03
_MAX_ODDS = 100.0


class Novelty:
    """A naive Bayes test on how often the corpus has each of a sentence's words."""

    def __init__(self, context: Context) -> None:
        self._counts = context.lexicon.source_totals
        dev = context.dev

        def build(folder: Path) -> None:
            kinds = Counter(kind for words in dev.source for kind in self._kinds(words))
            (folder / "kinds.json").write_text(json.dumps([kinds[k] + 1 for k in range(3)]))

        folder = context.step("novelty", [_VERSION, context.train, dev], build)
        kinds = json.loads((folder / "kinds.json").read_text())
        mean_tilt = sum(n * tilt for n, tilt in zip(kinds, _TILTS, strict=True)) / sum(kinds)
        self._evidence = [log(tilt / mean_tilt) for tilt in _TILTS]

    def odds(self, words: Words) -> float:
        """The odds that a source sentence is not of dev's kind."""
        evidence = sum(self._evidence[kind] for kind in self._kinds(words))
        return exp(min(log(_PRIOR_ODDS) + evidence, log(_MAX_ODDS)))

    def _kinds(self, words: Words) -> Iterator[int]:
        for word in filter(str.isalpha, words):
            count = self._counts.get(word) or self._counts.get(word.lower(), 0)
            yield (count > 0) + (count > _RARE)

"""What the engines and the combiner themselves think of a candidate."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import exp

from hybridmt.datatypes import Hypothesis, Words
from hybridmt.rank.judge import Origins
from hybridmt.stages import COMBINER

_FLOOR = -12.0


class Support:
    """For each origin: its own score, and the share of its list that backs the words and pairs.

    A score is taken relative to the origin's best. A candidate that it does not list scores just
    below its last.
    """

    def __init__(self, origins: Sequence[str]) -> None:
        self._origins = origins
        self.weights: Mapping[str, float] = {
            f"{origin}.{feature}": weight
            for origin in origins
            for feature, weight in (
                ("score", 0.5 if origin == COMBINER else 0.1),
                ("words", 0.1),
                ("pairs", 0.1),
            )
        }

    def judge(
        self, source: Words, lists: Origins, candidates: Sequence[Words]
    ) -> list[list[float]]:
        rows: list[list[float]] = [[] for _ in candidates]
        units = [(set(words), set(pairwise(("", *words, "")))) for words in candidates]
        for origin in self._origins:
            listed = lists.get(origin, ())
            scores = {h.words: max(_FLOOR, h.score - listed[0].score) for h in reversed(listed)}
            unlisted = min(scores.values(), default=1.0) - 1.0
            backing = _posteriors(listed)
            for row, candidate, (words, pairs) in zip(rows, candidates, units, strict=True):
                row.append(scores.get(candidate, unlisted))
                for found in (words, pairs):
                    row.append(sum([backing[unit] for unit in found & backing.keys()]))
                    row[-1] -= len(found) / 2 if listed else 0
        return rows


def _posteriors(listed: Sequence[Hypothesis]) -> dict[object, float]:
    """Rounded to sums that floats hold exactly, so that the order of adding them cannot matter."""
    shares = [exp(max(_FLOOR, min(0.0, h.score - listed[0].score))) for h in listed[:10]]
    backing: dict[object, float] = defaultdict(float)
    for hypothesis, share in zip(listed, shares, strict=False):
        part = round(1024 * share / sum(shares)) / 1024
        for unit in {*hypothesis.words, *pairwise(("", *hypothesis.words, ""))}:
            backing[unit] += part
    return backing

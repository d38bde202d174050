"""What the engines and the combiner themselves think of a candidate."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import chain, pairwise
from math import exp

import numpy as np
from numpy.typing import NDArray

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
        place = {words: index for index, words in enumerate(candidates)}
        scores, shares = np.zeros((2, len(candidates), len(self._origins)))
        for column, origin in enumerate(self._origins):
            listed = lists.get(origin, ())
            own = {h.words: max(_FLOOR, h.score - listed[0].score) for h in reversed(listed)}
            unlisted = min(own.values(), default=1.0) - 1.0
            scores[:, column] = [own.get(words, unlisted) for words in candidates]
            for hypothesis, share in zip(listed, _shares(listed), strict=False):
                shares[place[hypothesis.words], column] += share
        par = [0.5 if lists.get(origin) else 0.0 for origin in self._origins]
        pairs = [tuple(pairwise(("", *words, ""))) for words in candidates]
        backing = [holds @ (holds.T @ shares - par) for holds in map(_holds, (candidates, pairs))]
        table = np.stack([scores, *backing], axis=2).reshape(len(candidates), -1)
        rows: list[list[float]] = table.tolist()
        return rows


def _shares(listed: Sequence[Hypothesis]) -> list[float]:
    """Rounded to sums that floats hold exactly, so that the order of adding them cannot matter."""
    shares = [exp(max(_FLOOR, min(0.0, h.score - listed[0].score))) for h in listed[:10]]
    return [round(1024 * share / sum(shares)) / 1024 for share in shares]


def _holds(rows: Sequence[Sequence[Hashable]]) -> NDArray[np.float64]:
    """A column for each distinct unit, with 1 in the rows that have it."""
    units = list(chain.from_iterable(rows))
    columns = {unit: column for column, unit in enumerate(dict.fromkeys(units))}
    holds = np.zeros((len(rows), len(columns)))
    owners = np.repeat(np.arange(len(rows)), list(map(len, rows)))
    holds[owners, list(map(columns.__getitem__, units))] = 1
    return holds

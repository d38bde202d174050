"""The shape of one group of the ranker's features."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from hybridmt.datatypes import Hypothesis, Words

Origins = Mapping[str, Sequence[Hypothesis]]
"""The n-best list of each engine, and of the combiner."""


class Judge(Protocol):
    """`weights` names the judge's features, with their starting weights."""

    weights: Mapping[str, float]

    def judge(
        self, source: Words, lists: Origins, candidates: Sequence[Words]
    ) -> Sequence[Sequence[float]]:
        """For each candidate, its features in the order of `weights`."""

"""One segment's hypotheses, and the evidence that they give for each n-gram."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hybridmt.combine.anchors import Kind, count_flaws, kind_of
from hybridmt.datatypes import Words
from hybridmt.native import _combine

Floats = NDArray[np.float32]
ORDERS = 4
MAX_TOKENS = 1000
"""The longest hypothesis that is aligned."""

_BOUNDARIES = ("<s>", "</s>")
_TYPICAL = 0.8  # A hypothesis with this share of a good one's agreement is as reliable as any.
_TRANSLATED = 0.4  # So is one with this share of a good one's words that the source lacks.
_WHOLE = 0.6  # A hypothesis with less than this share of the median length may be truncated.
_PROSE = 4  # A source with fewer words may well be a name or an address, which is rightly copied.


class Offer(NamedTuple):
    """A non-empty hypothesis, and its `share` of the vote of the system numbered `system`."""

    system: int
    words: Words
    share: float = 1.0


def shares(count: int) -> list[float]:
    """Divides a system's vote over its n-best list: each gets half as much as the one before."""
    return [0.5**rank / (2 - 2 * 0.5**count) for rank in range(count)]


class Segment:
    """The unit of evidence is the item: the k-th occurrence of an n-gram, for n up to 4.

    `order`, `word` (its last), `occurrence` and `prefix` (the item one word shorter) have an entry
    for each item. `holds[offer, item]` is 1 or 0, and `support[system, item]` is the share of the
    system's vote that the item gets. `trust` is each system's weight, and `floor` the least
    reliability of an offer.
    """

    def __init__(
        self,
        offers: Sequence[Offer],
        trust: Sequence[float],
        source: Words | None = None,
        floor: float = 0.0,
    ) -> None:
        self.offers, self.source = offers, source
        self.vocabulary = [*_BOUNDARIES, *dict.fromkeys(chain(*[o.words for o in offers]))]
        self._ids = {word: number for number, word in enumerate(self.vocabulary)}
        self.kinds = list(map(kind_of, self.vocabulary))
        sentences = [list(map(self._ids.__getitem__, offer.words)) for offer in offers]
        self.native = _combine.Segment(sentences, [*map(str.lower, self.vocabulary)], self.kinds)
        table = np.empty((4, self.native.items), dtype=np.int64)
        self.native.describe(table)
        self.order, self.word, self.occurrence, self.prefix = table
        self.is_word = (self.order == 1) & (self.word >= len(_BOUNDARIES))
        self.holds = self._mark(sentences)
        self.copied: Floats = self.items_of(source or ()) * self.is_word
        self.lengths = np.array(list(map(len, sentences)), dtype=np.float32)
        votes = np.zeros((len(trust), len(offers)), dtype=np.float32)
        for index, offer in enumerate(offers):
            votes[offer.system, index] = offer.share
        self.support: Floats = votes @ self.holds
        prior = np.array(trust, dtype=np.float32) @ votes
        self.reliability = np.maximum(self._reliability(prior, votes.T @ votes == 0), floor)
        weights = prior * self.reliability + 1e-9
        self.weights: Floats = weights / weights.sum()
        """Each offer's share of the vote."""
        self.consensus: Floats = self.weights @ self.holds
        """Each item's share of the vote."""

    def items_of(self, words: Words) -> Floats:
        """1 for the items that a sentence holds."""
        unknown = len(self.vocabulary)
        marks: Floats = self._mark([[self._ids.get(word, unknown) for word in words]])[0]
        return marks

    def phrases(self) -> tuple[list[int], list[str]]:
        """The items of one or two words on which the offers differ, and their text."""
        [items] = ((self.order <= 2) & (np.abs(self.consensus - 0.5) < 0.47)).nonzero()
        spell = self.vocabulary
        columns = (self.order[items], self.word[self.prefix[items]], self.word[items])
        rows = zip(*[column.tolist() for column in columns], strict=True)
        return items.tolist(), [f"{spell[a]} {spell[b]}" if n > 1 else spell[b] for n, a, b in rows]

    def flaws(self) -> list[int]:
        """For each offer, how many more faults its anchors have than the soundest offer's."""
        marks = {w for w, k in zip(self.vocabulary, self.kinds, strict=True) if k is Kind.ANCHOR}
        anchors = [tuple(filter(marks.__contains__, offer.words)) for offer in self.offers]
        if len(set(anchors)) == 1:
            return [0] * len(anchors)
        counts = count_flaws(anchors, self.weights.tolist(), self.source)
        fewest = min(counts)
        return [count - fewest for count in counts]

    def _mark(self, sentences: Sequence[Sequence[int]]) -> Floats:
        marks = np.zeros((len(sentences), self.native.items), dtype=np.float32)
        self.native.mark(sentences, marks)
        return marks

    def _reliability(self, prior: Floats, rivals: NDArray[np.bool_]) -> Floats:
        """From 0 to 1, how far to rely on each offer, by its agreement with other systems' offers.

        Foreign text agrees with little. Loops, truncation and copies of the source are looked for
        apart from that, since several systems may fail in the same way.
        """
        pairs = self.order == 2
        sizes = self.lengths + 0.5
        fresh = self.holds @ (pairs & (self.occurrence == 0))
        sound = _relative(fresh / sizes, _TYPICAL) ** 3 * _relative(fresh, _WHOLE, 0.5) ** 3
        if sum(word.isalpha() and word.islower() for word in self.source or ()) >= _PROSE:
            sound *= _relative((self.lengths - self.holds @ self.copied) / sizes, _TRANSLATED) ** 2
        similarity = (self.holds * (self.is_word | pairs)) @ self.holds.T / (sizes[:, None] + sizes)
        others = rivals * (prior * sound + 1e-9)
        agreement = (similarity * others).sum(axis=1) / (others.sum(axis=1) + 1e-12)
        return sound * _relative(agreement, _TYPICAL) ** 3


def _relative(values: Floats, enough: float, quantile: float = 0.7) -> Floats:
    """1 for the values that reach the share `enough` of a good one, and less for the others.

    A good value is the one at `quantile`: the largest may itself belong to an outlier.
    """
    good = sorted(values.tolist())[int(len(values) * quantile)]
    scaled: Floats = np.minimum((values + 0.02) / (enough * good + 0.02), 1)
    return scaled

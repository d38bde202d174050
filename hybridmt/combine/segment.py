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

_BOUNDARIES = ("<s> ", "</s> ")  # no token holds a space
_TYPICAL = 0.8  # A hypothesis with this share of the best agreement is as reliable as any.


class Offer(NamedTuple):
    """A non-empty hypothesis, and its `share` of the vote of the system numbered `system`."""

    system: int
    words: Words
    share: float = 1.0


class Segment:
    """The unit of evidence is the item: the k-th occurrence of an n-gram, for n up to 4.

    `order`, `word` (its last), `occurrence`, `prefix` and `suffix` (the items one word shorter)
    have an entry for each item. `holds[offer, item]` is 1 or 0, and `support[system, item]` is the
    share of the system's vote that the item gets. `trust` is each system's weight.
    """

    def __init__(
        self, offers: Sequence[Offer], trust: Sequence[float], source: Words | None = None
    ) -> None:
        self.offers, self.source = offers, source
        self.vocabulary = [*dict.fromkeys(chain(_BOUNDARIES, *[offer.words for offer in offers]))]
        self._ids = {word: number for number, word in enumerate(self.vocabulary)}
        self.kinds = list(map(kind_of, self.vocabulary))
        self.folded = list(map(str.lower, self.vocabulary))
        sentences = [list(map(self._ids.__getitem__, offer.words)) for offer in offers]
        self.native = _combine.Segment(sentences, self.folded, self.kinds)
        table = np.empty((5, self.native.items), dtype=np.int64)
        self.native.describe(table)
        self.order, self.word, self.occurrence, self.prefix, self.suffix = table
        self.holds = self._mark(sentences)
        self.copied = self.items_of([source or ()])[0] * (self.word > 1)
        shares = np.zeros((len(trust), len(offers)), dtype=np.float32)
        for index, offer in enumerate(offers):
            shares[offer.system, index] = offer.share
        self.support: Floats = shares @ self.holds
        self.lengths = np.array(list(map(len, sentences)), dtype=np.float32)
        prior = np.array(trust, dtype=np.float32) @ shares
        self.agreement, self.reliability = self._judge(prior)
        weights = prior * self.reliability + 1e-9
        self.weights: Floats = weights / weights.sum()
        """Each offer's share of the vote."""
        self.consensus: Floats = self.weights @ self.holds
        """Each item's share of the vote."""

    def items_of(self, sentences: Sequence[Words]) -> Floats:
        """For each sentence, 1 for the items that it holds."""
        unknown = len(self.vocabulary)
        return self._mark([[self._ids.get(word, unknown) for word in words] for words in sentences])

    def flaws(self) -> list[int]:
        """For each offer, how many more faults its anchors have than the soundest offer's."""
        marks = {
            w for w, kind in zip(self.vocabulary, self.kinds, strict=True) if kind is Kind.ANCHOR
        }
        if not marks:
            return [0] * len(self.offers)
        anchors = [tuple([word for word in offer.words if word in marks]) for offer in self.offers]
        counts = count_flaws(anchors, self.weights.tolist(), self.source)
        fewest = min(counts)
        return [count - fewest for count in counts]

    def _mark(self, sentences: Sequence[Sequence[int]]) -> Floats:
        marks = np.zeros((len(sentences), self.native.items), dtype=np.float32)
        self.native.mark(sentences, marks)
        return marks

    def _judge(self, prior: Floats) -> tuple[Floats, Floats]:
        """Each offer's agreement with the other systems, and from 0 to 1 how far to rely on it.

        Truncated and foreign text agrees with little. Loops and copies of the source are looked for
        apart from that, since several systems may fail in the same way.
        """
        words, pairs = (self.order == 1) & (self.word > 1), self.order == 2
        marks = [pairs * (self.occurrence == 0), words * (1 - self.copied)]
        fresh, translated = np.array(marks, dtype=np.float32) @ self.holds.T / (self.lengths + 1)
        sound = _relative(fresh, _TYPICAL) ** 3 * _relative(translated, 0.4) ** 2
        short = self.holds[:, words | pairs]
        sizes = self.lengths + 0.5
        similarity = short @ short.T / (sizes[:, None] + sizes)
        systems = np.array([offer.system for offer in self.offers])
        others = (systems[:, None] != systems) * (prior * sound + 1e-9)
        agreement = (similarity * others).sum(axis=1) / (others.sum(axis=1) + 1e-12)
        return agreement, sound * _relative(agreement, _TYPICAL) ** 3


def _relative(values: Floats, enough: float) -> Floats:
    """1 for the values that reach the share `enough` of the largest, and less for the others."""
    scaled: Floats = np.minimum((values + 0.02) / (enough * values.max() + 0.02), 1)
    return scaled

"""Confusion-network decoding (Rosti et al. 2007; Barrault 2010), in the thesis's three steps.

The hypotheses are aligned with each of several backbones, the networks are joined in one lattice,
and the lattice is decoded. With B backbones and H hypotheses of n words, that is O(B * H * n²).
"""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from hybridmt.combine.features import feature_names, item_features
from hybridmt.combine.segment import Segment
from hybridmt.datatypes import Words
from hybridmt.native import _combine

if TYPE_CHECKING:
    from hybridmt.native._ngram import NgramModel

BACKBONES = 5
BEAM = 10
_LEAST_PATHS = 6  # Rescoring may reorder the best few paths, so even one best needs them.
_NEGLIGIBLE = 0.05  # A hypothesis that is less reliable than this is not aligned.


class Fluency(NamedTuple):
    """An outside language model, and the ids of the tokens that it sees for a word."""

    model: "NgramModel"
    ids: Callable[[str], Sequence[int]]

    def per_word(self, words: Words) -> float:
        """A sentence's mean log probability, with its end counted as a word."""
        ids = [*(token for word in words for token in self.ids(word)), self.model.end_word]
        return self.model.advance(self.model.begin_state, ids)[0] / (len(words) + 1)


class Path(NamedTuple):
    """A path through the network of the offer `backbone`; `slots` has each word's slot."""

    words: Words
    features: dict[str, float]
    score: float
    backbone: int
    slots: Sequence[int] = ()


class Lattice:
    """A segment's joined networks. They do not depend on the weights, so tuning keeps them."""

    def __init__(
        self,
        segment: Segment,
        systems: Sequence[str],
        models: Mapping[str, Fluency],
        preferences: Mapping[str, float] | None = None,
        backbones: int = BACKBONES,
    ) -> None:
        self.segment, self._systems = segment, systems
        self._names = feature_names(systems, list(models))
        self._models = [fluency.model for fluency in models.values()]
        self._ids = [list(map(fluency.ids, segment.vocabulary)) for fluency in models.values()]
        self._length = float(segment.weights @ segment.lengths)
        self._flaws = segment.flaws()
        ranked = self._rank_offers()
        distinct: dict[Words, int] = {}
        for offer in sorted(ranked, key=self._flaws.__getitem__):
            distinct.setdefault(segment.offers[offer].words, offer)
        self._backbones = list(distinct.values())[:backbones]
        orders = [[first, *[o for o in ranked if o != first]] for first in self._backbones]
        self._native = _combine.Lattice(segment.native, orders, segment.weights.tolist())
        self._primary = list(map(self._backbone_features, self._backbones))
        lm_cost = -sum(fluency.per_word(next(iter(distinct))) for fluency in models.values())
        self._items = item_features(segment, preferences or {}, lm_cost)

    def _rank_offers(self) -> list[int]:
        """The offers to align: each system's best before the rest, and the most central first."""
        segment = self.segment
        merit = (segment.holds @ segment.consensus / (segment.lengths + self._length)).tolist()
        reliability = segment.reliability.tolist()
        least = _NEGLIGIBLE * max(reliability)
        usable = [offer for offer, value in enumerate(reliability) if value >= least]
        return sorted(usable, key=lambda offer: (segment.offers[offer].share <= 0.5, -merit[offer]))

    def _backbone_features(self, backbone: int) -> dict[str, float]:
        """Every system that wrote the backbone is primary, by the share that it gave it."""
        words = self.segment.offers[backbone].words
        authors = [offer for offer in self.segment.offers if offer.words == words]
        primary = {f"primary:{self._systems[offer.system]}": offer.share for offer in authors}
        return primary | {"flaws": self._flaws[backbone]}

    def decode(self, weights: Mapping[str, float], nbest: int = 1, beam: int = BEAM) -> list[Path]:
        """The best paths with distinct words. There is always one, and none is empty."""
        found = self._native.search(
            self._items,
            [weights[name] for name in self._names],
            [sum([weights[name] * value for name, value in own.items()]) for own in self._primary],
            self._length,
            self._models,
            self._ids,
            beam,
            max(nbest, _LEAST_PATHS),
        )
        spell = self.segment.vocabulary.__getitem__
        return [
            Path(
                tuple(map(spell, words)),
                dict(zip(self._names, values, strict=True), **self._primary[network]),
                score,
                self._backbones[network],
                slots,
            )
            for network, words, slots, values, score in found[:nbest]
        ]

    def grid(self, path: Path) -> list[list[int]]:
        """For each slot of the path's network, the position of each offer's word in it.

        It is -1 for the empty arc, and -2 for an offer that was not aligned.
        """
        return self._native.grid(self._backbones.index(path.backbone))

    def explain(self, path: Path) -> dict[str, Any]:
        """The path's network as JSON; docs/combination.md gives the shape."""
        offers, weights = self.segment.offers, self.segment.weights.tolist()
        chosen = dict(zip(path.slots, path.words, strict=True))
        slots = []
        for slot, positions in enumerate(self.grid(path)):
            backers: dict[str, list[int]] = {}
            for offer, position in enumerate(positions):
                if position >= -1:
                    word = offers[offer].words[position] if position >= 0 else ""
                    backers.setdefault(word, []).append(offer)
            total = sum(weights[offer] for group in backers.values() for offer in group)
            arcs: list[dict[str, Any]] = [
                {
                    "word": word,
                    "systems": [*dict.fromkeys(self._systems[offers[o].system] for o in group)],
                    "confidence": round(sum(weights[offer] for offer in group) / total, 4),
                    "chosen": word == chosen.get(slot, ""),
                }
                for word, group in backers.items()
            ]
            slots.append({"arcs": sorted(arcs, key=lambda arc: -arc["confidence"])})
        return {"backbone": self._systems[offers[path.backbone].system], "slots": slots}

"""The combiners in the pipeline's `Combiner` role."""

import logging
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pydantic import Field

from hybridmt.combine import features, selection
from hybridmt.combine.confusion import BACKBONES, BEAM, Fluency, Lattice, Path
from hybridmt.combine.segment import MAX_TOKENS, Offer, Segment, shares
from hybridmt.context import Context, View
from hybridmt.datatypes import Hypothesis, Proposals
from hybridmt.lm import LanguageModel
from hybridmt.options import Options
from hybridmt.roles import Combiner

log = logging.getLogger(__name__)

# MIRA cannot raise a path that trails by more than it gains, so the pipeline's tuning starts small.
_DOUBT = 0.2
_LEAST_RELIABILITY = 0.5  # Of a few unequal engines, the odd one out may well be the best.


class SelectionOptions(Options):
    """`depth` is how many of each engine's hypotheses take part."""

    depth: int = Field(default=4, ge=1)


class FluencyOptions(SelectionOptions):
    """`models` names the system's language models to use, if it has any."""

    models: tuple[View, ...] = ("surface",)


class ConfusionOptions(FluencyOptions):
    """Up to `backbones` networks are built, and `beam` paths are kept at each slot."""

    backbones: int = Field(default=BACKBONES, ge=1)
    beam: int = Field(default=BEAM, ge=1, le=1000)


class _OfferCombiner(Combiner):
    """Gives each engine one vote, which its best few hypotheses share."""

    def __init__(self, options: SelectionOptions, context: Context) -> None:
        super().__init__(options, context)
        self._systems = context.engine_names
        self._trust = [1.0] * len(self._systems)
        views = options.models if isinstance(options, FluencyOptions) else ()
        self._models = {name: _fluency(m) for name, m in context.language_models(*views).items()}

    def combine(
        self, batch: Sequence[Proposals], nbest: int = 1, explain: bool = False
    ) -> list[list[Hypothesis]]:
        results = []
        for item in batch:
            offers, originals = self._offers(item)
            paths, trace = self._paths(item, offers, nbest, explain) if offers else ([], {})
            found = [
                Hypothesis(p.words, p.features, p.score, written=originals[p.backbone].written)
                for p in paths[:nbest]
            ]
            results.append([replace(found[0], trace=trace), *found[1:]] if trace else found)
        return results

    def _offers(self, item: Proposals) -> tuple[list[Offer], list[Hypothesis]]:
        offers, originals = [], []
        for system, name in enumerate(self._systems):
            found = [h for h in item.outputs.get(name, ())[: self.options.depth] if h.words]
            votes = zip(found, shares(len(found)), strict=True)
            offers += [Offer(system, hypothesis.words, share) for hypothesis, share in votes]
            originals += found
        return offers, originals

    def _by_risk(self, offers: Sequence[Offer]) -> list[Path]:
        return selection.by_risk(offers, [" ".join(offer.words) for offer in offers], self._trust)

    @abstractmethod
    def _paths(
        self, item: Proposals, offers: Sequence[Offer], nbest: int, explain: bool
    ) -> tuple[list[Path], dict[str, Any]]:
        """The ranked paths, and the trace of the best."""


class ConfusionCombiner(_OfferCombiner):
    """Decodes the engines' joined confusion networks with votes, consensus and language models."""

    options_model = ConfusionOptions
    options: ConfusionOptions
    fixed_weights = features.FIXED
    version = 6

    def __init__(self, options: ConfusionOptions, context: Context) -> None:
        super().__init__(options, context)
        defaults = features.default_weights(self._systems, list(self._models))
        self.weights = {n: w if n in features.FIXED else w * _DOUBT for n, w in defaults.items()}

    def _paths(
        self, item: Proposals, offers: Sequence[Offer], nbest: int, explain: bool
    ) -> tuple[list[Path], dict[str, Any]]:
        if max(len(offer.words) for offer in offers) > MAX_TOKENS:
            log.warning("a sentence is over %d tokens long. It is selected whole.", MAX_TOKENS)
            return self._by_risk(offers), {}
        segment = Segment(offers, self._trust, item.source.words, _LEAST_RELIABILITY)
        lattice = Lattice(segment, self._systems, self._models, None, self.options.backbones)
        paths = lattice.decode(self.weights, nbest, self.options.beam)
        return paths, {"network": lattice.explain(paths[0])} if explain else {}


class MbrCombiner(_OfferCombiner):
    """Ranks the engines' hypotheses by their expected chrF against one another."""

    options_model = SelectionOptions

    def _paths(
        self, item: Proposals, offers: Sequence[Offer], nbest: int, explain: bool
    ) -> tuple[list[Path], dict[str, Any]]:
        return self._by_risk(offers), {}


class LanguageModelCombiner(_OfferCombiner):
    """Ranks the engines' hypotheses by their log probability a word."""

    options_model = FluencyOptions

    def _paths(
        self, item: Proposals, offers: Sequence[Offer], nbest: int, explain: bool
    ) -> tuple[list[Path], dict[str, Any]]:
        return selection.by_fluency(offers, self._models), {}


def _fluency(model: LanguageModel) -> Fluency:
    return Fluency(model.native, lambda word: (model.index(word),))

"""The default ranker: a linear model over its judges' features."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from operator import mul

from pydantic import Field

from hybridmt.context import Context, View
from hybridmt.datatypes import Hypothesis, Proposals, Words
from hybridmt.options import InputPath, Options
from hybridmt.rank.adequacy import Adequacy
from hybridmt.rank.fluency import Fluency
from hybridmt.rank.joint import JointModel
from hybridmt.rank.judge import Judge
from hybridmt.rank.precedent import Precedent
from hybridmt.rank.support import Support
from hybridmt.roles import Ranker
from hybridmt.stages import COMBINER


class RankerOptions(Options):
    """`models` are the user's own, over truecased tokens. The other options need a corpus."""

    models: tuple[InputPath, ...] = ()
    views: tuple[View, ...] = ("class", "suffix")
    lexicon: bool = True
    neighbours: bool = True
    joint_epochs: int = Field(default=5, ge=0)


class LanguageModelRanker(Ranker):
    """Scores every distinct candidate once with each judge."""

    options_model = RankerOptions

    def __init__(self, options: RankerOptions, context: Context) -> None:
        super().__init__(options, context)
        models = {f"lm.{number}": path for number, path in enumerate(options.models, 1)}
        views = {}
        self._judges: list[Judge] = [Support([*context.engine_names, COMBINER])]
        if context.has_corpus:
            models["lm"] = context.language_model().arpa
            views = {f"lm.{view}": context.language_model(view) for view in options.views}
            if options.lexicon:
                self._judges.append(Adequacy(context.lexicon))
            if options.neighbours:
                self._judges.append(Precedent(context.neighbours))
            if options.joint_epochs:
                self._judges.append(JointModel(context, options.joint_epochs))
        self._judges.append(Fluency(models, views))
        self.weights = {k: v for judge in self._judges for k, v in judge.weights.items()}
        self.weights |= {"repairs": -3.0}
        self.fixed_weights = frozenset(["repairs"])
        self._names = list(self.weights)

    def rank(
        self, batch: Sequence[Proposals], combined: Sequence[Sequence[Hypothesis]]
    ) -> list[list[Hypothesis]]:
        return [self._rank(item, paths) for item, paths in zip(batch, combined, strict=True)]

    def _rank(self, item: Proposals, paths: Sequence[Hypothesis]) -> list[Hypothesis]:
        lists = {**item.outputs, COMBINER: paths}
        distinct: dict[Words, Hypothesis] = {}
        for hypothesis in chain.from_iterable(lists.values()):
            distinct.setdefault(hypothesis.words, hypothesis)
        if not distinct:
            return []
        verdicts = [judge.judge(item.source.words, lists, list(distinct)) for judge in self._judges]
        weights = [self.weights[name] for name in self._names]
        ranked = []
        for hypothesis, *groups in zip(distinct.values(), *verdicts, strict=True):
            values = [*chain.from_iterable(groups), hypothesis.features.get("repairs", 0)]
            features = dict(zip(self._names, values, strict=True))
            score = sum(map(mul, values, weights))
            ranked.append(replace(hypothesis, features=features, score=score))
        return sorted(ranked, key=lambda hypothesis: -hypothesis.score)

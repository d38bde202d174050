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
from hybridmt.rank.ahead import training_ahead
from hybridmt.rank.fluency import Fluency
from hybridmt.rank.joint import JointModel
from hybridmt.rank.judge import Judge
from hybridmt.rank.network import one_thread
from hybridmt.rank.novelty import Novelty
from hybridmt.rank.support import Support
from hybridmt.roles import Ranker
from hybridmt.stages import COMBINER

# The fixed weights for text of another domain: of each general engine's features, and of the rest.
# They were fitted once, on such dev sets of five pairs.
_GENERAL = {"score": 0.75, "words": 0.5, "pairs": 0.6}
_BACKING = {"joint": 0.1, f"{COMBINER}.score": 0.35, "length": 0.3, "repairs": -3.0}


class RankerOptions(Options):
    """`models` are the user's own, over truecased tokens. The other options need a corpus."""

    models: tuple[InputPath, ...] = ()
    views: tuple[View, ...] = ("class", "suffix")
    lexicon: bool = True
    joint_epochs: int = Field(default=10, ge=0)


class LanguageModelRanker(Ranker):
    """Scores every distinct candidate once with each judge.

    Dev shows the corpus's own engines at their best. So the feature `general` leans on the other
    engines, by the odds that the sentence is of another domain.
    """

    options_model = RankerOptions
    version = 3

    def __init__(self, options: RankerOptions, context: Context) -> None:
        super().__init__(options, context)
        with training_ahead(context, options.joint_epochs):
            general = context.general_engines  # This builds the engines, and takes about as long.
            self._judges = _judges(options, context)
        self.weights = {k: v for judge in self._judges for k, v in judge.weights.items()}
        self._names = [*self.weights, "repairs"]
        self.weights |= {"repairs": -3.0, "general": 1.0}
        self.fixed_weights = frozenset(["repairs", "general"])
        trust = {f"{name}.{feature}": w for name in general for feature, w in _GENERAL.items()}
        self._general = [(_BACKING | trust).get(name, 0.0) for name in self._names]
        biased = context.has_corpus and len(general) < len(context.engine_names)
        self._novelty = Novelty(context) if biased else None

    def rank(
        self, batch: Sequence[Proposals], combined: Sequence[Sequence[Hypothesis]]
    ) -> list[list[Hypothesis]]:
        with one_thread():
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
        odds = self._novelty.odds(item.source.words) if self._novelty else 0.0
        ranked = []
        for hypothesis, *groups in zip(distinct.values(), *verdicts, strict=True):
            values = [*chain.from_iterable(groups), hypothesis.features.get("repairs", 0)]
            features = dict(zip(self._names, values, strict=True))
            features["general"] = odds and odds * sum(map(mul, values, self._general))
            score = sum(map(mul, values, weights)) + self.weights["general"] * features["general"]
            ranked.append(replace(hypothesis, features=features, score=score))
        return sorted(ranked, key=lambda hypothesis: -hypothesis.score)


def _judges(options: RankerOptions, context: Context) -> list[Judge]:
    models = {f"lm{number}": path for number, path in enumerate(options.models, 1)}
    models |= {name: model.arpa for name, model in context.language_models("surface").items()}
    views = context.language_models(*(view for view in options.views if view != "surface"))
    judges: list[Judge] = [Support([*context.engine_names, COMBINER])]
    if context.has_corpus:
        if options.lexicon:
            judges.append(Adequacy(context.lexicon))
        if options.joint_epochs:
            judges.append(JointModel(context, options.joint_epochs))
    return [*judges, Fluency(models, views)]

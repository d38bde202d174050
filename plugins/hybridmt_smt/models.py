"""The language models that `smt` searches with, each with its own weight."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial

from hybridmt import Context, Sentence, Words
from hybridmt.files import read_lines
from hybridmt.lm import LanguageModel, train_language_model
from hybridmt_smt.options import ExtraModel, SmtOptions
from hybridmt_smt.source import NO_VALUE

_WEIGHT = 3.3  # of all models together
_SHARES = {"lm": 0.3, "lm_class": 0.9, "lm_coarse": 0.5, "lm_suffix": 0.7, "lm_prefix": 0.9}
Layer = Callable[[], Iterable[Words]]


class TargetModels:
    """`layers` has, for a model whose tokens depend on context, those of the corpus's target."""

    def __init__(self, options: SmtOptions, context: Context) -> None:
        self._context = context
        self._annotated = cache(lambda: context.annotate(context.train.target, "target"))
        self.models = context.language_models("surface", *options.models)
        self.layers: dict[str, Layer] = {}
        for factor in options.output_factors:
            name, inputs = f"lm_factor_{factor}", [context.train, context.enrichment, factor]
            text = partial(self._corpus_factor, factor)
            model = train_language_model(context, name, inputs, text, options.factor_order)
            self._add_factored(name, model, factor)
        for name, extra in options.extra_models.items():
            self._add_extra(f"lm_extra_{name}", extra)

    @property
    def weights(self) -> dict[str, float]:
        """Starting weights, with the same sum whichever models there are."""
        shares = {name: _SHARES.get(name, 0.5) for name in self.models}
        return {name: round(s * _WEIGHT / sum(shares.values()), 3) for name, s in shares.items()}

    def _add_extra(self, name: str, extra: ExtraModel) -> None:
        context, factor = self._context, extra.factor

        def text() -> Iterator[Words]:
            assert extra.text is not None
            for line in read_lines(extra.text):
                if words := context.tokenise(line, "target").words:
                    yield (
                        _values(context.annotate([words], "target")[0], factor) if factor else words
                    )

        if extra.arpa:
            model = LanguageModel(extra.arpa, context)
        else:
            inputs = [extra.text, context.train, factor, factor and context.enrichment]
            model = train_language_model(context, name, inputs, text, extra.order)
        if factor:
            self._add_factored(name, model, factor)
        else:
            self.models[name] = model

    def _add_factored(self, name: str, model: LanguageModel, factor: str) -> None:
        """A word from outside the corpus gets the value that it has out of context."""

        def alone(word: str) -> str:
            return _values(self._context.annotate([(word,)], "target")[0], factor)[0]

        self.models[name] = LanguageModel(model.arpa, self._context, alone)
        self.models[name].fingerprint += f" {factor} {self._context.enrichment}"
        self.layers[name] = partial(self._corpus_factor, factor)

    def _corpus_factor(self, factor: str) -> list[Words]:
        return [_values(sentence, factor) for sentence in self._annotated()]


def _values(sentence: Sentence, factor: str) -> Words:
    return tuple([t.factors.get(factor, "").replace(" ", "_") or NO_VALUE for t in sentence.tokens])

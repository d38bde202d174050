"""The phrase-based engine (Koehn et al. 2003), with the factors of Skadiņš (2011), section 4.5."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from hybridmt import Context, Engine, Hypothesis, InputError, Sentence, unknown_name
from hybridmt_smt import suggestions
from hybridmt_smt.extras import Extras
from hybridmt_smt.models import TargetModels
from hybridmt_smt.options import SmtOptions
from hybridmt_smt.phrases import (
    Decoder,
    Derivation,
    IndexSettings,
    Limits,
    Phrase,
    PhraseIndex,
    Query,
)
from hybridmt_smt.source import Pieces, SourceSide


class SmtEngine(Engine):
    """Extracts phrase pairs from the corpus for each sentence, and searches them."""

    options_model = SmtOptions
    options: SmtOptions
    version = 4

    def __init__(self, options: SmtOptions, context: Context) -> None:
        super().__init__(options, context)
        self.source = source = SourceSide(options, context)
        extra = [model.factor for model in options.extra_models.values() if model.factor]
        _require([*source.factors, *options.output_factors, *extra], context)
        self.target = target = TargetModels(options, context)
        settings = IndexSettings(
            source.views,
            options.max_phrase_length,
            neighbours=options.neighbours,
            network=options.network,
        )
        self.index = PhraseIndex(
            context,
            "phrase-index",
            source.inputs,
            lambda: source.corpus,
            target.models,
            settings,
            target.layers,
        )
        limits = Limits(options.distortion_limit, options.pop_limit, options.pop_limit // 2 + 1)
        self._extras = extras = Extras(options, target.models, context)
        features = suggestions.WEIGHTS | extras.features
        self._decoder = Decoder(
            [self.index, *extras.sources], target.models, features, limits=limits
        )
        self.weights = self._decoder.weights | target.weights | extras.weights

    def translate(
        self, sentences: Sequence[Sentence], nbest: int = 1, explain: bool = False
    ) -> list[list[Hypothesis]]:
        """With `explain`, the trace lists the phrase pairs in target order."""
        pieces = list(map(self.source.pieces, sentences))
        borrowed = self._extras.borrowed(sentences, pieces)
        queries = map(self._query, sentences, pieces, borrowed)
        threads = min(self.options.threads, max(1, len(sentences)))
        found = self._decoder.decode(queries, self.weights, nbest + 1, threads=threads)
        return [
            [_hypothesis(best, parts, explain) for best in derivations if best.words][:nbest]
            for derivations, parts in zip(found, pieces, strict=True)
        ]

    def _query(self, sentence: Sentence, pieces: Pieces, borrowed: Sequence[Phrase]) -> Query:
        forced = [
            suggestions.spanning(pieces, *m) for m in self._extras.overrides.matches(sentence)
        ]
        blocked = {piece for phrase in forced for piece in range(phrase.start, phrase.stop)}
        offered = [
            *suggestions.hints(sentence, pieces),
            *suggestions.copies(sentence, pieces, self.index),
            *borrowed,
        ]
        phrases = [*forced, *(p for p in offered if blocked.isdisjoint(range(p.start, p.stop)))]
        unknown = partial(suggestions.unknown, sentence, pieces)
        return Query(pieces.words, pieces.views, phrases, blocked, unknown=unknown)


def _require(factors: Sequence[str], context: Context) -> None:
    for factor in factors:
        if factor not in context.factors:
            problem = unknown_name("factor", factor, context.factors)
            raise InputError(
                f"engine '{context.name}' needs a factor: "
                + (problem if context.factors else f"'{factor}'. Add `[enrichers.morphology]`.")
            )


def _hypothesis(derivation: Derivation, pieces: Pieces, explain: bool) -> Hypothesis:
    words, features, score, links, segments = derivation
    trace: dict[str, Any] = {}
    if explain:
        rest = iter(words)
        trace["phrases"] = [
            [" ".join(pieces.words[start:stop]), " ".join(next(rest) for _ in range(length))]
            for start, stop, length in segments
        ]
    return Hypothesis(words, features, score, "", pieces.relink(links), trace)

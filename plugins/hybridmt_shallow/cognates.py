"""The spelling transducer as an enricher, so that it serves every engine."""

from collections.abc import Sequence
from dataclasses import replace
from math import log

from pydantic import Field

from hybridmt import Context, Enricher, Hint, InputPath, Options, Sentence
from hybridmt_shallow.spelling import SpellingTransducer

ORIGIN = "cognates"


class CognatesOptions(Options):
    """A word that the corpus has at most `rare` times gets hints."""

    rare: int = Field(default=1, ge=0)
    word_lists: tuple[InputPath, ...] = ()


class Cognates(Enricher):
    """Suggests a respelling of each source word that the corpus lacks."""

    options_model = CognatesOptions
    options: CognatesOptions

    def __init__(self, options: CognatesOptions, context: Context) -> None:
        super().__init__(options, context)
        self._transducer = SpellingTransducer(context, options.word_lists)
        self._counts = context.lexicon.source_totals

    def suggest(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        return [replace(s, hints=(*s.hints, *self._hints(s))) for s in sentences]

    def _hints(self, sentence: Sentence) -> list[Hint]:
        return [
            Hint(index, index + 1, (guess,), log(probability), ORIGIN)
            for index, word in enumerate(sentence.words)
            if word.isalpha() and self._counts.get(word, 0) <= self.options.rare
            for guess, probability in self._transducer.guesses(word).items()
        ]

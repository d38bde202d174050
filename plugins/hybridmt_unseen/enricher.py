"""Adds the guesses to sentences as hints, which every engine can use."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from math import log

from pydantic import Field

from hybridmt import Context, Enricher, Hint, InputPath, Options, Sentence, Words
from hybridmt.files import read_delimited
from hybridmt_unseen import model
from hybridmt_unseen.guess import Guesser

_LEAST_PROBABILITY = 0.01
_LISTED = 3.0  # what a dictionary entry scores above the surest guess


class UnseenOptions(Options):
    """A word seen at most `rare` times gets up to `hints` guesses."""

    rare: int = Field(default=2, ge=0)
    hints: int = Field(default=6, ge=1)
    inflections: bool = True
    compounds: bool = True
    dictionaries: tuple[InputPath, ...] = ()


class UnseenWords(Enricher):
    """Translates by analogy, with the corpus, and with dictionaries if there are any."""

    options_model = UnseenOptions
    options: UnseenOptions

    def __init__(self, options: UnseenOptions, context: Context) -> None:
        super().__init__(options, context)
        train = context.train
        folder = context.step(
            "analogies", [model.FORMAT, train], lambda out: model.learn(train, out / "model.json")
        )
        self._counts = context.lexicon.source_totals
        learned = json.loads((folder / "model.json").read_bytes())
        self._dictionary: dict[str, list[str]] = {}
        for path in options.dictionaries:
            for row in read_delimited(path, languages=(context.source, context.target)):
                self._dictionary.setdefault(row.cells[0].lower(), []).append(row.cells[1])
        self._guesser = Guesser(learned, self._dictionary, context.language_model().__contains__)
        self._guesses = lru_cache(1 << 14)(self._guess)

    def suggest(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        return [replace(sentence, hints=self._hints(sentence)) for sentence in sentences]

    def _hints(self, sentence: Sentence) -> tuple[Hint, ...]:
        hints = list(sentence.hints)
        for index, word in enumerate(sentence.words):
            if word.isalpha() and self._counts.get(word, 0) <= self.options.rare:
                hints += [Hint(index, index + 1, *guess, "unseen") for guess in self._guesses(word)]
            hints += [Hint(index, index + 1, *entry, "unseen") for entry in self._look_up(word)]
        return tuple(hints)

    def _look_up(self, word: str) -> Iterator[tuple[Words, float]]:
        """An entry counts for less the more the corpus knows, and less for what may be a name."""
        for rank, text in enumerate(self._dictionary.get(word.lower(), ())):
            name = word[0].isupper() and text.islower() and self.context.source != "de"
            score = (0 if name else _LISTED) - rank - log(1 + self._counts.get(word, 0))
            yield tuple(text.split()), score

    def _guess(self, word: str) -> list[tuple[Words, float]]:
        lowered = word.lower()
        sources = [self._guesser.known(lowered)] if word not in self._counts else []
        if self.options.inflections:
            sources.append(self._guesser.inflections(lowered))
        if self.options.compounds and word not in self._counts:
            sources.append(self._guesser.compounds(lowered))
        merged: dict[str, float] = {}
        for guesses in sources:
            for text, probability in guesses.items():
                merged[text] = max(probability, merged.get(text, 0))
        best = sorted(merged.items(), key=lambda guess: -guess[1])[: self.options.hints]
        return [(tuple(text.split()), log(p)) for text, p in best if p >= _LEAST_PROBABILITY]

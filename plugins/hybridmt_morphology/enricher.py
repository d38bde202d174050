"""Enricher `morphology`: the factors of Skadiņš 2011, section 4.5.2."""

import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import chain
from pathlib import Path

from pydantic import Field

from hybridmt import (
    Choice,
    Context,
    Enricher,
    InputError,
    InputPath,
    Morphology,
    Options,
    Reading,
    Sentence,
    Side,
    Token,
)
from hybridmt.files import read_lines, read_table, write_table
from hybridmt_morphology.readings import CACHE_SIZE
from hybridmt_morphology.suffixes import Splitter, learn_suffixes

_FORMAT = 1


class EnricherOptions(Options):
    """A side's own file of suffixes, one a line, is used in place of the learned ones."""

    source: Choice | None = None
    target: Choice | None = None
    suffixes: int = Field(default=80, ge=0)
    min_stem: int = Field(default=3, ge=1)
    max_suffix: int = Field(default=4, ge=1)
    source_suffixes: InputPath | None = None
    target_suffixes: InputPath | None = None


class MorphologyEnricher(Enricher):
    """Gives every token all five factors."""

    options_model = EnricherOptions
    options: EnricherOptions
    factors = ("lemma", "pos", "tag", "stem", "suffix")

    def __init__(self, options: EnricherOptions, context: Context) -> None:
        super().__init__(options, context)
        self._sides = {
            "source": self._side("source", options.source, options.source_suffixes),
            "target": self._side("target", options.target, options.target_suffixes),
        }

    def annotate(self, sentences: Sequence[Sentence], side: Side) -> list[Sentence]:
        """The sentences with their factors."""
        return self._sides[side].annotate(sentences)

    def _side(self, side: Side, choice: Choice | None, own: Path | None) -> "_Annotator":
        language = getattr(self.context, side)
        morphology = self.context.morphology(choice, language) if choice else None
        suffixes = _read_suffixes(own) if own else self._learned(side)
        return _Annotator(morphology, Splitter(suffixes, self.options.min_stem))

    def _learned(self, side: Side) -> list[str]:
        if not self.context.has_corpus or not self.options.suffixes:
            return []
        train = self.context.train
        limits = self.options.suffixes, self.options.min_stem, self.options.max_suffix

        def build(folder: Path) -> None:
            found = learn_suffixes(set(chain.from_iterable(getattr(train, side))), *limits)
            write_table(folder / "suffixes.tsv", "suffixes", _FORMAT, ([s] for s in found))

        folder = self.context.step(f"suffixes-{side}", [self.version, train, limits], build)
        return [row[0] for _, row in read_table(folder / "suffixes.tsv", "suffixes", _FORMAT)]


def _read_suffixes(path: Path) -> list[str]:
    suffixes = []
    for number, line in enumerate(read_lines(path), 1):
        if suffix := line.partition("#")[0].strip().removeprefix("-"):
            if not suffix.isalpha():
                raise InputError.at(path, number, f"'{suffix}' is not a suffix. Give one a line.")
            suffixes.append(suffix)
    return suffixes


class _Annotator:
    """One language's factors. Equal tokens share one mapping, which keeps a corpus small."""

    def __init__(self, morphology: Morphology | None, splitter: Splitter) -> None:
        self._morphology, self._splitter = morphology, splitter
        self._factors = lru_cache(CACHE_SIZE)(self._work_out)

    def annotate(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        words = [sentence.words for sentence in sentences]
        tagged: list[list[Reading | None]] = (
            self._morphology.tag(words) if self._morphology else [[None] * len(w) for w in words]
        )
        return [
            sentence.with_tokens(list(map(self._token, sentence.tokens, readings)))
            for sentence, readings in zip(sentences, tagged, strict=True)
        ]

    def _token(self, token: Token, reading: Reading | None) -> Token:
        form, start, end, protected, earlier = token
        factors = self._factors(form, None if protected else reading)
        return Token(form, start, end, protected, {**earlier, **factors} if earlier else factors)

    def _work_out(self, form: str, reading: Reading | None) -> Mapping[str, str]:
        stem, suffix = self._splitter.split(form)
        lemma = "_".join(reading.lemma.split()) if reading else ""
        pos = reading.pos if reading and reading.pos != "X" else _shape(form)
        if pos == "PUNCT":
            marks = [form]
        elif reading and reading.pos != "X":
            marks = [value for name, value in reading.features if name not in ("Tags", "Next")]
        else:
            marks = [suffix] if suffix else []
        tag = "_".join(".".join([pos, *marks]).split())
        return {"lemma": lemma or form, "pos": pos, "tag": tag, "stem": stem, "suffix": suffix}


def _shape(form: str) -> str:
    if form[0].isdecimal():
        return "NUM"
    return "PUNCT" if all(unicodedata.category(letter)[0] in "PS" for letter in form) else "X"

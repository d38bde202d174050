"""What all morphologies share: features, the test of a form against a request, and caches."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import product
from typing import Any, TypeVar

from hybridmt import Context, Morphology, Reading

Features = tuple[tuple[str, str], ...]
Inflected = tuple[str, Reading]
"""A form with one of its readings."""

CACHE_SIZE = 100_000
NOUNS = frozenset({"NOUN", "PROPN"})
T = TypeVar("T")

_INHERENT = frozenset({"Gender", "Animacy"})
# Treebanks and dictionaries draw these lines in different places.
_KIN = {"PROPN": "NOUN", "AUX": "VERB", "DET": "PRON", "SCONJ": "CCONJ"}
# Values that many tag sets leave unwritten, so that a form without the feature lacks them.
_MARKED = frozenset({("Polarity", "Neg"), ("Degree", "Cmp"), ("Degree", "Sup")})


def unique(items: Iterable[T]) -> tuple[T, ...]:
    """The items in order, without repeats."""
    return tuple(dict.fromkeys(items))


def spellings(form: str) -> tuple[str, ...]:
    """The form as written, then as a dictionary may have it."""
    lower = form.lower()
    return (form,) if lower == form else unique([form, lower, form.capitalize()])


def combinations(values: Mapping[str, Sequence[str]]) -> list[Features]:
    """Every way to give each feature one of its values."""
    names = sorted(values)
    return [tuple(zip(names, row, strict=True)) for row in product(*(values[n] for n in names))]


@lru_cache(maxsize=4096)
def parse_features(text: str) -> tuple[Features, ...]:
    """CoNLL-U's `Case=Nom|Gender=Fem,Neut`, once for each value of an ambiguous feature."""
    pairs = (item.partition("=") for item in text.split("|") if "=" in item)
    return tuple(combinations({name: values.split(",") for name, _, values in pairs}))


@lru_cache(maxsize=1024)
def same_class(first: str, second: str) -> bool:
    """Whether two parts of speech may name the same word. `X` and the empty string fit any."""
    return _KIN.get(first, first) == _KIN.get(second, second) or bool({first, second} & {"X", ""})


@lru_cache(maxsize=CACHE_SIZE)
def fit(wanted: Features, offered: Features, noun: bool = False) -> int | None:
    """How many wanted features a form has, or None if it contradicts one."""
    values, shared = dict(offered), 0
    for name, value in wanted:
        found = values.get(name)
        if found == value:
            shared += 1
        elif found is None:
            if (name, value) in _MARKED:
                return None
        elif not (noun and name in _INHERENT):
            return None
    return shared


def select(wanted: Reading, forms: Iterable[Inflected]) -> tuple[str, ...]:
    """Those of a lemma's forms that fit `wanted` and mark the most of its features.

    Negated and compared forms are given when they are asked for, or when there are no others.
    """
    best = -1, False
    chosen: list[str] = []
    for form, reading in forms:
        shared = fit(wanted.features, reading.features, reading.pos in NOUNS)
        if shared is not None and same_class(wanted.pos, reading.pos):
            rank = shared, _MARKED.intersection(reading.features).issubset(wanted.features)
            if rank > best:
                best, chosen = rank, []
            if rank == best:
                chosen.append(form)
    return unique(chosen)


class WordMorphology(Morphology):
    """A morphology that answers word by word, and remembers its latest answers."""

    def __init__(self, options: Any, context: Context) -> None:
        super().__init__(options, context)
        self._analyse = lru_cache(CACHE_SIZE)(self.readings_of)
        self._generate = lru_cache(CACHE_SIZE)(self.forms_of)

    @abstractmethod
    def readings_of(self, form: str) -> tuple[Reading, ...]:
        """The readings of one form, likeliest first."""

    @abstractmethod
    def forms_of(self, reading: Reading) -> tuple[str, ...]:
        """The forms of one reading, best first."""

    def analyse(self, forms: Sequence[str]) -> list[tuple[Reading, ...]]:
        """All readings of each form."""
        return list(map(self._analyse, forms))

    def generate(self, readings: Sequence[Reading]) -> list[tuple[str, ...]]:
        """The forms that fit each reading."""
        return list(map(self._generate, readings))

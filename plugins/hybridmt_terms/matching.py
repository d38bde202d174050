"""Fits words to one side of a rule."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from hybridmt import Morphology, Reading, Side, Words
from hybridmt_terms.rules import AGREEING, Element, Features, Grammar, Pattern, head_of

_CACHE = 1 << 16
_UNTAGGED = "X"
# Dictionaries list many function words as nouns too, such as the names of letters and notes.
_CLOSED = frozenset({"ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "SCONJ"})


class Match(NamedTuple):
    """Words with the reading that each has in the pattern."""

    pattern: Pattern
    words: Words
    readings: tuple[Reading, ...]

    @property
    def key(self) -> str:
        """The normalised expression: a lemma for each word that inflects."""
        places = zip(self.pattern, self.words, self.readings, strict=True)
        return " ".join([reading.lemma if e.role else word for e, word, reading in places]).lower()

    @property
    def head(self) -> Reading | None:
        """The reading of the word that inflects."""
        place = head_of(self.pattern)
        return None if place is None else self.readings[place]

    @property
    def ending(self) -> str:
        """How the head differs from its lemma: all that an untagged word tells of its form."""
        place = head_of(self.pattern)
        if place is None:
            return ""
        word, lemma = self.words[place].lower(), self.readings[place].lemma.lower()
        return "" if word == lemma else word[-1]


class Matcher:
    """On the source side a word without tags fits any tag, so lemmas alone will do there."""

    def __init__(self, morphology: Morphology, grammar: Grammar, side: Side) -> None:
        self._morphology, self._agreed = morphology, frozenset(grammar.agreed)
        self._strict = side == "target"
        self._skipped = set() if self._strict else grammar.skipped
        self._readings = lru_cache(_CACHE)(self._analyse)
        self._fitting = lru_cache(_CACHE)(self._fit)

    def matches(self, pattern: Pattern, words: Words) -> Iterator[Match]:
        """One match for each reading of the head that the other words allow, likeliest first."""
        if len(words) != len(pattern) or not all(map(self._fitting, pattern, words)):
            return
        choices, place = list(map(self._fitting, pattern, words)), head_of(pattern)
        if place is None:
            yield Match(pattern, words, tuple(found[0] for found in choices))
            return
        for head in choices[place]:
            shared = tuple(item for item in head.features if item[0] in self._agreed)
            readings = [
                next((r for r in found if e.role != AGREEING or allows(r.features, shared)), None)
                for e, found in zip(pattern, choices, strict=True)
            ]
            readings[place] = head
            if None not in readings:
                yield Match(pattern, words, tuple(filter(None, readings)))

    def first(self, pattern: Pattern, words: Words) -> Match | None:
        """The likeliest match."""
        return next(self.matches(pattern, words), None)

    def _analyse(self, word: str) -> tuple[Reading, ...]:
        return self._morphology.analyse([word])[0] or (Reading(word, _UNTAGGED),)

    def _fit(self, element: Element, word: str) -> tuple[Reading, ...]:
        if element.words and not element.role:
            return (Reading(word, _UNTAGGED),) if word.lower() in element.words else ()
        if not word.isalpha() or (element.pos and word.lower() in self._skipped):
            return ()
        readings = self._readings(word)
        if element.words:
            readings = tuple(r for r in readings if r.lemma.lower() in element.words)
        elif element.pos not in _CLOSED and readings[0].pos in _CLOSED:
            return ()
        return tuple(reading for reading in readings if self._is(reading, element))

    def _is(self, reading: Reading, element: Element) -> bool:
        if reading.pos == _UNTAGGED and not self._strict:
            return True
        tagged = element.pos in ("", reading.pos, word_class(reading))
        return tagged and set(element.features) <= set(reading.features)


def word_class(reading: Reading) -> str:
    """The part of speech, with names counted as nouns."""
    return "NOUN" if reading.pos == "PROPN" else reading.pos


def allows(features: Features, others: Features) -> bool:
    """Whether no feature has different values in the two."""
    values = dict(features)
    return all(values.get(name, value) == value for name, value in others)

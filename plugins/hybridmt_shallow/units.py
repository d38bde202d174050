"""The units that the parser sees: words, a morphology's multiwords, and the parts of compounds."""

from collections.abc import Sequence
from typing import NamedTuple

from hybridmt import Morphology, Reading, Sentence, Words
from hybridmt_shallow.caches import CACHE_SIZE

_NEXT = "Next"  # the feature that holds the rest of a compound such as "del"
_PART = "\t"

Readings = tuple[Reading, ...]


class Unit(NamedTuple):
    """`key` names the unit's readings. The parts of a compound all cover its one token.

    A `recased` unit has a capital that its token lacks, and that its translation must lose again.
    """

    key: str
    start: int
    stop: int
    recased: bool = False


def surface(key: str) -> str:
    """The text of a unit; nothing for a part of a compound."""
    return "" if _PART in key else key


class Segmenter:
    """Takes the longest multiword of up to `longest` words that the morphology knows."""

    def __init__(self, morphology: Morphology, longest: int, first_only: bool) -> None:
        self._morphology, self._longest = morphology, longest
        self._kept = slice(1 if first_only else None)
        self._readings: dict[str, Readings] = {}
        self._parts: dict[str, list[str]] = {}

    def analyse(self, keys: Sequence[str]) -> list[Readings]:
        """The readings of the units that `segment` gave last."""
        return [self._readings.get(key, ())[self._kept] for key in keys]

    def segment(self, sentences: Sequence[Sentence]) -> list[list[Unit]]:
        """Each sentence's units."""
        if len(self._readings) > CACHE_SIZE * self._longest:
            self._readings, self._parts = {}, {}
        self._learn([sentence.words for sentence in sentences])
        named = [self._with_names(sentence) for sentence in sentences]
        self._learn([words for words, s in zip(named, sentences, strict=True) if words != s.words])
        return [self._segment(words, s.words) for words, s in zip(named, sentences, strict=True)]

    def _learn(self, sentences: Sequence[Words]) -> None:
        texts = {
            text
            for words in sentences
            for start in range(len(words))
            for text in self._texts(words, start)
        }
        new = sorted(text for text in texts if text not in self._readings)
        for text, readings in zip(new, self._morphology.analyse(new), strict=True):
            self._remember(text, readings)

    def _with_names(self, sentence: Sentence) -> Words:
        """The words, with its capital back on each that truecasing lowered without knowing it."""
        return tuple(
            sentence.surface(token)
            if sentence.surface(token) == token.form.capitalize()
            and all(reading.guessed for reading in self._readings.get(token.form, ()))
            else token.form
            for token in sentence.tokens
        )

    def _texts(self, words: Words, start: int) -> list[str]:
        """The runs of alphabetic words from `start`, shortest first."""
        texts: list[str] = []
        for word in words[start : start + self._longest]:
            if not word[0].isalpha():
                break
            texts.append(f"{texts[-1]} {word}" if texts else word)
        return texts

    def _remember(self, text: str, readings: Readings) -> None:
        if " " in text:
            readings = tuple(reading for reading in readings if not reading.guessed)
        simple = tuple(reading for reading in readings if _NEXT not in dict(reading.features))
        self._readings[text] = simple or readings
        if readings and not simple:
            chains = [self._chain(reading) for reading in readings]
            parts = list(zip(*(c for c in chains if len(c) == len(chains[0])), strict=True))
            keys = self._parts[text] = [f"{text}{_PART}{place}" for place in range(len(parts))]
            self._readings.update(zip(keys, parts, strict=True))

    def _chain(self, reading: Reading) -> list[Reading]:
        features = dict(reading.features)
        rest = self._morphology.analyse([features.pop(_NEXT)])[0] if _NEXT in features else ()
        first = reading._replace(features=tuple(features.items()))
        return [first, *(self._chain(rest[0]) if rest else ())]

    def _segment(self, words: Words, given: Words) -> list[Unit]:
        units: list[Unit] = []
        start = 0
        while start < len(words):
            known = [text for text in self._texts(words, start) if self._readings[text]]
            text = known[-1] if known else words[start]
            stop = start + text.count(" ") + 1
            recased = words[start] != given[start]
            units += [Unit(key, start, stop, recased) for key in self._parts.get(text, [text])]
            start = stop
        return units

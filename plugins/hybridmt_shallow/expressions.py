"""Translations of several source words at once (Homola and Kuboň 2009, section 4.2.1)."""

from collections.abc import Collection, Iterator, Sequence
from itertools import product
from math import log
from typing import NamedTuple

from hybridmt import Sentence
from hybridmt_shallow.analysis import Word
from hybridmt_shallow.candidates import Candidate, Slot, Values
from hybridmt_shallow.cognates import ORIGIN
from hybridmt_shallow.dictionary import Dictionary, Entry
from hybridmt_shallow.learned_forms import LONGEST_SOURCE, LearnedForms
from hybridmt_shallow.lexical import LexicalTransfer, shares, trust
from hybridmt_shallow.outputs import cased
from hybridmt_shallow.structures import Structure
from hybridmt_shallow.units import Unit

_HINT = log(0.1)  # A hint is one witness, where the engine's own candidates mostly have several.

Found = tuple[int, int, list[Candidate]]
"""Candidates for a span of tokens."""


class Span(NamedTuple):
    """Candidates for the units from `start` to `stop`, which bypass the parser."""

    start: int
    stop: int
    slot: Slot


class Expressions:
    """Finds the dictionaries' and the corpus's multiword entries, and other enrichers' hints."""

    def __init__(self, lexicon: LexicalTransfer, forms: LearnedForms | None) -> None:
        self._lexicon, self._forms = lexicon, forms

    def find(self, sentence: Sentence, units: Sequence[Unit], words: Sequence[Word]) -> list[Span]:
        """Every match that starts and ends where units do."""
        starts = {unit.start: place for place, unit in reversed(list(enumerate(units)))}
        stops = {unit.stop: place for place, unit in enumerate(units, 1)}
        readings: list[list[Structure]] = [[] for _ in sentence.tokens]
        for unit, word in zip(units, words, strict=True):
            if unit.stop - unit.start == 1:
                readings[unit.start] += [r for group in word.values() for r in group]
        compounds = {unit.start for unit in units if starts[unit.start] + 1 < stops[unit.stop]}
        found = [
            *self._written(self._lexicon.user, sentence, readings),
            *self._written(self._lexicon.written, sentence, readings),
            *self._learned(sentence, compounds),
            *_hints(sentence),
        ]
        return [
            Span(starts[start], stops[stop], Slot(tuple(candidates)))
            for start, stop, candidates in found
            if start in starts
            and stop in stops
            and not any(token.protected for token in sentence.tokens[start:stop])
        ]

    def _written(
        self, dictionary: Dictionary, sentence: Sentence, readings: Sequence[list[Structure]]
    ) -> Iterator[Found]:
        if not dictionary.expressions:
            return
        forms = [word.lower() for word in sentence.words]
        names = [
            dict.fromkeys([form, *(reading.text("lemma").lower() for reading in found)])
            for form, found in zip(forms, readings, strict=True)
        ]
        user = dictionary is self._lexicon.user
        for start in range(len(forms) - 1):
            for size, entries in _matches(dictionary, start, forms, names).items():
                candidates = [
                    # A user's longer entry outweighs the user's entries for its words.
                    Candidate(
                        cased(words, sentence.tokens[start].form[0]),
                        Values(log(p), size, size * p, expression=size, user=user * (size + 1)),
                    )
                    for entry, p in zip(entries, shares(entries), strict=True)
                    for words in self._inflect(entry, readings[start : start + size])
                ]
                if candidates:
                    yield start, start + size, candidates

    def _inflect(self, entry: Entry, readings: Sequence[list[Structure]]) -> list[tuple[str, ...]]:
        """The target in each form of the source's head: its first noun or verb that is a lemma."""
        synthesiser = self._lexicon.synthesiser
        for lemma, found in () if entry.literal else zip(entry.source, readings, strict=True):
            forms = [
                words
                for head in found
                if head["pos"] in ("NOUN", "PROPN", "VERB", "AUX")
                and head.text("lemma").lower() == lemma
                and entry.fits(head)
                for translation in self._lexicon.from_entries([entry], head)
                for words in synthesiser.inflect(
                    entry.target, head.changed(dict(translation.changes))
                )
            ]
            if forms:
                return list(dict.fromkeys(forms))
        return [] if entry.conditions else [entry.target]

    def _learned(self, sentence: Sentence, compounds: set[int]) -> Iterator[Found]:
        if self._forms is None:
            return
        words = sentence.words
        for start in range(len(words)):
            shortest = 1 if start in compounds else 2
            for stop in range(start + shortest, min(start + LONGEST_SOURCE, len(words)) + 1):
                count, translations = self._forms.get(" ".join(words[start:stop]))
                if count:
                    weight, candidates = (stop - start) * trust(count), []
                    for target, (p, q) in translations.items():
                        values = Values(
                            log(trust(count) * p), weight * p, 0, weight * p, weight * q
                        )
                        candidates.append(Candidate(target, values))
                    yield start, stop, candidates


def _matches(
    dictionary: Dictionary, start: int, forms: Sequence[str], names: Sequence[Collection[str]]
) -> dict[int, list[Entry]]:
    """The entries that start here, by length. A word's `names` are its form and its lemmas."""
    matches: dict[int, list[Entry]] = {}
    for key in product(names[start], names[start + 1]):
        for entry in dictionary.expressions.get(key, ()):
            if start + len(entry.source) <= len(forms) and all(
                word == forms[place] if entry.by_form else word in names[place]
                for place, word in enumerate(entry.source, start)
            ):
                matches.setdefault(len(entry.source), []).append(entry)
    return matches


def _hints(sentence: Sentence) -> Iterator[Found]:
    for hint in sentence.hints:
        if hint.origin != ORIGIN:  # The engine has the transducer's guesses already.
            yield hint.start, hint.stop, [Candidate(hint.words, Values(_HINT + hint.score, hint=1))]

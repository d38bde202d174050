"""Lexical transfer (Homola and Kuboň 2009, section 4.1): from a reading to its target lemmas."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from hybridmt import Words
from hybridmt_shallow.bidix import CompiledBidix, SourceBidix
from hybridmt_shallow.dictionary import Dictionary, Entry
from hybridmt_shallow.learning import LearnedLemmas
from hybridmt_shallow.spelling import SpellingTransducer
from hybridmt_shallow.structures import Changes, Structure
from hybridmt_shallow.synthesis import TAGS, Synthesiser

_NEXT_ENTRY = 0.3  # the weight of a line without one, against the line before it
_HALF_TRUSTED = 2.0  # the count at which the corpus is half believed
# The shares of the sources of knowledge, where each has something to say.
_WRITTEN, _APERTIUM, _LEARNED, _SPELLED = 3.0, 2.0, 1.0, 0.35
_MOST_LEMMAS, _LEAST_PROBABILITY = 4, 0.04


class Translation(NamedTuple):
    """Target lemmas or, if `literal`, finished words; `changes` adapt the source's features.

    `written` is the part of `probability` that is not learned. `user` marks the user's own entry.
    """

    words: Words
    changes: Changes
    probability: float
    written: float = 0.0
    literal: bool = False
    user: bool = False


def trust(count: float) -> float:
    """How far to believe what the corpus shows `count` times."""
    return count / (count + _HALF_TRUSTED)


def shares(entries: Sequence[Entry]) -> list[float]:
    """Each entry's probability among these."""
    weights = [entry.weight or _NEXT_ENTRY**rank for rank, entry in enumerate(entries)]
    return [weight / sum(weights) for weight in weights]


@dataclass
class LexicalTransfer:
    """The user's entries alone if there are any; else a mixture of all other knowledge."""

    user: Dictionary
    written: Dictionary
    bidixes: Sequence[CompiledBidix | SourceBidix]
    learned: LearnedLemmas | None
    spelling: SpellingTransducer | None
    synthesiser: Synthesiser

    def __post_init__(self) -> None:
        self._mixture = lru_cache(1 << 16)(self._mix)

    def translations(self, reading: Structure) -> Sequence[Translation]:
        """The likeliest first; none for a word that nothing knows."""
        if fixed := reading.text("target"):
            return [Translation(tuple(fixed.split()), (), 1.0, 1.0)]
        if entries := self.user.lookup(reading):
            return self.from_entries(entries, reading, user=True)
        entries = self.written.lookup(reading)
        if entries and entries[0].by_form:
            return self.from_entries(entries, reading)
        if reading["pos"] in ("X", "SYM", "PUNCT") and not entries:
            return ()
        lexeme = Structure(
            {n: reading[n] for n in ("lemma", "pos", "Gender", TAGS) if n in reading}
        )
        return self._mixture(lexeme, tuple(entries))

    def from_entries(
        self, entries: Sequence[Entry], reading: Structure, user: bool = False
    ) -> list[Translation]:
        """What written entries make of a reading."""
        return [
            Translation(e.target, self._changes(e, reading), share, share, e.literal, user)
            for e, share in zip(entries, shares(entries), strict=True)
        ]

    def _changes(self, entry: Entry, reading: Structure) -> Changes:
        inherent = () if entry.literal else self.synthesiser.inherent(entry.target, reading)
        return inherent + entry.features

    def _mix(self, lexeme: Structure, entries: tuple[Entry, ...]) -> list[Translation]:
        found: dict[object, Translation] = {}

        def add(offers: Sequence[Translation], weight: float) -> None:
            for offer in offers:
                key = offer[:2] if offer.written and offer.words in found else offer.words
                known = found.get(key) or offer._replace(probability=0, written=0)
                found[key] = known._replace(
                    probability=known.probability + weight * offer.probability,
                    written=known.written + weight * offer.written,
                )

        add(self.from_entries(entries, lexeme), _WRITTEN)
        for bidix in self.bidixes:
            equivalents = bidix.lookup(lexeme)
            for lemma, changes in equivalents:
                words, share = (lemma,) if changes else tuple(lemma.split()), 1 / len(equivalents)
                changes = changes or self.synthesiser.inherent(words, lexeme)
                add([Translation(words, changes, share, share)], _APERTIUM)
        lemma = lexeme.text("lemma")
        learned = [e for e in self.learned.get(lemma) if e.fits(lexeme)] if self.learned else []
        add(
            [Translation(e.target, (), p) for e, p in zip(learned, shares(learned), strict=True)],
            _LEARNED * trust(sum(entry.weight or 0 for entry in learned)),
        )
        if self.spelling and not any(offer.written for offer in found.values()):
            guesses = self.spelling.guesses(lemma).items()
            add([Translation((guess,), (), p) for guess, p in guesses], _SPELLED)
        return self._best(list(found.values()), lexeme)

    def _best(self, offers: list[Translation], lexeme: Structure) -> list[Translation]:
        total = sum(offer.probability for offer in offers)
        return [
            offer._replace(
                changes=offer.changes
                if offer.written
                else self.synthesiser.inherent(offer.words, lexeme),
                probability=offer.probability / total,
                written=offer.written / total,
            )
            for offer in sorted(offers, key=lambda offer: -offer.probability)[:_MOST_LEMMAS]
            if offer.probability >= _LEAST_PROBABILITY * total
        ]

"""Lexical transfer (Homola and Kuboň 2009, section 4.1): from a reading to its target lemmas."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from hybridmt import Words
from hybridmt_shallow.bidix import CompiledBidix, SourceBidix
from hybridmt_shallow.caches import CACHE_SIZE
from hybridmt_shallow.dictionary import Dictionary, Entry
from hybridmt_shallow.learned_lemmas import LearnedLemmas
from hybridmt_shallow.spelling import SpellingTransducer
from hybridmt_shallow.structures import Changes, Structure
from hybridmt_shallow.synthesis import TAGS, Synthesiser

_NEXT_ENTRY = 0.3  # the weight of a line without one, against the line before it
_HALF_TRUSTED = 2.0  # the count at which the corpus is half believed
# The shares of the sources of knowledge, where each has something to say.
_WRITTEN, _APERTIUM, _LEARNED, _SPELLED = 3.0, 2.0, 1.0, 0.35
_MOST_LEMMAS, _LEAST_RATIO = 4, 0.12  # A new lemma costs the morphology a search for its paradigm.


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
        self._mixture = lru_cache(CACHE_SIZE)(self._mix)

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
        offers = [(_WRITTEN, offer) for offer in self.from_entries(entries, lexeme)]
        offers += [(_APERTIUM, offer) for offer in self._from_bidixes(lexeme)]
        if self.spelling and not offers:
            # A cognate is taken to keep its gender, which spares an analysis of each guess.
            guesses = self.spelling.guesses(lexeme.text("lemma")).items()
            offers += [(_SPELLED, Translation((guess,), (), p)) for guess, p in guesses]
        offers += self._from_corpus(lexeme)
        total = sum(weight * offer.probability for weight, offer in offers)
        merged: dict[Words, Translation] = {}
        for weight, offer in offers:
            known = merged.get(offer.words) or offer._replace(probability=0, written=0)
            merged[offer.words] = known._replace(
                changes=known.changes or offer.changes,
                probability=known.probability + weight * offer.probability / total,
                written=known.written + weight * offer.written / total,
            )
        best = sorted(merged.values(), key=lambda offer: -offer.probability)[:_MOST_LEMMAS]
        return [offer for offer in best if offer.probability >= _LEAST_RATIO * best[0].probability]

    def _from_bidixes(self, lexeme: Structure) -> Iterator[Translation]:
        for bidix in self.bidixes:
            equivalents = bidix.lookup(lexeme)
            for lemma, changes in equivalents:
                words, share = (lemma,) if changes else tuple(lemma.split()), 1 / len(equivalents)
                changes = changes or self.synthesiser.inherent(words, lexeme)
                yield Translation(words, changes, share, share)

    def _from_corpus(self, lexeme: Structure) -> Iterator[tuple[float, Translation]]:
        found = self.learned.get(lexeme.text("lemma").lower()) if self.learned else []
        entries = [entry for entry in found if entry.fits(lexeme)]
        weight = _LEARNED * trust(sum(entry.weight or 0 for entry in entries))
        for entry, share in zip(entries, shares(entries), strict=True):
            if share >= _LEAST_RATIO / 2:
                yield weight, Translation(entry.target, self._changes(entry, lexeme), share)

"""From a form to its readings: listed words, then lemmas of the word lists, then guesses."""

from collections.abc import Iterator
from functools import lru_cache
from math import log
from typing import NamedTuple

from hybridmt import Reading
from hybridmt_morphology.paradigms.index import Index
from hybridmt_morphology.paradigms.lexicon import LONGEST_WORD, Lexeme, Lexicon
from hybridmt_morphology.paradigms.tables import Change, Grammar, Table
from hybridmt_morphology.paradigms.words import Word, WordLists
from hybridmt_morphology.readings import NOUNS, Features, spellings, unique

_GUESSES_TRIED = 6
_GUESSES_KEPT = 3
_MARGIN = 1.0
"""How far behind the best guess another may score."""
_SUPPORTED = 2.0
"""The score from which the lists vouch for a lemma that they do not name."""


class _Match(NamedTuple):
    weight: float
    lexeme: Lexeme
    tags: list[Features]
    guessed: bool = False


class Analyser:
    """With `guess`, a form of no known lemma gets the lemmas that its ending suggests."""

    def __init__(
        self, grammar: Grammar, words: WordLists, lexicon: Lexicon, index: Index, guess: bool
    ) -> None:
        self._grammar, self._words, self._lexicon, self._index = grammar, words, lexicon, index
        self._guess = guess
        self._proposals = lru_cache(16)(self._propose)  # `_guesses` asks again, after `_known`

    def readings_of(self, form: str) -> tuple[Reading, ...]:
        """The readings of known lemmas, or else the best guesses."""
        if not form.isalpha() or len(form) > LONGEST_WORD:
            return ()
        bases = [base for spelling in spellings(form) for base in self._unprefixed(spelling)]
        matches = [match for base, changes in bases for match in self._known(base, changes)]
        if not matches and self._guess and not form.isupper():
            matches = self._guesses(bases)
        matches.sort(key=lambda match: -match.weight)
        return unique(
            Reading(lexeme.lemma, lexeme.pos, features, guessed)
            for _, lexeme, tags, guessed in matches
            if not self._is_prefixed(lexeme, matches)
            for features in tags
        )

    def _unprefixed(self, form: str) -> list[tuple[str, tuple[Change, ...]]]:
        """The form, and what is left of it without its prefixes, outermost first."""
        bases: list[tuple[str, tuple[Change, ...]]] = [(form, ())]
        for change in reversed(self._grammar.prefixes):
            bases += [
                (base.removeprefix(change.prefix), (change, *changes))
                for base, changes in bases
                if base.startswith(change.prefix) and len(base) > len(change.prefix) + 1
            ]
        return bases

    def _is_prefixed(self, lexeme: Lexeme, matches: list[_Match]) -> bool:
        """Whether a lemma of the lists is only a prefixed form of another that matches."""
        if lexeme.lemma in self._grammar.listed:
            return False
        bases = {base for base, changes in self._unprefixed(lexeme.lemma) if changes}
        return any(m.lexeme.lemma in bases and m.lexeme.zipf >= lexeme.zipf - 1 for m in matches)

    def _known(self, form: str, changes: tuple[Change, ...]) -> Iterator[_Match]:
        listed = self._index.listed(form)
        for rank, lemma in enumerate(listed):
            for lexeme in self._lexicon.lexemes(lemma):
                if tags := _tags(lexeme, form, changes):
                    yield _Match(100 - rank - 50 * len(changes), lexeme, tags)
        word = self._words.find([form]).get(form)
        named = set(word.lemmas) if word else set()
        # A function word is too common for any rare lemma that happens to spell it.
        proposed, attested = ({}, {}) if listed else self._proposals(form)
        known = named | self._words.lemmas_among(proposed, attested)
        lexemes = [x for lemma in sorted(known) for x in self._lexicon.lexemes(lemma)]
        for lexeme in lexemes + self._derived(form, sorted(attested.keys() - known)):
            if lexeme.lemma not in self._grammar.listed and (tags := _tags(lexeme, form, changes)):
                bonus = (lexeme.lemma in named) + (lexeme.lemma == form) / 2
                yield _Match(lexeme.zipf + bonus, lexeme, tags)

    def _propose(self, form: str) -> tuple[dict[str, float], dict[str, Word]]:
        """The lemmas that a form's ending suggests, and what the lists say of them."""
        proposed = self._index.propose(form)
        return proposed, self._words.find(proposed)

    def _derived(self, form: str, attested: list[str]) -> list[Lexeme]:
        """Lexemes of productive paradigms, whose lemmas need only be attested words."""
        productive = self._grammar.productive
        return [
            lexeme
            for lemma in attested
            if lemma == lemma.lower() and any(p.stem(lemma) is not None for p in productive)
            for lexeme in self._lexicon.having(form, lemma, productive.__contains__)
        ]

    def _guesses(self, bases: list[tuple[str, tuple[Change, ...]]]) -> list[_Match]:
        matches = []
        for form, changes in bases:
            proposed, attested = self._proposals(form)
            ranked = sorted([(-log(w) - 3 * (x in attested), x) for x, w in proposed.items()])
            for lemma in (lemma for _, lemma in ranked[:_GUESSES_TRIED] if len(lemma) > 2):
                wanted = _is_name if lemma[0].isupper() else _is_common
                for lexeme in self._lexicon.having(
                    form, lemma, bool if bases[0][0].islower() else wanted
                ):
                    if tags := _tags(lexeme, form, changes):
                        bonus = len(changes) + lemma[0].isupper()
                        weight = lexeme.score + log(proposed[lemma]) / 2 + bonus
                        matches.append(_Match(weight, lexeme, tags, lexeme.score < _SUPPORTED))
        matches.sort(key=lambda match: -match.weight)
        return [m for m in matches[:_GUESSES_KEPT] if m.weight >= matches[0].weight - _MARGIN]


def _is_name(paradigm: Table) -> bool:
    """Whether a guess for a capitalised word keeps the capital."""
    return paradigm.pos in NOUNS or ("Poss", "Yes") in paradigm.features


def _is_common(paradigm: Table) -> bool:
    return not _is_name(paradigm)


def _tags(lexeme: Lexeme, form: str, changes: tuple[Change, ...]) -> list[Features]:
    tags = lexeme.tags_of(form)
    for change in changes:
        tags = [change.apply(features) for features in tags if change.before in features]
    return tags

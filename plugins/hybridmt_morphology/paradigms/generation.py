"""From a reading to its forms, in the lemma's best paradigm of that part of speech."""

from functools import lru_cache

from hybridmt import Reading
from hybridmt_morphology.paradigms.lexicon import LONGEST_WORD, Lexeme, Lexicon
from hybridmt_morphology.paradigms.tables import Grammar, Table
from hybridmt_morphology.paradigms.words import WordLists
from hybridmt_morphology.readings import NOUNS, Features, fit, same_class, select


class Generator:
    """With `guess`, it also inflects a lemma that no list names."""

    def __init__(self, grammar: Grammar, words: WordLists, lexicon: Lexicon, guess: bool) -> None:
        self._grammar, self._words, self._lexicon, self._guess = grammar, words, lexicon, guess
        self._places = lru_cache(16384)(_places)

    def forms_of(self, reading: Reading) -> tuple[str, ...]:
        """The forms that fit, best first."""
        lexemes, features = self._choose(reading), reading.features
        pos = reading.pos if reading.lemma in self._grammar.listed else ""
        forms = self._inflect(lexemes, pos, features)
        for change in self._grammar.fallbacks:
            if not forms and change.before in features:
                features = change.apply(features)
                forms = self._inflect(lexemes, pos, features)
        return forms

    def _choose(self, reading: Reading) -> list[Lexeme]:
        lemma = reading.lemma
        if lemma in self._grammar.listed:
            return self._lexicon.lexemes(lemma)
        if not lemma.isalpha() or len(lemma) > LONGEST_WORD:
            return []
        if not self._guess and not self._words.lemmas_among([lemma], self._words.find([lemma])):
            return []
        homonyms = [x for x in self._lexicon.lexemes(lemma) if same_class(reading.pos, x.pos)]
        if agreeing := [lexeme for lexeme in homonyms if _agrees(reading, lexeme)]:
            return agreeing
        candidates = self._lexicon.candidates(lemma)
        kin = [x for x in candidates if same_class(reading.pos, x.pos)]
        if not kin and reading.pos in NOUNS:  # such as vedoucí, which declines as an adjective
            kin = [x for x in candidates if x.pos == "ADJ"]
        return sorted(kin, key=lambda lexeme: -lexeme.score - _agrees(reading, lexeme))[:1]

    def _inflect(self, lexemes: list[Lexeme], pos: str, features: Features) -> tuple[str, ...]:
        forms = (form for x in lexemes for form in x.inflected(self._places(x.paradigm, features)))
        if found := select(Reading("", pos, features), forms):
            return found
        for change in reversed(self._grammar.prefixes):
            if change.after in features:
                plain = self._inflect(lexemes, pos, change.undo(features))
                return tuple(change.prefix + form for form in plain)
        return ()


def _places(paradigm: Table, wanted: Features) -> list[tuple[slice, Features]]:
    """The cells of a paradigm that do not contradict the wanted features."""
    return [
        (rivals, features)
        for rivals, cell in zip(paradigm.rivals, paradigm.cells, strict=True)
        for features in cell.tags
        if fit(wanted, features, paradigm.pos in NOUNS) is not None
    ]


def _agrees(reading: Reading, lexeme: Lexeme) -> bool:
    return fit(reading.features, lexeme.paradigm.features) is not None

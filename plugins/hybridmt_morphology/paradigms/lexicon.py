"""Finds a lemma's paradigm: the one whose forms the word lists attest best."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from hybridmt import Reading
from hybridmt_morphology.paradigms.tables import Grammar, Table
from hybridmt_morphology.paradigms.words import Word, WordLists
from hybridmt_morphology.readings import Features, Inflected

# What a form adds to a paradigm's score, by what the lists say of it.
_OWN = 1.0
_UNCLAIMED = 0.8
_FOREIGN = 0.2
_GAPS = 2.0
"""The cost if no form at all is attested."""
_SPAN = 3.5
"""A form this many powers of ten rarer than the commonest is taken for a misspelling."""
_ATTESTED = 0.15


@dataclass(eq=False)
class Lexeme:
    """A lemma in one paradigm: the rival forms of each cell, and the support for each form."""

    lemma: str
    paradigm: Table
    forms: Sequence[tuple[str, ...]]
    support: Mapping[str, float]
    score: float
    zipf: float

    @property
    def pos(self) -> str:
        """The paradigm's part of speech; a noun with a capital is a name."""
        pos = self.paradigm.pos
        return "PROPN" if pos == "NOUN" and self.lemma[:1].isupper() else pos

    def tags_of(self, form: str) -> Iterator[Features]:
        """The features of each place that a form has in the table."""
        for cell, rivals in zip(self.paradigm.cells, self.forms, strict=True):
            if form in rivals:
                yield from cell.tags

    def inflected(self, places: Sequence[tuple[int, Features]]) -> Iterator[Inflected]:
        """The forms to write in these cells, best first."""
        for index, features in places:
            for form in self._chosen(self.forms[index]):
                yield form, Reading(self.lemma, self.pos, features)

    def _chosen(self, rivals: tuple[str, ...]) -> Sequence[str]:
        if len(rivals) == 1 or not self.support:
            return rivals if self.paradigm.shape is None else rivals[:1]
        attested = [form for form in rivals if self.support.get(form, 0) >= _ATTESTED]
        # That a form is attested says little for this cell if another cell needs it too.
        attested.sort(key=lambda form: (form in self._certain, -self.support[form]))
        return attested or rivals[:1]

    @cached_property
    def _certain(self) -> set[str]:
        return {rivals[0] for rivals in self.forms if len(rivals) == 1}


class Lexicon:
    """Works out lexemes when they are first asked for, so nothing is induced at build time."""

    def __init__(self, grammar: Grammar, words: WordLists) -> None:
        self._grammar, self._words = grammar, words
        self.candidates = lru_cache(8192)(self._candidates)
        self.lexemes = lru_cache(32768)(self._lexemes)

    def _candidates(self, lemma: str) -> list[Lexeme]:
        """The lemma in each paradigm that it could have, best first."""
        grammar = self._grammar
        tables = [
            (paradigm, grammar.inflect(stem, paradigm))
            for paradigm in grammar.listed.get(lemma, grammar.paradigms)
            if (stem := paradigm.stem(lemma)) is not None
        ]
        spelt = {form.lower() for _, forms in tables for rivals in forms for form in rivals}
        words = self._words.find(spelt)
        own = self._words.hunspell.forms(lemma) if self._words.hunspell else set()
        found = [_weigh(lemma, paradigm, forms, words, own) for paradigm, forms in tables]
        return found if lemma in grammar.listed else sorted(found, key=lambda x: -x.score)

    def _lexemes(self, lemma: str) -> list[Lexeme]:
        """The best candidate, and homonyms that explain several more of the lemma's own forms."""
        candidates = self.candidates(lemma)
        if lemma in self._grammar.listed:
            return candidates
        chosen: list[Lexeme] = []
        explained: set[str] = set()
        for lexeme in candidates:
            own = {form for form, support in lexeme.support.items() if support >= _OWN}
            if not chosen or len(own - explained) >= 2:
                chosen.append(lexeme)
                explained |= own
        return chosen


def _weigh(
    lemma: str,
    paradigm: Table,
    forms: list[tuple[str, ...]],
    words: Mapping[str, Word],
    own: set[str],
) -> Lexeme:
    seen = {form: words.get(form.lower()) for rivals in forms for form in rivals}
    mine = [w.zipf for w in seen.values() if w and (not w.lemmas or lemma in w.lemmas)]
    zipf = max(mine, default=0.0)
    support = dict.fromkeys(own & seen.keys(), _OWN)
    for form, word in seen.items():
        if word is None:
            continue
        if lemma in word.lemmas or form in own:
            support[form] = _OWN + word.zipf / 100
        else:
            nearness = max(0.0, 1 - max(0.0, zipf - word.zipf) / _SPAN)
            support[form] = _FOREIGN if word.lemmas else _UNCLAIMED * nearness
    needed = [
        max([support.get(form, 0.0) for form in rivals]) >= _ATTESTED
        for cell, rivals in zip(paradigm.cells, forms, strict=True)
        if not cell.optional
    ]
    gaps = needed.count(False) / max(1, len(needed))
    total = sum([support[form] for form in seen if form in support])
    score = total - _GAPS * gaps + (paradigm.prior or 0.0)
    return Lexeme(lemma, paradigm, forms, support, score, zipf)

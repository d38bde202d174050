"""Finds a lemma's paradigm: the one whose forms the word lists attest best."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from hybridmt import Reading
from hybridmt_morphology.paradigms.tables import Forms, Grammar, Table
from hybridmt_morphology.paradigms.words import Word, WordLists
from hybridmt_morphology.readings import Features, Inflected

LONGEST_WORD = 60

# What a form adds to a paradigm's score, by what the lists say of it.
_OWN = 1.0
_PER_ZIPF = 0.02
_UNCLAIMED = 0.8
_GAPS = 2.0
"""The cost if no form at all is attested. A form of another lemma fills half a gap."""
_COMMON = 3.0
"""The commoner a word is beyond this, the less its gaps can be chance."""
_SPAN = 3.5
"""A form this many powers of ten rarer than the commonest is taken for a misspelling."""
_ATTESTED = 0.15
_TIE = 0.45
"""How close a paradigm of another gender must score to be kept beside the best."""
_SHARED = 0.8
"""The powers of ten by which another cell's use of a form is taken to inflate its frequency."""
_TAIL = 2
"""How many of a lemma's last letters narrow down its paradigms."""

_Inflection = tuple[Table, Forms]


@dataclass(eq=False, slots=True)
class Lexeme:
    """A lemma in one paradigm: its forms, what the lists say of them, and the support for each."""

    lemma: str
    paradigm: Table
    forms: Forms
    words: Mapping[str, Word]
    support: Mapping[str, float]
    score: float
    zipf: float

    @property
    def pos(self) -> str:
        """The paradigm's part of speech; a noun with a capital is a name."""
        pos = self.paradigm.pos
        return "PROPN" if pos == "NOUN" and self.lemma[:1].isupper() else pos

    def tags_of(self, form: str) -> list[Features]:
        """The features of each place that a form has in the table."""
        if form not in self.forms:
            return []
        cells = zip(self.paradigm.cells, self.paradigm.rivals, strict=True)
        return [tags for cell, rivals in cells if form in self.forms[rivals] for tags in cell.tags]

    def inflected(self, places: Sequence[tuple[slice, Features]]) -> Iterator[Inflected]:
        """The forms to write in these cells, best first."""
        for rivals, features in places:
            for form in self._chosen(self.forms[rivals]):
                yield form, Reading(self.lemma, self.pos, features)

    def _chosen(self, rivals: Forms) -> Sequence[str]:
        if len(rivals) == 1 or self.paradigm.shape is None:
            return rivals

        def commonness(form: str) -> float:
            cells = map(self.forms.__getitem__, self.paradigm.rivals)
            shared = any(other[0] == form and other != rivals for other in cells)
            word = self.words.get(form)
            return (word.zipf if word else 0.0) - _SHARED * shared

        attested = [form for form in rivals if form in self.support]
        if len(attested) > 1:
            attested.sort(key=commonness, reverse=True)
        return attested or rivals[:1]


class Lexicon:
    """Works out lexemes when they are first asked for, so nothing is induced at build time."""

    def __init__(self, grammar: Grammar, words: WordLists) -> None:
        self._grammar, self._words = grammar, words
        self._ending_in = lru_cache(2048)(self._narrow)
        self.candidates = lru_cache(2048)(self._candidates)
        self.lexemes = lru_cache(8192)(self._lexemes)

    def having(self, form: str, lemma: str, wanted: Callable[[Table], bool]) -> list[Lexeme]:
        """The lemma in each wanted paradigm that would give it this form."""
        tables = self._grammar.inflect(lemma, list(filter(wanted, self._paradigms(lemma))))
        return self._weigh(lemma, [table for table in tables if form in table[1]])

    def _paradigms(self, lemma: str) -> list[Table]:
        return self._grammar.listed.get(lemma) or self._ending_in(lemma[-_TAIL:].lower())

    def _narrow(self, tail: str) -> list[Table]:
        return [p for p in self._grammar.paradigms if tail.endswith(p.tail[-_TAIL:])]

    def _weigh(self, lemma: str, tables: list[_Inflection]) -> list[Lexeme]:
        if not tables:
            return []
        words = self._words.find(set[str]().union(*[forms for _, forms in tables]))
        own = self._words.hunspell.forms(lemma) if self._words.hunspell else set()
        return [_lexeme(lemma, paradigm, forms, words, own) for paradigm, forms in tables]

    def _candidates(self, lemma: str) -> list[Lexeme]:
        """The lemma in each paradigm that it could have, best first."""
        found = self._weigh(lemma, self._grammar.inflect(lemma, self._paradigms(lemma)))
        return found if lemma in self._grammar.listed else sorted(found, key=lambda x: -x.score)

    def _lexemes(self, lemma: str) -> list[Lexeme]:
        """The best candidate, its close rivals, and homonyms that explain more of its forms."""
        candidates = self.candidates(lemma)
        if lemma in self._grammar.listed:
            return candidates
        chosen: list[Lexeme] = []
        explained: set[str] = set()
        for lexeme in candidates:
            own = {form for form, support in lexeme.support.items() if support >= _OWN}
            other = all(lexeme.paradigm.features != x.paradigm.features for x in chosen)
            if (other and lexeme.score >= candidates[0].score - _TIE) or len(own - explained) > 1:
                chosen.append(lexeme)
                explained |= own
        return chosen


def _lexeme(
    lemma: str,
    paradigm: Table,
    forms: Forms,
    words: Mapping[str, Word],
    own: set[str],
) -> Lexeme:
    seen = {form: words[form] for form in forms if form in words}
    zipf = max([w.zipf for w in seen.values() if not w.lemmas or lemma in w.lemmas], default=0.0)
    support = {form: _OWN for form in forms if form in own} if own else {}
    foreign = set()
    for form, word in seen.items():
        if lemma in word.lemmas or form in own:
            support[form] = _OWN + _PER_ZIPF * word.zipf
        elif word.lemmas:
            foreign.add(form)
        elif (weight := _UNCLAIMED * (1 - (zipf - word.zipf) / _SPAN)) >= _ATTESTED:
            support[form] = weight
    gaps = 0.0
    for place in paradigm.required:
        if support.keys().isdisjoint(rivals := forms[place]):
            gaps += 1.0 if foreign.isdisjoint(rivals) else 0.5
    cost = _GAPS * max(1.0, zipf - _COMMON) * gaps / max(1, len(paradigm.required))
    score = sum(support.values()) - cost + (paradigm.prior or 0.0)
    return Lexeme(lemma, paradigm, forms, words, support, score, zipf)

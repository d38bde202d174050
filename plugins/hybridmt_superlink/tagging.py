"""Source supertagging: look up every reading, then reduce them in the way of Constraint Grammar."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from hybridmt import Sentence, Words
from hybridmt_superlink.grammar import Disambiguation, Grammar
from hybridmt_superlink.notation import spell
from hybridmt_superlink.tags import (
    CLAUSE_BOUNDARY,
    CLOSED,
    UNTAGGED,
    Positional,
    Supertag,
    Tags,
    quoted,
    shape,
)

_PASSES = 3


@dataclass(slots=True)
class Word:
    """A source token over the pipeline's `tokens[start:stop]`.

    `tags` has the tags of all `readings`, and the `fixed` ones that hold under any. `key` is the
    token as learned tables know it, and `induced` its class. `clause` is the span of its clause.
    """

    name: str
    key: str
    induced: str
    fixed: Tags
    readings: tuple[Supertag, ...]
    tags: Tags
    category: str
    words: Words
    start: int
    stop: int
    protected: bool
    clause: range = range(0)

    @property
    def closed(self) -> bool:
        """Whether this is a function word or punctuation."""
        return CLOSED in self.tags


class Tagger:
    """`learned` gives words their induced tags: a class, with CLOSED if that is induced too."""

    def __init__(self, grammar: Grammar, learned: Mapping[str, str]) -> None:
        self._grammar, self._learned = grammar, learned
        self._look_up = lru_cache(maxsize=1 << 16)(self._entry)
        self._induced = lru_cache(maxsize=1 << 16)(self._induced_tags)

    def tag(self, sentence: Sentence) -> list[Word]:
        """The sentence's tokens after rewriting, with the readings that its context leaves."""
        words = []
        for forms, start, stop in self._grammar.tokeniser.rewrite(sentence.tokens):
            token = sentence.tokens[start]
            factors = token.factors if forms == (token.form,) else {}
            entry = self._look_up(forms, token.protected, factors.get("pos"), factors.get("tag"))
            words.append(Word(*entry, forms, start, stop, token.protected))
        _mark_clauses(words)
        if self._grammar.disambiguation or any(len(word.readings) > 1 for word in words):
            self._disambiguate(words)
        return words

    def _disambiguate(self, words: Sequence[Word]) -> None:
        for _ in range(_PASSES):
            changed = self._apply_rules(words)
            _mark_clauses(words)
            changed |= _check_positions(words)
            if not changed or all(len(word.readings) == 1 for word in words):
                break
        _mark_clauses(words)

    def classify(self, words: Sequence[Word]) -> None:
        """Give induced tags to words that were tagged before there were any."""
        for word in words:
            word.induced, *closed = self._induced(word.key)
            if closed:
                word.fixed, word.tags = word.fixed.union(closed), word.tags.union(closed)
                word.category = _category(word.key, word.readings, word.tags)

    def _induced_tags(self, key: str) -> list[str]:
        return (self._learned.get(key) or self._learned.get(pooled(key), "C0")).split("&")

    def _entry(
        self, forms: Words, protected: bool, pos: str | None, tag: str | None
    ) -> tuple[str, str, str, Tags, tuple[Supertag, ...], Tags, str]:
        source, name = self._grammar.source, spell(forms)
        look = shape(forms[0]) or "NUM" * protected
        key = look if protected else name
        induced, *closed = self._induced(key)
        readings = source.listed(name)
        if not readings and pos and pos != UNTAGGED and not look:
            readings = (source.tagset.assigned(pos, tag or ""),)
        if not readings:
            readings = () if look else source.guessed(name)
            readings = readings or (Supertag(name=look or tag or ""),)
        fixed = source.tagset.closure(filter(None, [quoted(name), look, *closed]))
        tags = fixed.union(*[reading.tags for reading in readings])
        return name, key, induced, fixed, readings, tags, _category(key, readings, tags)

    def _apply_rules(self, words: Sequence[Word]) -> bool:
        changed, tags = False, [word.tags for word in words]
        for rule in self._grammar.disambiguation:
            adds, focus = rule.action == "add", rule.pattern.focus
            for index, word in enumerate(words):
                if len(word.readings) == 1 and not (adds and focus[word.tags]):
                    continue
                readings = _rewrite(rule, word)
                if readings != word.readings and rule.pattern.surrounds(tags, index):
                    changed |= _keep(word, readings)
                    tags[index] = word.tags
        return changed


def pooled(key: str) -> str:
    """What stands for a rare or unknown word when classes are induced: its shape or ending."""
    return shape(key) or f"*{key[-2:]}"


def holds(supertag: Supertag, tags: Tags, words: Sequence[Word], index: int) -> bool:
    """Whether `supertag` describes the token at `index`, taken to have these `tags`."""
    return supertag.inherent <= tags and all(_at(p, words, index) for p in supertag.positional)


def _at(place: Positional, words: Sequence[Word], index: int) -> bool:
    """Adjacency holds across a clause boundary; the other relations hold within the clause."""
    relation, clause = place.relation, words[index].clause
    if relation in ("LADJ", "RADJ"):
        other = index + 1 if relation == "LADJ" else index - 1
        return 0 <= other < len(words) and place.tag in words[other].tags
    left = words[clause.start : index] if relation in ("ROF", "NOL", "NO") else ()
    right = words[index + 1 : clause.stop] if relation in ("LOF", "NOR", "NO") else ()
    return any(place.tag in word.tags for word in (*left, *right)) != relation.startswith("NO")


def _rewrite(rule: Disambiguation, word: Word) -> tuple[Supertag, ...]:
    """The readings that a rule would leave. It never removes the last."""
    hits = [(r, rule.pattern.focus[r.tags | word.fixed]) for r in word.readings]
    if rule.action != "add":
        return tuple(r for r, hit in hits if hit == (rule.action == "select")) or word.readings
    return tuple(_with(reading, rule.supertag) if hit else reading for reading, hit in hits)


def _with(reading: Supertag, added: Supertag) -> Supertag:
    if added.inherent <= reading.inherent:
        return reading
    name = "&".join(filter(None, [reading.name, added.name]))
    inherent = reading.inherent | added.inherent
    return reading._replace(inherent=inherent, tags=reading.tags | added.tags, name=name)


def _check_positions(words: Sequence[Word]) -> bool:
    changed = False
    for index, word in enumerate(words):
        if len(word.readings) > 1:
            fitting = tuple(r for r in word.readings if holds(r, r.tags, words, index))
            changed |= _keep(word, fitting)
    return changed


def _keep(word: Word, readings: tuple[Supertag, ...]) -> bool:
    if not readings or readings == word.readings:
        return False
    word.readings = readings
    word.tags = word.fixed.union(*[reading.tags for reading in readings])
    word.category = _category(word.key, readings, word.tags)
    return True


def _category(key: str, readings: Sequence[Supertag], tags: Tags) -> str:
    """What induction takes as the inherent tag: a function word is its own category."""
    return quoted(key) if CLOSED in tags else readings[0].name or "OPEN"


def _mark_clauses(words: Sequence[Word]) -> None:
    starts = [i for i, word in enumerate(words) if not i or CLAUSE_BOUNDARY in word.tags]
    for start, stop in zip(starts, [*starts[1:], len(words)], strict=False):
        clause = range(start, stop)
        for index in clause:
            words[index].clause = clause

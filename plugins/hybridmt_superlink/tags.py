"""Supertags: inherent tags, positional tags and operations (Ahrenberg, section 5)."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple

from hybridmt_superlink.notation import RuleError, conjuncts

Tags = frozenset[str]

CLAUSE_BOUNDARY = "CLB"
"""The token opens a clause."""
INDEPENDENT = "INDEP"
"""The token stands outside its clause, so FIRST does not pass it."""
CLOSED = "CLOSED"
"""A function word or punctuation."""
UNTAGGED = "X"
"""The enricher's part of speech for a word that it does not know."""
SHAPES = ("NUM", "MASK", "PUNCT", "UPPER", "CAP")
_CLOSED_POS = ("ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "SCONJ")
_OPEN_POS = ("ADJ", "ADV", "INTJ", "NOUN", "PROPN", "SYM", "VERB")

RELATIONS = ("LADJ", "RADJ", "LOF", "ROF", "NOL", "NOR", "NO")
MOVES = ("FIRST", "REPL", "SWAP", "AFTER", "BEFORE")
_ANCHORED = ("REPL", "SWAP", "AFTER", "BEFORE", "WITHL", "WITHR")
_PLAIN = ("FIRST", "ATTACHL", "ATTACHR")
_NAME = re.compile(r"[\w\[\]-]+").fullmatch
_WORD = re.compile(r'"\S+"').fullmatch


class Positional(NamedTuple):
    """Where a token stands in relation to one that carries `tag`."""

    relation: str
    tag: str


class Operation(NamedTuple):
    """What transposition does with a token. `anchor` is the tag of the token that it refers to."""

    name: str
    anchor: str = ""

    def __str__(self) -> str:
        return self.name + self.anchor


ATTACH_LEFT, ATTACH_RIGHT = Operation("ATTACHL"), Operation("ATTACHR")


class Supertag(NamedTuple):
    """`tags` holds the `inherent` tags and every set that one of them belongs to."""

    inherent: Tags = frozenset()
    tags: Tags = frozenset()
    positional: tuple[Positional, ...] = ()
    operations: tuple[Operation, ...] = ()
    name: str = ""

    @property
    def move(self) -> Operation | None:
        """The operation that changes the token's place, if it has one."""
        return next((op for op in self.operations if op.name in MOVES), None)

    def doing(self, operations: Iterable[Operation]) -> "Supertag":
        """A copy with further operations."""
        new = tuple(op for op in operations if op not in self.operations)
        name = "&".join(filter(None, [self.name, *map(str, new)]))
        return self._replace(operations=self.operations + new, name=name)


def quoted(word: str) -> str:
    """The tag that every occurrence of a word carries."""
    return f'"{word.lower()}"'


def shape(word: str) -> str:
    """The built-in tag for how a word is written; empty for a plain word."""
    if word[0].isalpha():
        return "" if word[0].islower() else "UPPER" if word.isupper() else "CAP" * word[0].isupper()
    if word[0].isdigit():
        return "NUM"
    return "" if word[-1].isalpha() else "MASK" if word.startswith("⟦") else "PUNCT"


class TagSet:
    """The declared tags of one language, and their sets. Any other name in a rule is an error."""

    def __init__(self) -> None:
        built_in = [CLAUSE_BOUNDARY, INDEPENDENT, CLOSED, *SHAPES, *_CLOSED_POS, *_OPEN_POS]
        self._sets: dict[str, list[str]] = {name: [] for name in built_in}
        self._sets["PUNCT"].append(CLOSED)

    def __or__(self, other: "TagSet") -> "TagSet":
        both = TagSet()
        both._sets = self._sets | other._sets
        return both

    def declare(self, fields: list[str]) -> None:
        """Read `@tags A B` or `@set NAME = A B`."""
        if fields[0] == "@tags":
            names, members = fields[1:], []
        elif fields[0] == "@set" and fields[2:3] == ["="]:
            names, members = fields[1:2], fields[3:]
        else:
            raise RuleError("expected '@tags TAG...' or '@set NAME = TAG...'. Correct the line.")
        for name in names:
            if not _NAME(name) or name in _PLAIN:
                raise RuleError(f"'{name}' cannot name a tag. Use letters, digits and _.")
            self._sets.setdefault(name, [])
        for member in members:
            self._sets[self.check(member, words=False)].append(names[0])

    def closure(self, tags: Iterable[str]) -> Tags:
        """These tags and the sets that hold them."""
        found, waiting = set(), list(tags)
        while waiting:
            if (tag := waiting.pop()) not in found:
                found.add(tag)
                waiting += self._sets.get(tag, ())
        return frozenset(found)

    def assigned(self, tag: str, name: str = "") -> Supertag:
        """The supertag for a shape or for an enricher's part of speech, which `name` refines."""
        tags = self.closure([tag, CLOSED] if tag in _CLOSED_POS else [tag])
        return Supertag(frozenset([tag]), tags, name=name or tag)

    def check(self, name: str, words: bool = True) -> str:
        """A declared tag, or with `words` a word in quotes."""
        if words and _WORD(name):
            return name.lower()
        if name not in self._sets:
            raise RuleError(self._unknown("tag", name, sorted(self._sets)))
        return name

    def supertag(self, text: str, *, positional: bool, operations: bool) -> Supertag:
        """Read tags joined by `&`. The flags say what may occur beside inherent tags."""
        names = conjuncts(text)
        if "&".join(names) != text:
            raise RuleError(f"'{text}' has an empty tag. Join tags with one &.")
        atoms = [self._atom(name) for name in names]
        inherent = frozenset(atom for atom in atoms if isinstance(atom, str))
        places = tuple(atom for atom in atoms if isinstance(atom, Positional))
        actions = tuple(atom for atom in atoms if isinstance(atom, Operation))
        if places and not positional:
            raise RuleError(f"'{text}' has a positional tag, which describes the source. Move it.")
        if actions and not operations:
            raise RuleError(f"'{text}' has an operation, which acts on the target. Move it.")
        if sum(action.name in MOVES for action in actions) > 1:
            raise RuleError(f"'{text}' moves its token twice. Keep one operation.")
        return Supertag(inherent, self.closure(inherent), places, actions, text)

    def _atom(self, name: str) -> str | Positional | Operation:
        if name in self._sets or _WORD(name):
            return self.check(name)
        if name in _PLAIN:
            return Operation(name)
        for prefix in (*RELATIONS, *_ANCHORED):
            rest = name.removeprefix(prefix)
            if rest != name and (rest in self._sets or _WORD(rest)):
                return (Positional if prefix in RELATIONS else Operation)(prefix, self.check(rest))
        tags = sorted(self._sets)
        derived = [prefix + tag for prefix in (*RELATIONS, *_ANCHORED) for tag in tags]
        raise RuleError(self._unknown("tag or operation", name, [*tags, *_PLAIN, *derived]))

    @staticmethod
    def _unknown(kind: str, name: str, valid: list[str]) -> str:
        nearest = get_close_matches(name.upper(), valid, n=1)
        hint = f" Did you mean '{nearest[0]}'?" if nearest else ""
        return f"unknown {kind} '{name}'.{hint} Correct it, or declare the tag with @tags."

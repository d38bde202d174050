"""The written knowledge sources: the paper's seven, and the rewrite rules of tokenisation."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

from hybridmt import InputError, unknown_name
from hybridmt_superlink.notation import RuleError, alternatives, read_rules, spell, unspell
from hybridmt_superlink.patterns import Automaton, Pattern, elements
from hybridmt_superlink.tags import Operation, Supertag, TagSet
from hybridmt_superlink.tokenisation import Tokeniser

TAGGING_FILES = ("tokenisation.txt", "source.txt", "disambiguation.txt", "target.txt")
"""The files that induction depends on."""
FILES = (*TAGGING_FILES, "transfer.txt", "superlinks.txt", "filters.txt", "order.txt")

_DIRECTIVE = re.compile(r"@[a-z]+").fullmatch
_SHORTEST_STEM = 2


class Disambiguation(NamedTuple):
    """`select` or `remove` the readings in focus, or `add` the tags of `supertag` to them."""

    action: str
    pattern: Pattern
    supertag: Supertag


class Entry(NamedTuple):
    """A line of the transfer dictionary. With a `frequency` it joins the learned links."""

    target: str
    frequency: int
    condition: Supertag | None


class Superlink(NamedTuple):
    """A source supertag, and a target supertag that may be aligned with it."""

    source: Supertag
    target: Supertag


class OrderRule(NamedTuple):
    """An operation on the token in focus. The search may leave out one that is not `binding`."""

    pattern: Pattern
    operation: Operation
    binding: bool


class Dictionary:
    """The source or target dictionary: supertags for whole tokens, and for suffixes."""

    def __init__(self, folders: Sequence[Path], side: str) -> None:
        self.tagset = TagSet()
        self._source = side == "source"
        self._tokens: dict[str, tuple[Supertag, ...]] = {}
        self._suffixes: dict[str, tuple[Supertag, ...]] = {}
        name = f"{side}.txt"
        read_rules(folders, name, self._declare)
        for folder in folders:
            self._redefined: set[str] = set()
            read_rules([folder], name, self._read)
        self._longest = max(map(len, self._suffixes), default=0)
        self.has_operations = any(s.operations for found in self._tokens.values() for s in found)

    def listed(self, token: str) -> tuple[Supertag, ...]:
        """The supertags of a token that has its own entry."""
        return self._tokens.get(token) or self._tokens.get(token.lower(), ())

    def guessed(self, token: str) -> tuple[Supertag, ...]:
        """The supertags of the longest listed suffix."""
        for size in range(max(0, min(self._longest, len(token) - _SHORTEST_STEM)), -1, -1):
            if found := self._suffixes.get(token[len(token) - size :].lower()):
                return found
        return ()

    def supertags(self, field: str) -> tuple[Supertag, ...]:
        """Read supertags of this side, separated by `|`."""
        read, source = self.tagset.supertag, self._source
        return tuple(read(t, positional=source, operations=not source) for t in alternatives(field))

    def _declare(self, fields: list[str]) -> None:
        if _DIRECTIVE(fields[0]):
            self.tagset.declare(fields)

    def _read(self, fields: list[str]) -> None:
        if _DIRECTIVE(fields[0]):
            return
        if len(fields) != 2:
            raise RuleError("expected 'TOKEN SUPERTAG'. Join words with _ and tags with &.")
        supertags = self.supertags(fields[1])
        for token in alternatives(fields[0]):
            table = self._suffixes if token[0] == "*" else self._tokens
            key = token[1:].lower() if token[0] == "*" else _normal(token)
            table[key] = table[key] + supertags if token in self._redefined else supertags
            self._redefined.add(token)


class Grammar:
    """The rules of several folders. A later folder's entries for a token replace earlier ones."""

    def __init__(self, folders: Sequence[Path]) -> None:
        for folder in folders:
            _check_folder(folder)
        self.source, self.target = Dictionary(folders, "source"), Dictionary(folders, "target")
        self.tokeniser = Tokeniser()
        self.disambiguation: list[Disambiguation] = []
        self.transfer: dict[str, list[Entry]] = {}
        self.superlinks: list[Superlink] = []
        self.filters: list[Automaton] = []
        self.order: list[OrderRule] = []
        read_rules(folders, "tokenisation.txt", self.tokeniser.read)
        read_rules(folders, "disambiguation.txt", self._read_disambiguation)
        for folder in folders:
            self._entries: dict[str, list[Entry]] = {}
            read_rules([folder], "transfer.txt", self._read_transfer)
            self.transfer |= self._entries
        read_rules(folders, "superlinks.txt", self._read_superlink)
        read_rules(folders, "filters.txt", self._read_filter)
        read_rules(folders, "order.txt", self._read_order)

    def _read_disambiguation(self, fields: list[str]) -> None:
        action, *rest = fields
        tagset, added = self.source.tagset, Supertag()
        if action not in ("select", "remove", "add"):
            raise RuleError(unknown_name("action", action, ["select", "remove", "add"]))
        if action == "add" and rest:
            added = tagset.supertag(rest.pop(0), positional=False, operations=False)
        self.disambiguation.append(Disambiguation(action, Pattern(rest, tagset), added))

    def _read_transfer(self, fields: list[str]) -> None:
        condition, count = None, 0
        if len(fields) > 3 and fields[-2] == "if":
            condition = self.source.tagset.supertag(fields[-1], positional=True, operations=False)
            fields = fields[:-2]
        if len(fields) == 3 and fields[2].isdecimal() and len(fields[2]) < 10 and int(fields[2]):
            count = int(fields.pop())
        if len(fields) != 2:
            raise RuleError("expected 'SOURCE TARGET [COUNT] [if SUPERTAG]'. Join words with _.")
        entries = [Entry(target, count, condition) for target in alternatives(fields[1])]
        for token in alternatives(fields[0]):
            self._entries.setdefault(_normal(token), []).extend(entries)

    def _read_superlink(self, fields: list[str]) -> None:
        if len(fields) != 2:
            raise RuleError("expected a source and a target supertag. Join tags with &.")
        sources, targets = self.source.supertags(fields[0]), self.target.supertags(fields[1])
        self.superlinks += [Superlink(source, target) for source in sources for target in targets]

    def _read_filter(self, fields: list[str]) -> None:
        fields = " ".join(fields).removeprefix("*").split()
        automaton = Automaton(elements(fields, self.target.tagset))
        if automaton.final in automaton.start:
            raise RuleError("this filter forbids every sentence. Give it a tag that must occur.")
        self.filters.append(automaton)

    def _read_order(self, fields: list[str]) -> None:
        if fields[0] not in ("must", "may") or fields[-2:-1] != ["->"]:
            raise RuleError("expected 'must' or 'may', a pattern, '->' and an operation.")
        tagset = self.source.tagset | self.target.tagset
        action = tagset.supertag(fields[-1], positional=False, operations=True)
        if action.inherent or len(action.operations) != 1:
            raise RuleError(f"'{fields[-1]}' is not one operation. Give one, such as FIRST.")
        pattern = Pattern(fields[1:-2], tagset)
        self.order.append(OrderRule(pattern, action.operations[0], fields[0] == "must"))


def _normal(token: str) -> str:
    return token if token.isalpha() else spell(unspell(token.replace("’", "'")))


def _check_folder(folder: Path) -> None:
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder. Name the folder that holds the rule files.")
    for path in sorted(folder.glob("*.[tT][xX][tT]")):
        meant = get_close_matches(path.name.lower(), FILES, n=1, cutoff=0.9)
        if meant and not (folder / meant[0]).exists():
            raise InputError(f"{path} would not be read. Rename it to {meant[0]}.")
    if not any((folder / name).exists() for name in FILES):
        raise InputError(f"{folder} has no rule file. Name them {', '.join(FILES)}.")

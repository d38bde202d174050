"""Sequences of tags with gaps, shared by disambiguation rules, filters and word order rules.

A pattern runs as a nondeterministic automaton, in O(tokens * elements).
"""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from hybridmt_superlink.notation import RuleError, conjuncts
from hybridmt_superlink.tags import CLAUSE_BOUNDARY, Tags, TagSet

EDGE: Tags = frozenset([CLAUSE_BOUNDARY, "^"])
"""What stands before the first token and after the last."""

_CHOICES = re.compile(r'(?:"[^"]+"|"""|[^|])+')
_REMEMBERED = 1 << 12  # for each test. Every word has a tag of its own, so there is no end.


class Test(dict[Tags, bool]):
    """`A&!B|C`. `test[tags]` says whether a token with these tags passes, and remembers it."""

    def __init__(self, text: str, tagset: TagSet) -> None:
        super().__init__()
        self._choices: list[tuple[Tags, Tags]] = []
        for choice in _CHOICES.findall(text) or [text]:
            terms = conjuncts(choice) or [choice]
            names = [(t[:1] == "!", t.removeprefix("!")) for t in terms]
            tags = [(no, "^" if name in ("^", "$") else tagset.check(name)) for no, name in names]
            wanted = frozenset(tag for no, tag in tags if not no)
            self._choices.append((wanted, frozenset(tag for no, tag in tags if no)))

    def __missing__(self, tags: Tags) -> bool:
        passes = any(yes <= tags and no.isdisjoint(tags) for yes, no in self._choices)
        if len(self) >= _REMEMBERED:
            self.clear()
        self[tags] = passes
        return passes


class Element(NamedTuple):
    """One place in a pattern. One that `repeats` never passes over a clause boundary."""

    test: Test | None
    optional: bool
    repeats: bool


class Automaton:
    """A state is the index of the next element to match; `final` is past the last."""

    def __init__(self, elements: Sequence[Element]) -> None:
        self._elements = elements
        self.final = len(elements)
        self._reach = [{self.final}]
        for index in reversed(range(self.final)):
            skipped = self._reach[0] if elements[index].optional else set()
            self._reach.insert(0, {index} | skipped)
        self.start = self._reach[0]

    def advance(self, states: Iterable[int], tags: Tags) -> set[int]:
        """The states after one more token."""
        after: set[int] = set()
        for state in states:
            if state < self.final:
                test, _, repeats = self._elements[state]
                if (test is None or test[tags]) and not (repeats and CLAUSE_BOUNDARY in tags):
                    after |= self._reach[state + (not repeats)]
        return after

    def accepts(self, tokens: Sequence[Tags], position: int, step: int) -> bool:
        """Whether the tokens from `position` on, read in the direction `step`, begin a match."""
        states = self.start
        while states and self.final not in states:
            if not 0 <= position < len(tokens):
                return self.final in self.advance(states, EDGE)
            states = self.advance(states, tokens[position])
            position += step
        return bool(states)


class Pattern:
    """A context with one token in focus, such as `DET ADJ* <NOUN>`."""

    def __init__(self, fields: Sequence[str], tagset: TagSet) -> None:
        focused = [i for i, field in enumerate(fields) if field[0] == "<" and field[-1] == ">"]
        if len(focused) != 1:
            raise RuleError("the rule must name one token to act on. Put it in <angle brackets>.")
        at = focused[0]
        self.focus = Test(fields[at][1:-1], tagset)
        self._left = Automaton(elements(fields[:at], tagset)[::-1])
        self._right = Automaton(elements(fields[at + 1 :], tagset))

    def surrounds(self, tokens: Sequence[Tags], index: int) -> bool:
        """Whether the context holds on both sides of a token."""
        left, right = self._left, self._right
        return left.accepts(tokens, index - 1, -1) and right.accepts(tokens, index + 1, 1)


def elements(fields: Sequence[str], tagset: TagSet) -> list[Element]:
    """Read tests, each with an optional `*` or `?`, and gaps written `...`."""
    found = []
    for field in fields:
        if field in ("...", "…"):
            found.append(Element(None, True, True))
        elif field[-1] in "*?":
            found.append(Element(Test(field[:-1], tagset), True, field[-1] == "*"))
        else:
            found.append(Element(Test(field, tagset), False, False))
    return found

"""Context-free rules over feature structures (Homola and Kuboň 2009, section 2.3)."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from hybridmt_shallow.patterns import PRESENT, Pattern, Template, Types
from hybridmt_shallow.sexpr import Expression, read_expressions
from hybridmt_shallow.structures import Structure

_RULE = "a rule: (NAME (PATTERN...) ($HEAD (ATTRIBUTE...)))"
_OPEN_SETS = ("lemma", "form", "initial", "Tags")


@dataclass(frozen=True, eq=False)
class Rule:
    """Adjacent edges that fit `patterns` make an edge with the `head`'s structure and `result`.

    `functions` names the attribute under which each other edge is embedded.
    """

    name: str
    rank: int
    source: Expression
    patterns: tuple[Pattern, ...]
    head: int
    functions: Mapping[int, str]
    result: Template


class Grammar:
    """The rules of some files, in order, and the types that they declare."""

    def __init__(self, paths: Sequence[Path] = ()) -> None:
        self.types = Types()
        expressions = [expression for path in paths for expression in read_expressions(path)]
        for expression in expressions:
            if expression.keyword == "type":
                self.types.declare(expression)
        written = [expression for expression in expressions if expression.keyword != "type"]
        self.rules = [_read_rule(rule, rank, self.types) for rank, rule in enumerate(written)]


class Projection:
    """Reduces a structure to what the patterns can tell apart, so that most words share one."""

    def __init__(self, patterns: Iterable[Pattern]) -> None:
        self._names = {"cat", "pos"}
        self._listed: dict[str, set[str]] = {name: set() for name in _OPEN_SETS}
        self.embedded: set[str] = set()
        """The attributes into whose structure some pattern looks."""
        for pattern in patterns:
            self._observe(pattern)

    def _observe(self, pattern: Pattern) -> None:
        for test in pattern.tests:
            self._names.add(test.name)
            if test.variable:
                self._listed.pop(test.name, None)
            elif test.name in self._listed:
                self._listed[test.name] |= test.allowed | test.banned
            if test.embedded:
                self.embedded.add(test.name)
                self._observe(test.embedded)

    def __call__(self, structure: Structure) -> Structure:
        kept = {name: value for name, value in structure.items() if name in self._names}
        for name, listed in self._listed.items():
            if name in kept and kept[name] not in listed:
                kept[name] = PRESENT
        return Structure(kept)


def _read_rule(expression: Expression, rank: int, types: Types) -> Rule:
    *named, left, right = expression.members(_RULE, 2, 3)
    name = named[0].atom("the rule's name") if named else f"line {expression.line}"
    elements = [pairs for item in left.members("a list of patterns", 1) for pairs in _split(item)]
    numbers = [number for number, pairs in enumerate(elements, 1) if not _is_shackle(pairs)]
    places = {f"${number}": place for place, number in enumerate(numbers)}
    patterns = tuple(Pattern.read(elements[number - 1], types) for number in numbers)

    def place(reference: Expression) -> int:
        if reference.symbol not in places:
            choices = ", ".join(places) or "none"
            raise reference.error(
                f"expected the number of a pattern that is no shackle: {choices}."
            )
        return places[reference.symbol]

    head, *rest = right.members("a result, such as ($2 ((amod $1)))", 1, 2)
    functions, values = {}, []
    for pair in rest[0].members("a list of attributes") if rest else []:
        symbol = pair.items[1].symbol if len(pair.items) == 2 else ""
        if symbol.startswith("$") and symbol[1:].isdecimal():
            if place(pair.items[1]) == place(head):
                raise pair.error("the head cannot be embedded in itself. Name another pattern.")
            functions[place(pair.items[1])] = pair.items[0].atom("an attribute's name")
        else:
            values.append(pair)
    known = {variable for pattern in patterns for variable in pattern.variables}
    result = Template.read(values, known)
    return Rule(name, rank, expression, patterns, place(head), functions, result)


def _split(element: Expression) -> Iterator[list[Expression]]:
    """A pattern's pairs. The paper also writes the pattern after a shackle inside the shackle."""
    items = element.members("a pattern, such as ((pos NOUN) (Case $case))")
    nested = [item for item in items if item.items and item.items[0].text is None]
    yield [item for item in items if item not in nested]
    for item in nested:
        yield from _split(item)


def _is_shackle(pairs: list[Expression]) -> bool:
    return any([item.text for item in pair.items] == ["type", "shackle"] for pair in pairs)

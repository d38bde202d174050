"""The two halves of every rule: patterns that test a structure, and templates that change one."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from hybridmt_shallow.sexpr import Expression
from hybridmt_shallow.structures import Structure, Value, atoms, unify

Bindings = Mapping[str, Value]
PRESENT = "+"
ABSENT = "-"
_PAIR = "an attribute with its value, such as (pos NOUN)"


class Types:
    """The global type hierarchy, declared by `(type SUBTYPE SUPERTYPE)`."""

    def __init__(self) -> None:
        self._parents: dict[str, str] = {}

    def declare(self, expression: Expression) -> None:
        """Add one declaration."""
        parts = expression.members("(type SUBTYPE SUPERTYPE)", 3, 3)
        name, parent = (part.atom("a type's name") for part in parts[1:])
        if name in self._parents or parent in self.below([name]):
            raise expression.error(f"type '{name}' is declared twice or in a circle. Remove one.")
        self._parents[name] = parent

    def below(self, names: Iterable[str]) -> frozenset[str]:
        """These types with all their subtypes."""
        found = frozenset(names)
        children = {name for name, parent in self._parents.items() if parent in found} - found
        return self.below(found | children) if children else found


class Test(NamedTuple):
    """What a pattern asks of one attribute."""

    name: str
    variable: str = ""
    allowed: frozenset[str] = frozenset()
    banned: frozenset[str] = frozenset()
    may_lack: bool = True
    may_have: bool = True
    embedded: "Pattern | None" = None

    def narrow(self, value: Value) -> "Value | None":
        """The part of a value that passes."""
        if not self.may_have:
            return None
        if isinstance(value, Structure):
            return None if self.allowed else value
        if isinstance(value, str):
            passes = value not in self.banned and (not self.allowed or value in self.allowed)
            return value if passes else None
        left = (value & self.allowed if self.allowed else value) - self.banned
        return atoms(left) if left else None


@dataclass(frozen=True, eq=False)
class Pattern:
    """A description of structures, with variables for partial unification."""

    tests: tuple[Test, ...]

    @classmethod
    def read(cls, pairs: Iterable[Expression], types: Types) -> "Pattern":
        """The pattern that `(attribute value...)` lists make up."""
        return cls(tuple(_read_test(pair, types) for pair in pairs))

    @property
    def variables(self) -> set[str]:
        """The variables that a match may bind."""
        inner = [name for test in self.tests if test.embedded for name in test.embedded.variables]
        return {test.variable for test in self.tests if test.variable}.union(inner)

    def match(self, structure: Structure, bindings: Bindings) -> Bindings | None:
        """The bindings after unifying with `structure`, or `None` if it does not fit."""
        for test in self.tests:
            found = structure.get(test.name)
            if found is None:
                if test.may_lack:
                    continue
                return None
            value = test.narrow(found)
            if value is not None and test.variable in bindings:
                value = unify(bindings[test.variable], value)
            if value is None:
                return None
            if test.variable:
                bindings = {**bindings, test.variable: value}
            if test.embedded:
                inner = test.embedded.match(value, bindings) if type(value) is Structure else None
                if inner is None:
                    return None
                bindings = inner
        return bindings

    def bound(self, bindings: Bindings) -> dict[str, Value]:
        """The attributes that this pattern's variables have settled."""
        return {t.name: bindings[t.variable] for t in self.tests if t.variable in bindings}


def _read_test(pair: Expression, types: Types) -> Test:
    first, *values = pair.members(_PAIR, 2)
    name = first.atom("an attribute's name")
    variable, embedded = "", None
    allowed, banned, marks = set[str](), set[str](), set[str]()
    for value in values:
        if value.keyword == "not":
            banned.update(item.atom("a value") for item in value.items[1:])
        elif value.text is None:
            embedded = Pattern.read(value.members("an embedded pattern", 1), types)
            marks.add(PRESENT)
        elif value.symbol in (PRESENT, ABSENT):
            marks.add(value.symbol)
        elif value.symbol.startswith("$"):
            if variable or value.symbol[1:].isdecimal():
                raise value.error("an attribute takes one variable, named like $case. Correct it.")
            variable = value.symbol
        else:
            allowed.add(value.text)
    expand = types.below if name == "type" else frozenset
    may_lack = ABSENT in marks or not (allowed or marks)
    may_have = marks != {ABSENT} or bool(allowed or banned or variable)
    return Test(name, variable, expand(allowed), expand(banned), may_lack, may_have, embedded)


@dataclass(frozen=True, eq=False)
class Template:
    """Values to write: constants, variables, and `-` to delete."""

    constants: Mapping[str, "Value | None"]
    variables: Mapping[str, str]

    @classmethod
    def read(cls, pairs: Iterable[Expression], known: set[str]) -> "Template":
        """The template of `(attribute value...)` lists that use only the `known` variables."""
        constants: dict[str, Value | None] = {}
        variables = {}
        for pair in pairs:
            first, *values = pair.members(_PAIR, 2)
            name, symbol = first.atom("an attribute's name"), values[0].symbol
            if symbol.startswith("$"):
                if symbol not in known:
                    raise values[0].error(f"no pattern of this rule binds {symbol}. Correct it.")
                variables[name] = symbol
            elif symbol == ABSENT:
                constants[name] = None
            else:
                constants[name] = atoms(value.atom("a value") for value in values)
        return cls(constants, variables)

    def fill(self, bindings: Bindings) -> dict[str, "Value | None"]:
        """The changes to make. An unbound variable leaves its attribute underspecified."""
        return {**self.constants, **{k: bindings.get(v) for k, v in self.variables.items()}}

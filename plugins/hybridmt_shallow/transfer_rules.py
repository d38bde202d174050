"""The rules of structural transfer (Homola and Kuboň 2009, section 4.2), as they are written."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from hybridmt import unknown_name
from hybridmt_shallow.patterns import Pattern, Template, Test, Types
from hybridmt_shallow.postgeneration import Contraction
from hybridmt_shallow.sexpr import Expression, read_expressions

PHASES = ("preproc", "decomp")
_CONDITIONS = ("name", "recursive", "head=", "child=", "hasChildren", "noChildren")
_TEMPLATES = ("rewriteHead", "rewriteChild", "lexChild", "newChild")
_COPIES = ("copyup", "copydown")
_ON_CHILD = ("rewriteChild", "lexChild", "removeChild", *_COPIES)
_CLAUSES = (*_CONDITIONS, *_TEMPLATES, *_COPIES, "removeChild")


class Action(NamedTuple):
    """An operation, with the values that it writes or the attributes that it copies."""

    operation: str
    template: Template = Template({}, {})
    names: tuple[str, ...] = ()


@dataclass(eq=False)
class TransferRule:
    """Acts on a node that fits `head` and on its first child that fits, or each if `recursive`."""

    name: str
    source: Expression
    recursive: bool = False
    head: Pattern = field(default_factory=lambda: Pattern(()))
    child: Pattern | None = None
    required: frozenset[str] = frozenset()
    forbidden: frozenset[str] = frozenset()
    actions: list[Action] = field(default_factory=list)

    @property
    def reads_child(self) -> bool:
        """Whether a child's features can pass to another node."""
        return self.child is not None and any(
            action.operation == "copyup"
            or self.child.variables & {*action.template.variables.values()}
            for action in self.actions
        )

    def observed(self) -> Iterator[Pattern]:
        """Patterns that mention all that the rule reads."""
        yield self.head
        yield self.child or self.head
        yield Pattern(tuple(Test(name, "$any") for action in self.actions for name in action.names))


class TransferRules:
    """The rules of some files by phase, in order, and their `postgen` contractions."""

    def __init__(self, paths: Sequence[Path], types: Types) -> None:
        self.preproc: list[TransferRule] = []
        self.decomp: list[TransferRule] = []
        self.contractions: list[Contraction] = []
        for expression in (found for path in paths for found in read_expressions(path)):
            if expression.keyword == "postgen":
                self.contractions.append(Contraction.read(expression))
            elif expression.keyword in PHASES:
                getattr(self, expression.keyword).append(_read_rule(expression, types))
            else:
                kinds = (*PHASES, "postgen")
                raise expression.error(unknown_name("kind of rule", expression.keyword, kinds))

    def observed(self) -> list[Pattern]:
        """Patterns that mention all that the rules read."""
        return [pattern for rule in self.preproc + self.decomp for pattern in rule.observed()]


def _read_rule(expression: Expression, types: Types) -> TransferRule:
    rule = TransferRule(f"line {expression.line}", expression)
    clauses = expression.items[1:]
    for clause in clauses:
        clause.members("a clause, such as (head= ((pos NOUN)))", 1)
        if clause.keyword not in _CLAUSES:
            raise clause.error(unknown_name("operation", clause.keyword, _CLAUSES))
        if clause.keyword in _CONDITIONS:
            if sum(other.keyword == clause.keyword for other in clauses) > 1:
                raise clause.error(f"the rule has {clause.keyword} twice. Merge them.")
            _read_condition(rule, clause, types)
    known = rule.head.variables | (rule.child.variables if rule.child else set())
    for clause in clauses:
        if clause.keyword in _ON_CHILD and rule.child is None:
            raise clause.error(f"{clause.keyword} needs a child. Add (child= (...)) to the rule.")
        if clause.keyword in _TEMPLATES:
            translated = clause.keyword == "lexChild" or expression.keyword == "decomp"
            rule.actions.append(Action(clause.keyword, _read_template(clause, known, translated)))
        elif clause.keyword not in _CONDITIONS:
            names = _names(clause) if clause.keyword in _COPIES else ()
            rule.actions.append(Action(clause.keyword, names=names))
    if not rule.actions:
        raise expression.error(f"rule '{rule.name}' does nothing. Add an operation or remove it.")
    return rule


def _read_condition(rule: TransferRule, clause: Expression, types: Types) -> None:
    match clause.keyword:
        case "name":
            rule.name = _argument(clause).atom("the rule's name")
        case "recursive":
            rule.recursive = _argument(clause).atom("1 or 0") != "0"
        case "head=":
            rule.head = Pattern.read(_argument(clause).members("a pattern"), types)
        case "child=":
            rule.child = Pattern.read(_argument(clause).members("a pattern"), types)
        case "hasChildren":
            rule.required = frozenset(_names(clause))
        case "noChildren":
            rule.forbidden = frozenset(_names(clause))


def _read_template(clause: Expression, known: set[str], translated: bool) -> Template:
    """A lemma that is `translated` already becomes `target`, which the dictionary leaves alone."""
    template = Template.read(_argument(clause).members("a list of attributes"), known)
    constants, variables = dict(template.constants), dict(template.variables)
    if clause.keyword == "newChild" and "lemma" not in constants and "lemma" not in variables:
        raise clause.error("a new child needs a lemma. Add (lemma ...).")
    order = str(constants.get("reorder", "0")).removeprefix("-").replace(".", "", 1)
    if "reorder" in variables or not order.isdecimal():
        raise clause.error("reorder takes a number of words from the head. Write it like -1.")
    if translated and "lemma" in constants:
        constants["target"] = constants.pop("lemma")
    if translated and "lemma" in variables:
        variables["target"] = variables.pop("lemma")
    return Template(constants, variables)


def _argument(clause: Expression) -> Expression:
    return clause.members(f"one argument after {clause.keyword}", 2, 2)[1]


def _names(clause: Expression) -> tuple[str, ...]:
    return tuple(item.atom("a name") for item in _argument(clause).members("a list of names", 1))

"""The f-structure of a phrase as a tree of words, and what transfer rules do to it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hybridmt_shallow.analysis import Word
from hybridmt_shallow.chaingraph import Derivation
from hybridmt_shallow.lexical import Translation
from hybridmt_shallow.patterns import Bindings
from hybridmt_shallow.structures import Changes, Structure, Value
from hybridmt_shallow.transfer_rules import Action, TransferRule

_MOST_CHILDREN, _MOST_GENERATIONS = 200, 8


class Option(NamedTuple):
    """One translation of one reading."""

    reading: Structure
    translation: Translation


class Node(NamedTuple):
    """A word with its dependents. Its `readings` look alike to every rule, which sees `structure`.

    `before` and `after` are the changes made before and after lexical transfer, which fills
    `options`. `order` is the distance from the parent. A node that a rule made has its parent's
    `unit` and a `generation` above 0.
    """

    unit: int
    readings: tuple[Structure, ...]
    structure: Structure
    children: tuple["Node", ...] = ()
    order: float = 0
    before: Changes = ()
    after: Changes = ()
    options: tuple[Option, ...] | None = None
    generation: int = 0

    @property
    def function(self) -> str:
        """The grammatical function that the node has for its parent."""
        return self.structure.text("gfunc")

    def written(self, changes: Mapping[str, "Value | None"], late: bool) -> "Node":
        """A copy with these changes. Those that are `late` override the dictionary's features."""
        values = dict(changes)
        order = values.pop("reorder", None)
        node = self._replace(order=float(str(order))) if order else self
        structure = node.structure.changed(values)
        if late:
            return node._replace(structure=structure, after=(*node.after, *values.items()))
        return node._replace(structure=structure, before=(*node.before, *values.items()))


def from_derivation(derivation: Derivation, words: Sequence[Word], function: str = "") -> Node:
    """The tree of words that a c-tree builds."""
    parts, leaf = [], derivation
    while rule := leaf.rule:
        parts += [
            from_derivation(part, words, rule.functions.get(place, "dep"))
            for place, part in enumerate(leaf.parts)
            if place != rule.head
        ]
        leaf = leaf.parts[rule.head]
    readings = words[leaf.start][leaf.category]
    if leaf is not derivation:
        own, final = leaf.category.structure, derivation.category.structure
        changes = {
            name: final.get(name) for name in own | final if own.get(name) != final.get(name)
        }
        readings = tuple(reading.changed(changes) for reading in readings)
    structure = readings[0].changed({"gfunc": function}) if function else readings[0]
    children = sorted(part._replace(order=part.unit - leaf.start) for part in parts)
    return Node(leaf.start, readings, structure, tuple(children))


def apply_rules(rules: Sequence[TransferRule], node: Node, late: bool, fired: list[str]) -> Node:
    """A node after each rule in turn has acted on it and its own children."""
    for rule in rules:
        bindings = rule.head.match(node.structure, {})
        if bindings is None:
            continue
        if rule.required or rule.forbidden:
            functions = {child.function for child in node.children}
            if not rule.required <= functions or rule.forbidden & functions:
                continue
        changed = _apply(rule, node, bindings, late)
        if changed is not node:
            node = changed
            fired.append(rule.name)
    return node


def _apply(rule: TransferRule, node: Node, bindings: Bindings, late: bool) -> Node:
    if rule.child is None:
        return _act(rule, node, None, bindings, late)
    place = 0
    while place < len(node.children):
        found = rule.child.match(node.children[place].structure, bindings)
        if found is not None:
            node = _act(rule, node, place, found, late)
            if not rule.recursive:
                break
            place -= any(action.operation == "removeChild" for action in rule.actions)
            if len(node.children) > _MOST_CHILDREN:
                raise _loop(rule)
        place += 1
    return node


def _act(rule: TransferRule, node: Node, place: int | None, bindings: Bindings, late: bool) -> Node:
    children = list(node.children)
    child = node if place is None else children[place]
    kept = True
    for action in rule.actions:
        match action.operation:
            case "rewriteHead":
                node = node.written(action.template.fill(bindings), late)
            case "rewriteChild" | "lexChild":
                child = child.written(action.template.fill(bindings), late)
            case "copyup":
                node = node.written({n: child.structure.get(n) for n in action.names}, late)
            case "copydown":
                child = child.written({n: node.structure.get(n) for n in action.names}, late)
            case "removeChild":
                kept = False
            case "newChild":
                children.append(_new_child(rule, action, node, child, bindings))
    if place is not None:
        children[place : place + 1] = [child] if kept else child.children
    return node._replace(children=tuple(children))


def _new_child(
    rule: TransferRule, action: Action, head: Node, child: Node, bindings: Bindings
) -> Node:
    generation = max(head.generation, child.generation) + 1
    if generation > _MOST_GENERATIONS:
        raise _loop(rule)
    values = action.template.fill(bindings)
    order = float(str(values.pop("reorder", None) or -0.5))
    lemma = values.get("lemma") or values.get("target") or head.structure["lemma"]
    basics = Structure(type="word", form=lemma, lemma=lemma, pos="X", gfunc="dep")
    structure = basics.changed({name: value for name, value in values.items() if value})
    return Node(head.unit, (structure,), structure, order=order, generation=generation)


def _loop(rule: TransferRule) -> Exception:
    return rule.source.error(
        f"rule '{rule.name}' loops: it applies again to the child that it made. "
        "Make its patterns exclude that child."
    )

"""Transfer and syntactic synthesis (Homola and Kuboň 2009, section 4).

A phrase becomes nested choices. Only translations that the rules can tell apart are followed
separately, so the result grows with the sum of the words' ambiguities.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple, TypeAlias

from hybridmt_shallow.caches import CACHE_SIZE
from hybridmt_shallow.candidates import Candidates, Slot
from hybridmt_shallow.grammar import Projection
from hybridmt_shallow.lexical import LexicalTransfer
from hybridmt_shallow.nodes import Node, Option, apply_rules
from hybridmt_shallow.structures import Changes, Structure
from hybridmt_shallow.transfer_rules import TransferRules

_MOST_VARIANTS = 8


class Place(NamedTuple):
    """A target position: its candidates, and the source unit that they translate."""

    unit: int
    slot: Slot


Choice: TypeAlias = tuple[tuple["Place | Choice", ...], ...]
"""Alternative sequences, of which each member is a place or a choice again."""


class Transfer:
    """Applies `preproc` rules, the dictionary and `decomp` rules, and linearises the result."""

    def __init__(
        self, rules: TransferRules, lexicon: LexicalTransfer, candidates: Candidates
    ) -> None:
        self._rules, self._lexicon, self._candidates = rules, lexicon, candidates
        self._project = Projection(p for rule in rules.decomp for p in rule.observed())
        self._upward = [rule for rule in rules.decomp if rule.reads_child]
        self._grouped = lru_cache(CACHE_SIZE)(self._groups)

    def translate(self, node: Node, fired: list[str]) -> Choice:
        """A phrase's translations. The names of the rules that apply are added to `fired`."""
        return self._decompose(self._preprocess(node, fired), False, fired)

    def _preprocess(self, node: Node, fired: list[str]) -> Node:
        if not self._rules.preproc:
            return node
        node = apply_rules(self._rules.preproc, node, False, fired)
        if not node.children:
            return node
        return node._replace(children=tuple(self._preprocess(c, fired) for c in node.children))

    def _decompose(self, node: Node, attached: bool, fired: list[str]) -> Choice:
        attached = attached or bool(node.children)
        results = [
            apply_rules(self._rules.decomp, variant, True, fired)
            for variant in islice(self._variants(node), _MOST_VARIANTS)
        ]
        if not any(result.children for result in results):
            results = _merged(results)
        # A child that the variants share is translated once.
        done: dict[Node, Choice] = {}
        sequences = []
        for result in results:
            slot = self._candidates.slot(result, attached)
            parts: list[tuple[float, Place | Choice]] = [(0, Place(result.unit, slot))]
            for child in result.children:
                if child not in done:
                    done[child] = self._decompose(child, True, fired)
                parts.append((child.order, done[child]))
            parts.sort(key=lambda part: part[0])
            sequences.append(tuple(member for _, part in parts for member in _members(part)))
        return tuple(dict.fromkeys(sequences))

    def _variants(self, node: Node) -> Iterator[Node]:
        """The node translated, and with it each child from which a rule takes features."""
        for head in self._translated(node):
            reading = [r for r in self._upward if r.head.match(head.structure, {}) is not None]
            if not reading:
                yield head
                continue
            choices = [
                self._translated(child)
                if any(r.child and r.child.match(child.structure, {}) is not None for r in reading)
                else [child]
                for child in head.children
            ]
            yield from (head._replace(children=children) for children in product(*choices))

    def _translated(self, node: Node) -> list[Node]:
        if node.options is not None:
            return [node]
        return [
            node._replace(
                options=options,
                structure=node.structure.changed(dict(changes + node.after)),
            )
            for changes, options in self._grouped(node.readings, node.before)
        ]

    def _groups(
        self, readings: tuple[Structure, ...], before: Changes
    ) -> list[tuple[Changes, tuple[Option, ...]]]:
        """The translations of some readings, grouped by what `decomp` rules can see of them."""
        groups: dict[Structure, list[Option]] = {}
        for reading in readings:
            structure = reading.changed(dict(before))
            for translation in self._lexicon.translations(structure):
                seen = self._project(structure.changed(dict(translation.changes)))
                groups.setdefault(seen, []).append(Option(reading, translation))
        found = [(options[0].translation.changes, tuple(options)) for options in groups.values()]
        return found or [((), ())]


def _merged(nodes: list[Node]) -> list[Node]:
    """Childless variants that the rules changed alike need only one place."""
    merged: dict[Changes, Node] = {}
    for node in nodes:
        if known := merged.get(node.after):
            node = known._replace(options=(known.options or ()) + (node.options or ()))
        merged[node.after] = node
    return list(merged.values())


def _members(part: "Place | Choice") -> tuple["Place | Choice", ...]:
    return part[0] if not isinstance(part, Place) and len(part) == 1 else (part,)

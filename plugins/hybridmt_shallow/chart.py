"""Rule application, memoised for whole bunches of edges.

A category is an edge's structure, reduced to what the grammar tests. Text has few distinct bunches
of categories, so after a warm-up, joining two spans is one dictionary look-up.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from hybridmt_shallow.grammar import Grammar, Projection, Rule
from hybridmt_shallow.patterns import PRESENT, Pattern
from hybridmt_shallow.structures import Structure, Value


@dataclass(eq=False, slots=True)
class Category:
    """An interned structure, with the patterns that it fits."""

    structure: Structure
    fits: list[Pattern]


@dataclass(eq=False, slots=True)
class Item:
    """A rule whose first `len(parts)` patterns have matched. Only needed parts are kept."""

    rule: Rule
    bindings: Structure
    parts: tuple[Category | None, ...]
    after: dict[Category, "Item | Category | None"] = field(default_factory=dict)


Entry = Item | Category


class Way(NamedTuple):
    """One derivation step: `before`, over the left of the `split`th join, and then `last`.

    A step that starts a rule has no `before`, and `last` lies in the same cell.
    """

    rule: Rule
    split: int
    before: Item | None
    last: Category


@dataclass(eq=False, slots=True)
class Bunch:
    """The entries over one span, indexed by the pattern that they wait for or fit."""

    waiting: dict[Pattern, list[Item]]
    fitting: dict[Pattern, list[Category]]
    joins: dict["Bunch", "Join | None"] = field(default_factory=dict)


@dataclass(eq=False, slots=True)
class Join:
    """What two adjacent bunches make."""

    steps: list[tuple[Entry, Item, Category]]


Consumed = tuple[frozenset[Category], list[tuple[int, frozenset[Item], frozenset[Category]]]]


@dataclass(eq=False, slots=True)
class Cell:
    """A span's categories, likeliest first, and the ways to derive each entry."""

    bunch: Bunch
    categories: tuple[Category, ...]
    ways: dict[Entry, list[Way]]
    _consumed: dict[frozenset[Item], Consumed] = field(default_factory=dict)

    def consumed(self, finished: frozenset[Item]) -> Consumed:
        """What this cell's categories and `finished` items use: here, and at each join."""
        if finished not in self._consumed:
            entries: list[Entry] = [*self.categories, *finished]
            ways = [way for entry in entries for way in self.ways[entry]]
            joins = []
            for split in sorted({way.split for way in ways if way.before}):
                steps = [(w.before, w.last) for w in ways if w.before and w.split == split]
                items, categories = zip(*steps, strict=True)
                joins.append((split, frozenset(items), frozenset(categories)))
            own = frozenset(way.last for way in ways if not way.before)
            self._consumed[finished] = own, joins
        return self._consumed[finished]


class Chart:
    """A grammar with its memo. `observed` are further patterns that categories must tell apart."""

    def __init__(self, grammar: Grammar, observed: Iterable[Pattern] = ()) -> None:
        self._patterns = [pattern for rule in grammar.rules for pattern in rule.patterns]
        self._project = Projection([*self._patterns, *observed])
        self._starts = {rule.patterns[0]: Item(rule, Structure(), ()) for rule in grammar.rules}
        self._categories: dict[Structure, Category] = {}
        self._items: dict[object, Item] = {}
        self._bunches: dict[tuple[Entry, ...], Bunch] = {}
        self._cells: dict[tuple[Category, ...] | tuple[Join, ...], Cell] = {}
        self.size = 0
        """How many joins and cells are remembered."""

    def category(self, structure: Structure) -> Category:
        """The category of a structure."""
        reduced = self._project(structure)
        if reduced not in self._categories:
            fits = [p for p in self._patterns if p.match(reduced, {}) is not None]
            self._categories[reduced] = Category(reduced, fits)
        return self._categories[reduced]

    def word_cell(self, categories: tuple[Category, ...]) -> Cell:
        """The cell over a word with these categories."""
        if categories not in self._cells:
            self._cells[categories] = self._close({category: [] for category in categories})
        return self._cells[categories]

    def join(self, left: Bunch, right: Bunch) -> Join | None:
        """Advance the items on the left over the categories on the right, and remember it."""
        steps = [
            (entry, item, category)
            for pattern, items in left.waiting.items()
            for category in right.fitting.get(pattern, ())
            for item in items
            if (entry := self._advance(item, category))
        ]
        self.size += 1
        join = left.joins[right] = Join(steps) if steps else None
        return join

    def cell(self, joins: tuple[Join, ...]) -> Cell:
        """The cell that these joins fill."""
        if joins not in self._cells:
            ways: dict[Entry, list[Way]] = {}
            for split, join in enumerate(joins):
                for entry, item, category in join.steps:
                    ways.setdefault(entry, []).append(Way(item.rule, split, item, category))
            for found in ways.values():
                if len(found) > 1:
                    found.sort(key=lambda way: way.rule.rank)
            self.size += 1
            self._cells[joins] = self._close(ways)
        return self._cells[joins]

    def _close(self, ways: dict[Entry, list[Way]]) -> Cell:
        """Apply the rules of one pattern, and start the longer ones."""
        done: set[Category] = set()

        def start(category: Category, chain: tuple[Category, ...]) -> None:
            done.add(category)
            for pattern in category.fits:
                item = self._starts.get(pattern)
                if item and (entry := self._advance(item, category)):
                    if entry in chain:
                        raise item.rule.source.error(
                            f"rule '{item.rule.name}' loops: it applies again to what it made. "
                            "Make its pattern exclude its result."
                        )
                    ways.setdefault(entry, []).append(Way(item.rule, 0, None, category))
                    if isinstance(entry, Category) and entry not in done:
                        start(entry, (*chain, entry))

        for entry in list(ways):
            if isinstance(entry, Category) and entry not in done:
                start(entry, (entry,))
        categories = tuple(entry for entry in ways if isinstance(entry, Category))
        return Cell(self._bunch(tuple(ways)), categories, ways)

    def _bunch(self, entries: tuple[Entry, ...]) -> Bunch:
        if entries not in self._bunches:
            bunch = self._bunches[entries] = Bunch({}, {})
            for entry in entries:
                if isinstance(entry, Item):
                    pattern = entry.rule.patterns[len(entry.parts)]
                    bunch.waiting.setdefault(pattern, []).append(entry)
                else:
                    for pattern in entry.fits:
                        bunch.fitting.setdefault(pattern, []).append(entry)
        return self._bunches[entries]

    def _advance(self, item: Item, category: Category) -> Entry | None:
        if category not in item.after:
            item.after[category] = self._unify(item, category)
        return item.after[category]

    def _unify(self, item: Item, category: Category) -> Entry | None:
        rule, place = item.rule, len(item.parts)
        found = rule.patterns[place].match(category.structure, item.bindings)
        if found is None:
            return None
        needed = place == rule.head or rule.functions.get(place) in self._project.embedded
        bindings, parts = Structure(found), (*item.parts, category if needed else None)
        if len(parts) == len(rule.patterns):
            return self.category(_result(rule, bindings, parts))
        return self._items.setdefault((rule, bindings, parts), Item(rule, bindings, parts))


def _result(rule: Rule, bindings: Structure, parts: Sequence[Category | None]) -> Structure:
    head = parts[rule.head]
    assert head is not None
    changes: dict[str, Value | None] = {**rule.patterns[rule.head].bound(bindings)}
    for place, function in rule.functions.items():
        part = parts[place]
        changes[function] = Structure(part.structure.texts()) if part else PRESENT
    return head.structure.changed(changes | rule.result.fill(bindings))

"""The chain graph with shackles, and its clean-up (Homola and Kuboň 2009, sections 2.2 and 3.3).

With phrases of at most w words, n words take O(n w²) memoised joins.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from hybridmt_shallow.chart import Category, Cell, Chart, Entry, Item, Join
from hybridmt_shallow.grammar import Rule

Span = tuple[int, int]
_NO_ITEMS: frozenset[Item] = frozenset()
_NO_CATEGORIES: frozenset[Category] = frozenset()


class Bundle(NamedTuple):
    """The edges over one span: one for each category."""

    start: int
    stop: int
    categories: Sequence[Category]


class Derivation(NamedTuple):
    """The paper's c-tree: the rule that made an edge from its `parts`. A word has no rule."""

    start: int
    stop: int
    category: Category
    rule: Rule | None = None
    parts: tuple["Derivation", ...] = ()


class ChainGraph:
    """Every edge that the grammar can add over words with the given categories.

    A shackle joins each word to the next. It is used once any edge spans it, and so a path through
    readings that no rule accepted costs more than a path through the phrase.
    """

    def __init__(self, chart: Chart, words: Sequence[tuple[Category, ...]], longest: int) -> None:
        self._words = words
        self._cells: dict[Span, Cell] = {}
        self._splits: dict[Span, list[int]] = {}
        for stop, categories in enumerate(words, 1):
            self._extend(chart, stop, chart.word_cell(categories), max(0, stop - longest))

    def _extend(self, chart: Chart, stop: int, cell: Cell, first: int) -> None:
        """Add the edges that end at `stop`, shortest first."""
        cells = self._cells
        cells[stop - 1, stop] = cell
        ending = [(stop - 1, cell.bunch)]
        for start in range(stop - 2, first - 1, -1):
            joins: list[Join] = []
            splits = []
            for split, right in reversed(ending):
                if left := cells.get((start, split)):
                    known = left.bunch.joins
                    if join := known[right] if right in known else chart.join(left.bunch, right):
                        joins.append(join)
                        splits.append(split)
            if joins:
                cell = cells[start, stop] = chart.cell(tuple(joins))
                self._splits[start, stop] = splits
                if cell.categories:
                    ending.append((start, cell.bunch))

    def clean(self) -> list[Bundle]:
        """The edges on the complete paths with the fewest used edges, in order of their ends."""
        size = len(self._words)
        shackles = [0] * (size + 1)
        edges = []
        for (start, stop), used in self._used().items():
            if categories := self._cells[start, stop].categories:
                shackles[start + 1 : stop] = [1] * (stop - start - 1)
                unused = [c for c in categories if c not in used] if used else categories
                edges.append((start, stop, unused or categories, 0 if unused else 1))
        before, after = [0] + [2 * size] * size, [2 * size] * size + [0]
        for start, stop, _, cost in edges:
            after[start] = min(after[start], cost + shackles[stop] + after[stop])
        edges.reverse()
        for start, stop, _, cost in edges:
            before[stop] = min(before[stop], before[start] + cost + shackles[stop])
        return [
            Bundle(start, stop, categories)
            for start, stop, categories, cost in edges
            if before[start] + cost + shackles[stop] + after[stop] == after[0]
        ]

    def _used(self) -> dict[Span, frozenset[Category]]:
        """For each span, last first, the categories that a completed rule has consumed."""
        used: dict[Span, frozenset[Category]] = {}
        consumed: dict[Span, frozenset[Category]] = {}
        finished: dict[Span, frozenset[Item]] = {}
        for span, cell in reversed(self._cells.items()):
            own, joins = cell.consumed(finished.get(span, _NO_ITEMS))
            used[span] = own | consumed.get(span, _NO_CATEGORIES)
            for index, items, categories in joins:
                split = self._splits[span][index]
                left, right = (span[0], split), (split, span[1])
                finished[left] = items | finished.get(left, _NO_ITEMS)
                consumed[right] = categories | consumed.get(right, _NO_CATEGORIES)
        return used

    def derivations(self, start: int, stop: int, category: Category, most: int) -> list[Derivation]:
        """Up to `most` c-trees of an edge: earlier rules first, then those that branch right."""
        return list(islice(self._derive(start, stop, category), most))

    def _derive(self, start: int, stop: int, category: Category) -> Iterator[Derivation]:
        if stop - start == 1 and category in self._words[start]:
            yield Derivation(start, stop, category)
        for rule, parts in self._parts(start, stop, category):
            yield Derivation(start, stop, category, rule, parts)

    def _parts(
        self, start: int, stop: int, entry: Entry
    ) -> Iterator[tuple[Rule, tuple[Derivation, ...]]]:
        for way in self._cells[start, stop].ways[entry]:
            if way.before is None:
                for last in self._derive(start, stop, way.last):
                    yield way.rule, (last,)
            else:
                split = self._splits[start, stop][way.split]
                for _, before in self._parts(start, split, way.before):
                    for last in self._derive(split, stop, way.last):
                        yield way.rule, (*before, last)


def fewest(bundles: Sequence[Bundle]) -> list[Bundle]:
    """The path with the fewest edges through a cleaned graph; of equals, the longest first."""
    size = bundles[-1].stop
    onward: dict[int, tuple[int, Bundle]] = {}
    for bundle in reversed(bundles):
        count = 1 + (onward[bundle.stop][0] if bundle.stop < size else 0)
        if bundle.start not in onward or count < onward[bundle.start][0]:
            onward[bundle.start] = count, bundle
    path = [onward[0][1]]
    while path[-1].stop < size:
        path.append(onward[path[-1].stop][1])
    return path

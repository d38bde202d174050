"""All links in all orders as one lattice, with compounds joined. It is linear in both."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate
from operator import add
from typing import NamedTuple

from hybridmt.search import Edge
from hybridmt_superlink.links import VIOLATIONS, Link, plus
from hybridmt_superlink.tags import ATTACH_LEFT, ATTACH_RIGHT
from hybridmt_superlink.transposition import Route

_MOST_COMPOUNDS = 8  # at one node
_ROUTE_LINKS = 3  # for each token of a route


class Step(NamedTuple):
    """A link as a path takes it, for the source `token` at this index, with the operation done."""

    token: int
    link: Link
    operation: str = ""


Leaving = list[list[Edge]]
"""For each node, the edges that leave it. An edge's note is its steps."""


def weave(straight: Sequence[Sequence[Link]], routes: Iterable[Route]) -> Leaving:
    """The source order, with a detour for each route."""
    detours: list[list[Route]] = [[] for _ in straight]
    for route in routes:
        detours[min(route.order)].append(route)
    sizes = [1 + sum([len(route.order) for route in found]) for found in detours]
    nodes = [0, *accumulate(sizes)]
    leaving: Leaving = [[] for _ in range(nodes[-1] + 1)]
    for index, links in enumerate(straight):
        here = nodes[index]
        leaving[here] = [_edge(here, nodes[index + k.size], index, k) for k in links]
        free = here + 1
        for route in detours[index]:
            size = len(route.order)
            leaving[here].append(Edge(here, free, (), route.values, ()))
            _lay(route, [*range(free, free + size), nodes[index + size]], leaving)
            free += size
    return leaving


def _edge(start: int, end: int, index: int, link: Link, operation: str = "") -> Edge:
    return Edge(start, end, link.words, link.values, (Step(index, link, operation),), link.labels)


def _lay(route: Route, nodes: Sequence[int], leaving: Leaving) -> None:
    order = list(route.order)
    for place, index in enumerate(order):
        operation = route.operations.get(index, "")
        leaving[nodes[place]] = [
            _edge(nodes[place], nodes[place + link.size], index, link, operation)
            for number, link in enumerate(route.links[index])
            if (link.size == 1 and (number < _ROUTE_LINKS or link.origin == "written"))
            or (
                link.size > 1
                and order[place : place + link.size] == [*range(index, index + link.size)]
            )
        ]


def attach(leaving: Leaving, known: Callable[[str], bool]) -> None:
    """Do ATTACHR and ATTACHL: replace each such edge by its compounds with its neighbours."""
    waiting: Leaving = [[] for _ in leaving]  # edges that want to attach to the left
    for node in reversed(range(len(leaving))):
        edges: list[Edge] = []
        stems: list[Edge] = []
        for edge in leaving[node]:
            if waiting[edge.end]:
                pairs = [(edge, suffix) for suffix in waiting[edge.end][:_MOST_COMPOUNDS]]
                joined = [_compound(*pair, known) for pair in pairs if _can_join(*pair)]
                (waiting[node] if not edge.words or _attaches_left(edge) else edges).extend(joined)
            operations = edge.note[0].link.supertag.operations if edge.words else ()
            if ATTACH_LEFT in operations:
                waiting[node].append(edge)
            if ATTACH_RIGHT in operations:
                stems.append(edge)
            if ATTACH_LEFT not in operations and ATTACH_RIGHT not in operations:
                edges.append(edge)
            elif not edge.note[0].link.is_stem:
                edges.append(edge._replace(values=plus(tuple(edge.values), "violations")))
        leaving[node] = edges + _compounds(stems, leaving, known) if stems else edges


def _attaches_left(edge: Edge) -> bool:
    return ATTACH_LEFT in edge.note[0].link.supertag.operations


def _compounds(stems: Sequence[Edge], leaving: Leaving, known: Callable[[str], bool]) -> list[Edge]:
    """The most promising compounds. A written stem also reaches across null tokens."""
    pairs = []
    heads: dict[tuple[int, bool], list[tuple[float, Edge]]] = {}
    for stem in (stem for stem in stems if stem.words[-1][-1].isalpha()):
        learned, worth = stem.note[0].link.is_stem, _promise(stem)
        if (stem.end, learned) not in heads:
            found = (
                filter(_is_head, leaving[stem.end]) if learned else _heads(stem.end, leaving, known)
            )
            heads[stem.end, learned] = [(_promise(h), h) for h in found if h.words[0][0].isalpha()]
        pairs += [
            (worth + promise + 2 * known(stem.words[-1] + head.words[0]), stem, head)
            for promise, head in heads[stem.end, learned]
        ]
    pairs.sort(key=lambda pair: -pair[0])
    most = _MOST_COMPOUNDS * (1 if stems[0].note[0].link.is_stem else 4)
    return [_compound(stem, head, known) for _, stem, head in pairs[:most]]


def _is_head(edge: Edge) -> bool:
    """Whether a learned stem may attach to this edge: it must be a translated content word."""
    if not edge.words or len(edge.words[0]) < 3:
        return False
    link: Link = edge.note[0].link
    return link.origin != "copied" and link.supertag.name[:1] != '"'


def _heads(
    node: int, leaving: Leaving, known: Callable[[str], bool], depth: int = 3
) -> Iterator[Edge]:
    for edge in leaving[node]:
        if edge.words:
            yield edge
        elif depth:
            heads = _heads(edge.end, leaving, known, depth - 1)
            yield from (_compound(edge, head, known) for head in heads)


def _promise(edge: Edge) -> float:
    steps: Sequence[Step] = edge.note
    return sum([step.link.promise for step in steps]) - 100 * edge.values[VIOLATIONS]


def _can_join(left: Edge, right: Edge) -> bool:
    """Masks, numbers and punctuation stay tokens of their own."""
    return not left.words or (left.words[-1][-1] + right.words[0][0]).isalpha()


def _compound(left: Edge, right: Edge, known: Callable[[str], bool]) -> Edge:
    row, words = tuple(map(add, left.values, right.values)), left.words + right.words
    if left.words:
        stem, head = left.words[-1], right.words[0]
        word = _spelled(stem, head)
        words = (*left.words[:-1], word, *right.words[1:])
        row = plus(row, "unseen", known(head) - known(word))
    return Edge(
        left.start, right.end, words, row, left.note + right.note, left.labels + right.labels
    )


def _spelled(stem: str, head: str) -> str:
    return stem + (head[0].lower() + head[1:] if head[1:].islower() else head)

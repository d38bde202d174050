"""Target filters: sequences of tags that a translation must not contain (section 6).

The lattice is intersected with the filters' automata, so combinations are never listed. A path that
a filter forbids gets a violation, and wins only if every other path has one too.
"""

from collections.abc import Sequence
from functools import lru_cache

from hybridmt.search import Edge
from hybridmt_superlink.lattice import Leaving
from hybridmt_superlink.links import plus, values
from hybridmt_superlink.patterns import EDGE, Automaton
from hybridmt_superlink.tags import CLAUSE_BOUNDARY, Tags

State = tuple[tuple[int, int], ...]
"""The matches under way, each as a filter's number and its automaton's state."""

_MOST_STATES = 24  # at one node; further matches under way are forgotten


class Filters:
    """Reads the target tags of a path in target order. It does not see null tokens."""

    def __init__(self, automata: Sequence[Automaton]) -> None:
        self._automata = automata
        self._advance = lru_cache(maxsize=1 << 16)(self._step)

    def apply(self, leaving: Leaving, boundaries: set[int]) -> list[Edge]:
        """The lattice's edges. `boundaries` are the source tokens that open a clause."""
        if not self._automata:
            return [edge for edges in leaving for edge in edges]
        states: list[dict[State, int]] = [{} for _ in leaving]
        states[0][self._advance((), EDGE)[0]] = 0
        arcs = []
        for node, edges in enumerate(leaving):
            for edge in edges if states[node] else ():
                tokens, reached = _tokens(edge, boundaries), states[edge.end]
                for state, number in states[node].items():
                    state, broken = self._read(state, tokens)
                    if len(reached) >= _MOST_STATES and state not in reached:
                        state = ()
                    arcs.append((edge, number, reached.setdefault(state, len(reached)), broken))
        first = [0]
        for found in states:
            first.append(first[-1] + len(found))
        result = [
            Edge(first[e.start] + a, first[e.end] + b, e.words, _broken(e, n), e.note, e.labels)
            for e, a, b, n in arcs
        ]
        for state, number in states[-1].items():
            row = values(violations=self._advance(state, EDGE)[1])
            result.append(Edge(first[-2] + number, first[-1], (), row, ()))
        return result

    def _read(self, state: State, tokens: Sequence[Tags]) -> tuple[State, int]:
        broken = 0
        for tags in tokens:
            state, completed = self._advance(state, tags)
            broken += completed
        return state, broken

    def _step(self, state: State, tags: Tags) -> tuple[State, int]:
        after, completed = [], 0
        for number, automaton in enumerate(self._automata):
            places = automaton.start.union(place for owner, place in state if owner == number)
            reached = automaton.advance(places, tags)
            completed += automaton.final in reached
            after += [(number, p) for p in sorted(reached - automaton.start - {automaton.final})]
        return tuple(after), completed


def _tokens(edge: Edge, boundaries: set[int]) -> list[Tags]:
    tokens = []
    for index, link, _ in edge.note:
        if index in boundaries:
            tokens.append(link.supertag.tags | {CLAUSE_BOUNDARY})
        elif link.words:
            tokens.append(link.supertag.tags)
    return tokens


def _broken(edge: Edge, count: int) -> Sequence[float]:
    return plus(tuple(edge.values), "violations", count) if count else edge.values

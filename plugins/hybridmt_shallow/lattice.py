"""Lays the translations of a sentence's phrases out as one word lattice."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count

from hybridmt import Words
from hybridmt.search import Edge
from hybridmt_shallow.candidates import Slot, Values
from hybridmt_shallow.transfer import Choice, Place
from hybridmt_shallow.units import Unit

Open = tuple[int, Words, Values, tuple[int, ...]]
"""An edge whose end is not numbered yet."""


class Lattice:
    """Collects what spans which units. An edge's note is the source tokens that it translates."""

    def __init__(self, units: Sequence[Unit]) -> None:
        self._units = units
        self._spans: defaultdict[int, list[tuple[int, Choice | Slot]]] = defaultdict(list)
        self._edges: list[Edge] = []
        self._numbers = count()

    def add(self, start: int, stop: int, translation: Choice | Slot) -> None:
        """Offer a translation of the units from `start` to `stop`."""
        self._spans[start].append((stop, translation))

    def edges(self) -> list[Edge]:
        """The edges, with nodes numbered so that each edge runs forward. Call it once."""
        arriving: defaultdict[int, list[Open]] = defaultdict(list)
        for start in sorted(self._spans):
            if start and start not in arriving:
                continue
            node = self._close(arriving[start])
            for stop, translation in self._spans[start]:
                if isinstance(translation, Slot):
                    arriving[stop] += self._open(node, translation, start, stop)
                else:
                    arriving[stop] += self._choice(node, translation)
        self._close(arriving[len(self._units)])
        return self._edges

    def _choice(self, node: int, choice: Choice) -> list[Open]:
        ends: list[Open] = []
        for sequence in choice:
            last: list[Open] = []
            for member in sequence:
                start = self._close(last) if last else node
                if isinstance(member, Place):
                    last = self._open(start, member.slot, member.unit, member.unit + 1)
                else:
                    last = self._choice(start, member)
            ends += last
        return ends

    def _open(self, node: int, slot: Slot, start: int, stop: int) -> list[Open]:
        tokens = tuple(range(self._units[start].start, self._units[stop - 1].stop))
        if self._units[start].recased:
            return [(node, _lowered(words), values, tokens) for words, values, _ in slot.candidates]
        return [(node, words, values, tokens) for words, values, _ in slot.candidates]

    def _close(self, edges: list[Open]) -> int:
        end = next(self._numbers)
        self._edges += [
            Edge(start, end, words, values, note) for start, words, values, note in edges
        ]
        return end


def _lowered(words: Words) -> Words:
    return (words[0].lower(), *words[1:]) if words and words[0].istitle() else words

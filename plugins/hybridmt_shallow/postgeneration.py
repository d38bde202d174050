"""Changes that depend on the next word, such as "de o" to "do", made in the lattice itself."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import count
from operator import add
from typing import NamedTuple

from hybridmt import Words, is_mask
from hybridmt.search import Edge
from hybridmt_shallow.caches import CACHE_SIZE
from hybridmt_shallow.sexpr import Expression

_MOST_JOINED = 4  # source words on one edge; this bounds what a chain of contractions can cost


class Contraction(NamedTuple):
    """`(postgen LEFT RIGHT RESULT)`: two regular expressions, and a text with their groups.

    Without `RIGHT` it respells one word, and has no `both`.
    """

    left: re.Pattern[str]
    both: re.Pattern[str] | None
    result: str

    @classmethod
    def read(cls, expression: Expression) -> "Contraction":
        """The rule that an expression writes."""
        parts = expression.members('(postgen "LEFT" "RIGHT" "RESULT")', 3, 4)[1:]
        *sides, result = (part.atom("a text in quotes") for part in parts)
        try:
            whole = re.compile(" ".join(f"(?:{side})" for side in sides), re.IGNORECASE)
            whole.sub(result, "")
            return cls(re.compile(sides[0], re.IGNORECASE), whole if sides[1:] else None, result)
        except (re.error, IndexError) as error:
            raise expression.error(f"bad regular expression: {error}. Correct it.") from error


class Postgenerator:
    """Every path through the result has its contractions made, so the language model sees them."""

    def __init__(self, contractions: Sequence[Contraction]) -> None:
        self._contractions = [rule for rule in contractions if rule.both]
        self._spellings = [rule for rule in contractions if not rule.both]
        self._starting = lru_cache(CACHE_SIZE)(self._find)
        self._joined = lru_cache(CACHE_SIZE)(self._join)

    def respell(self, words: Words) -> Words:
        """Generated words after the rules of one word."""
        for pattern, _, result in self._spellings:
            texts = [m.expand(result) if (m := pattern.fullmatch(word)) else word for word in words]
            words = tuple(" ".join(texts).split())
        return words

    def _find(self, word: str) -> list[Contraction]:
        return [] if is_mask(word) else [c for c in self._contractions if c.left.fullmatch(word)]

    def _join(self, left: str, right: str) -> Words | None:
        for _, both, result in () if is_mask(right) else self._starting(left):
            if both and (found := both.fullmatch(f"{left} {right}")):
                text = found.expand(result)
                text = text if " " in text else text.lower()
                return tuple((text[:1].upper() + text[1:] if left[0].isupper() else text).split())
        return None

    def apply(self, edges: list[Edge]) -> list[Edge]:
        """The lattice with its contractions. Each edge's note is its source positions."""
        if not self._contractions:
            return edges
        leaving: defaultdict[int, list[Edge]] = defaultdict(list)
        for edge in edges:
            leaving[edge.start].append(edge)
        entering: defaultdict[int, list[Edge]] = defaultdict(list)
        numbers, result = count(), []
        for node in range(max(edge.end for edge in edges) + 1):
            # The node splits: each twin lacks the edges with which its own have contracted.
            twins: dict[tuple[int, ...], int] = {} if node else {(): next(numbers)}
            for edge in entering.pop(node, ()):
                taken = self._contract(edge, leaving[node], entering)
                if not taken or len(taken) < len(leaving[node]):
                    if taken not in twins:
                        twins[taken] = next(numbers)
                    result.append(Edge(edge.start, twins[taken], *edge[2:]))
            for taken, twin in twins.items():
                for place, edge in enumerate(leaving[node]):
                    if place not in taken:
                        entering[edge.end].append(Edge(twin, *edge[1:]))
        return result

    def _contract(
        self, edge: Edge, following: list[Edge], entering: defaultdict[int, list[Edge]]
    ) -> tuple[int, ...]:
        """Add the edges that join `edge` with one that follows, and return the places of those."""
        if not edge.words or not self._starting(edge.words[-1]) or len(edge.note) >= _MOST_JOINED:
            return ()
        taken = []
        for place, other in enumerate(following):
            if other.words and (middle := self._joined(edge.words[-1], other.words[0])):
                words = (*edge.words[:-1], *middle, *other.words[1:])
                values = tuple(map(add, edge.values, other.values))
                joined = Edge(edge.start, other.end, words, values, edge.note + other.note)
                entering[other.end].append(joined)
                taken.append(place)
        return tuple(taken)

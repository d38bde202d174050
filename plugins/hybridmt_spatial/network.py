"""A network of RCC-8 constraints, solved by taking out one region after another.

Taking out a region puts on each pair of its neighbours what the composition table says of them
(directional path consistency). The time is linear in the regions, and quadratic in the neighbours
that a region has when its turn comes. Those with the fewest go first, so a gazetteer's many towns
cost almost nothing.
"""

import heapq
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from hybridmt_spatial.rcc8 import ANY, DC, EQ, compose, converse


@dataclass
class Contradiction(Exception):
    """`known` holds of two regions, but so must `needed`: as stated, or `through` a third."""

    first: str
    second: str
    known: int
    needed: int
    through: str | None = None


class Network:
    """Regions are known by their ids. Nothing is known of a pair without a constraint."""

    def __init__(self) -> None:
        self._edges: defaultdict[str, dict[str, int]] = defaultdict(dict)

    def relation(self, first: str, second: str) -> int:
        """The constraint on a pair as it stands."""
        return EQ if first == second else self._edges[first].get(second, ANY)

    def add(self, first: str, relation: int, second: str, through: str | None = None) -> None:
        """Narrow a pair's constraint. Raises `Contradiction` if nothing is left of it."""
        known = self.relation(first, second)
        left = known & relation
        if not left:
            raise Contradiction(first, second, known, relation, through)
        if left != known:
            self._edges[first][second] = left
            self._edges[second][first] = converse(left)

    def reduce(self, keep: Collection[str] = ()) -> None:
        """Take out all other regions, leaving what they imply. Raises `Contradiction`."""
        queue = [(len(edges), key) for key, edges in self._edges.items() if key not in keep]
        heapq.heapify(queue)
        while queue:
            degree, region = heapq.heappop(queue)
            if len(self._edges[region]) > degree:
                heapq.heappush(queue, (len(self._edges[region]), region))
            else:
                self._take_out(region)

    def _take_out(self, region: str) -> None:
        edges = self._edges.pop(region)
        for neighbour, relation in edges.items():
            inward = self._edges[neighbour].pop(region)
            if relation == DC:  # Two DCs imply nothing, and any other pair is met from its far end.
                continue
            for other, outward in edges.items():
                if other != neighbour:
                    self.add(neighbour, compose(inward, outward), other, region)

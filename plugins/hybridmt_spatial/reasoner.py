"""Infers the relation of two regions from the facts near them. It never answers what is false."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import combinations

from hybridmt_spatial.network import Network
from hybridmt_spatial.ontology import Ontology
from hybridmt_spatial.rcc8 import BASE, DC, converse


class Reasoner:
    """Composes along the regions that hold the two, and if need be through common neighbours."""

    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._inferred = lru_cache(1 << 15)(self._infer)

    def relation(self, first: str, second: str) -> int:
        """The base relations that the facts leave possible."""
        if first > second:
            return converse(self._inferred(second, first))
        return self._inferred(first, second)

    def _infer(self, first: str, second: str) -> int:
        ours, theirs = self._ontology.wholes(first), self._ontology.wholes(second)
        relation = self._solve(first, second, {*ours, *theirs})
        if relation in BASE:
            return relation
        bridges = self._bridges(first, ours, theirs) | self._bridges(second, theirs, ours)
        return self._solve(first, second, {*ours, *theirs, *bridges}) if bridges else relation

    def _bridges(self, key: str, ours: Sequence[str], theirs: Sequence[str]) -> set[str]:
        """The other regions that have facts on this one, and on one that holds only the other."""
        facts = self._ontology.facts
        far = [facts(whole) for whole in theirs if whole not in ours]
        near = (k for k in facts(key) if k not in ours and k not in theirs)
        return {k for k in near if any(k in known for known in far)}

    def _solve(self, first: str, second: str, keys: Iterable[str]) -> int:
        ontology, network = self._ontology, Network()
        regions = filter(None, map(ontology.region, sorted(keys)))
        known = [(r.id, ontology.facts(r.id), r.partition) for r in regions]
        for (one, facts, partition), (other, inverse, its_partition) in combinations(known, 2):
            if other in facts:
                network.add(one, facts[other], other)
            elif one in inverse:
                network.add(other, inverse[one], one)
            elif partition and partition == its_partition:
                network.add(one, DC, other)
        if network.relation(first, second) not in BASE:
            network.reduce(keep=(first, second))
        return network.relation(first, second)

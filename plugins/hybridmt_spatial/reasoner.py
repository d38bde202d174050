"""Infers the relation of two regions from the facts near them. It never answers what is false."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import combinations

from hybridmt_spatial.network import Network
from hybridmt_spatial.ontology import Ontology
from hybridmt_spatial.rcc8 import BASE, DC, EQ, PP, within


class Reasoner:
    """Composes along the regions that hold the two, and if need be through common neighbours."""

    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self.relation = lru_cache(1 << 16)(self._relation)
        self.wholes = lru_cache(1 << 15)(self._wholes)

    def _wholes(self, key: str) -> tuple[str, ...]:
        """A region, then all that it is part of or equal to, the nearest first."""
        chain = [key]
        for member in chain:
            facts = self._ontology.facts(member).items()
            chain += [k for k, found in facts if within(found, PP | EQ) and k not in chain]
        return tuple(chain)

    def _relation(self, first: str, second: str) -> int:
        """The base relations that the facts leave possible."""
        ours, theirs = self.wholes(first), self.wholes(second)
        relation = self._solve(first, second, {*ours, *theirs})
        if relation in BASE:
            return relation
        bridges = self._bridges(first, ours, theirs) | self._bridges(second, theirs, ours)
        return self._solve(first, second, {*ours, *theirs, *bridges}) if bridges else relation

    def _bridges(self, key: str, ours: tuple[str, ...], theirs: tuple[str, ...]) -> set[str]:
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

"""The ontology while it is being built: regions, facts and names from all sources."""

from collections import defaultdict
from enum import IntEnum
from itertools import combinations
from typing import Any

from hybridmt import InputError
from hybridmt_spatial.network import Contradiction, Network
from hybridmt_spatial.rcc8 import ANY, DC, PP, converse, describe, within
from hybridmt_spatial.regions import COUNTRY, Region
from hybridmt_spatial.vocabulary import Vocabulary


class Rank(IntEnum):
    """Where a name comes from. A region's first name in this order is its translation."""

    USER_PREFERRED = 0
    USER = 1
    PREFERRED = 2
    STANDARD = 3
    ALIAS = 4
    GUESSED = 5
    ABBREVIATION = 6
    ADJECTIVE = 7


class World:
    """`languages` are the source and the target; names in others are dropped."""

    def __init__(self, languages: tuple[str, ...]) -> None:
        self.languages = languages
        self.regions: dict[str, Region] = {}
        self.facts: defaultdict[str, dict[str, int]] = defaultdict(dict)
        """Each fact from both its ends."""
        self.names: dict[str, dict[str, dict[str, Rank]]] = {code: {} for code in languages}
        """By language and region."""
        self.words: dict[str, dict[str, list[str]]] = {code: {} for code in languages}
        """The word lists of each language."""
        self.vocabularies = {code: Vocabulary(code) for code in languages}
        self.users: dict[str, str] = {}
        """For each region that a user's file speaks of, that file."""

    def describe(self, key: str, **values: Any) -> None:
        """Add a region, or replace some of what is known of it."""
        self.regions[key] = (self.regions.get(key) or Region(key))._replace(**values)

    def name(self, key: str, language: str, name: str, rank: Rank) -> None:
        """Give a region a name."""
        if language in self.names and (name := " ".join(name.split())):
            known = self.names[language].setdefault(key, {})
            known[name] = min(rank, known.get(name, rank))

    def state(self, first: str, relation: int, second: str) -> None:
        """Add a fact."""
        known = self.facts[first].get(second, ANY)
        if not known & relation:
            raise self._inconsistent(Contradiction(first, second, known, relation))
        self.facts[first][second] = known & relation
        self.facts[second][first] = converse(known & relation)

    def containers(self, key: str) -> list[str]:
        """The regions that a region is stated to be part of."""
        return [other for other, relation in self.facts[key].items() if within(relation, PP)]

    def inherit_countries(self) -> None:
        """A region with no country of its own takes that of a region that holds it."""
        for key in [k for k, r in self.regions.items() if not r.country and r.kind != COUNTRY]:
            chain = [key]
            for member in chain:
                if country := self.regions[member].country:
                    self.describe(key, country=country)
                    break
                chain += [other for other in self.containers(member) if other not in chain]

    def check(self) -> None:
        """Raise an error if the facts cannot all be true."""
        network = Network()
        partitions = defaultdict(list)
        for region in self.regions.values():
            if region.partition:
                partitions[region.partition].append(region.id)
        try:
            for first, facts in self.facts.items():
                for second, relation in facts.items():
                    lone = len(facts) == 1 or len(self.facts[second]) == 1
                    if first == second or (first < second and not lone):
                        network.add(first, relation, second)
            for members in partitions.values():
                for first, second in combinations(members, 2):
                    if second not in self.facts[first]:
                        network.add(first, DC, second)
            network.reduce()
        except Contradiction as found:
            raise self._inconsistent(found) from None

    def _inconsistent(self, found: Contradiction) -> InputError:
        def label(key: str) -> str:
            name = self.regions[key].name if key in self.regions else ""
            return f"{name} ({key})" if name else key

        involved = (found.first, found.second, found.through)
        files = [self.users[key] for key in involved if key in self.users] or self.users.values()
        reason = f"by way of {label(found.through)} it" if found.through else "it is stated that it"
        return InputError(
            f"{', '.join(dict.fromkeys(files)) or 'geonames'}: the ontology is inconsistent. The "
            f"relation of {label(found.first)} to {label(found.second)} is "
            f"{describe(found.known)}, but {reason} is {describe(found.needed)}. "
            "Correct or remove one of the facts about these regions."
        )

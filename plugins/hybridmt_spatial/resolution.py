"""Decides which place each toponym means, from all the toponyms of its sentence.

A reading of the sentence scores each place's prior, which is mostly the logarithm of its
population, and each pair's affinity: how much likelier, in powers of ten, the two are to be named
together than apart. One round of max-product messages gives a start, and each mention then moves to
its best place until none does. The time is linear in the mentions, as each hears only its nearest.
"""

from collections.abc import Sequence
from enum import Enum
from functools import lru_cache
from math import log10
from typing import NamedTuple

from hybridmt_spatial.ontology import Doubt, Ontology, Sense
from hybridmt_spatial.reasoner import Reasoner
from hybridmt_spatial.regions import CITY, CONTINENT, COUNTRY, DIVISION, FEATURE, Region, distance
from hybridmt_spatial.spotting import Evidence, Mention, Spotter, Text
from hybridmt_spatial.world import Rank

WINDOW = 5
"""How many mentions on each side bear on one."""
_ROUNDS = 5
_UNKNOWN_POPULATION = 100_000  # of a division; any other region counts as a village
_PRIORS = {CONTINENT: 1.0, COUNTRY: 0.7, DIVISION: -0.3, CITY: 0.0, FEATURE: 0.0}
_CAPITAL, _ALIAS = 0.5, -0.5
_CUES = {COUNTRY: ("countryCues", 1.0), DIVISION: ("divisionCues", 1.0), CITY: ("cityCues", 0.4)}
_INSIDE = {CONTINENT: 1.0, COUNTRY: 2.6, DIVISION: 3.4, CITY: 3.4, FEATURE: 2.6}
_BORDER, _SAME_DIVISION, _SAME_COUNTRY, _NEIGHBOURING, _SAME_CONTINENT = 2.4, 2.4, 1.5, 0.8, 0.3
_SAME_KIND, _QUALIFIER = 0.5, 3.0
_NO_PLACE = 0.25  # for each step of doubt
_NEAR, _FAR, _ADJECTIVE = 1.3, 0.6, 0.6
_SUPPORT = {Doubt.NAME: 1.5, Doubt.WORD: 2.0}


class Link(Enum):
    """How the text joins a mention to the next."""

    NONE = 0
    QUALIFIES = 1
    """`Paris, Texas`, `Paris in Texas` or `Paris (Texas)`."""
    CONJOINS = 2
    """`Georgia and the USA`: neither is meant as a part of the other."""


class Toponym(NamedTuple):
    """A mention with the region that it means."""

    mention: Mention
    region: Region


class Resolver:
    """Spots toponyms, resolves them, and drops those that nothing supports."""

    def __init__(self, ontology: Ontology, reasoner: Reasoner) -> None:
        self._ontology, self._wholes = ontology, reasoner.wholes
        self.spotter = Spotter(ontology)
        self._closeness = lru_cache(1 << 17)(self._measure)

    def toponyms(self, text: Text) -> list[Toponym]:
        """The toponyms of a sentence."""
        mentions = self.spotter.spot(text)
        while any(mention.evidence != Evidence.ADJECTIVE for mention in mentions):
            links = [self._link(text, mentions, index) for index in range(len(mentions))]
            regions = self.resolve(mentions, links, frozenset(text.keys))
            kept = [m for i, m in enumerate(mentions) if self._holds(i, mentions, regions, links)]
            if len(kept) == len(mentions):
                found = map(Toponym, mentions, regions)
                return [t for t in found if t.mention.evidence != Evidence.ADJECTIVE]
            mentions = kept
        return []

    def resolve(
        self, mentions: Sequence[Mention], links: Sequence[Link], words: frozenset[str]
    ) -> list[Region]:
        """The best region for each mention. `words` are the keys of the sentence's tokens."""
        lists = self.spotter.lists
        cued = {kind: bonus for kind, (name, bonus) in _CUES.items() if words & lists[name]}
        scale = _NEAR if words & lists["nearCues"] else _FAR if words & lists["farCues"] else 1.0
        priors = [{s.region: _prior(s, cued) for s in mention.senses} for mention in mentions]

        def affinity(i: int, ours: Region, j: int, theirs: Region) -> float:
            if i > j:
                i, ours, j, theirs = j, theirs, i, ours
            value = self._affinity(ours, theirs, links[i] if j == i + 1 else Link.NONE, scale)
            vague = Evidence.ADJECTIVE in (mentions[i].evidence, mentions[j].evidence)
            return value * _ADJECTIVE if vague and j > i + 1 else value

        def heard(i: int, ours: Region, j: int, beliefs: dict[Region, float]) -> float:
            """A doubtful word may be no place at all, so only a close tie to it counts."""
            value = max(prior + affinity(i, ours, j, theirs) for theirs, prior in beliefs.items())
            doubtful = mentions[j].evidence == Evidence.RELATED
            minor = doubtful and mentions[j].senses[0].region.population < _UNKNOWN_POPULATION
            return (
                max(value, max(beliefs.values()) + _NO_PLACE * mentions[j].doubt)
                if minor
                else value
            )

        def best(i: int, others: Sequence[dict[Region, float]]) -> Region:
            def score(ours: Region) -> float:
                return priors[i][ours] + sum(heard(i, ours, j, others[j]) for j in near)

            near = [
                j
                for j in _around(i, len(mentions))
                if mentions[j].senses != mentions[i].senses or abs(i - j) == 1
            ]
            return max(priors[i], key=score) if len(priors[i]) > 1 else next(iter(priors[i]))

        chosen = [{best(i, priors): 0.0} for i in range(len(mentions))]
        for _ in range(_ROUNDS):
            before = list(chosen)
            for i in range(len(mentions)):
                chosen[i] = {best(i, chosen): 0.0}
            if chosen == before:
                break
        return [next(iter(choice)) for choice in chosen]

    def _link(self, text: Text, mentions: Sequence[Mention], index: int) -> Link:
        if index + 1 == len(mentions) or mentions[index + 1].evidence == Evidence.ADJECTIVE:
            return Link.NONE
        lists, following = self.spotter.lists, mentions[index + 1]
        span = range(mentions[index].stop, following.start)
        between = [text.keys[i] or text.written[i] for i in span]
        between = [word for word in between if word not in lists["articles"]]
        if between and between[-1] in lists["conjunctions"] and len(between) <= 2:
            return Link.CONJOINS
        if between == [","] and mentions[index].senses[0].region.kind == COUNTRY:
            listed = self._link(text, mentions[index + 1 : index + 3], 0) != Link.NONE
            if listed and following.senses[0].region.kind == COUNTRY:
                return Link.CONJOINS
        if len(between) == 1 and between[0] in {",", "(", *lists["locativeCues"]}:
            return Link.QUALIFIES
        return Link.NONE

    def _affinity(self, first: Region, second: Region, link: Link, scale: float) -> float:
        if first == second:
            return _SAME_COUNTRY if link == Link.NONE else 0.0
        inside = second.id in self._wholes(first.id)
        if inside or first.id in self._wholes(second.id):
            if link == Link.CONJOINS:
                return 0.0
            qualified = inside and link == Link.QUALIFIES
            return _INSIDE[(second if inside else first).kind] + _QUALIFIER * qualified
        if self._in_unmapped(first, second) or self._in_unmapped(second, first):
            return _SAME_DIVISION * scale + _QUALIFIER * (
                link == Link.QUALIFIES and first.kind == CITY
            )
        value = self._closeness(first, second)
        if first.kind == second.kind != CITY:
            value += _SAME_KIND * (1 + (link == Link.CONJOINS))
        return value if first.kind == second.kind == COUNTRY else value * scale

    @staticmethod
    def _in_unmapped(part: Region, whole: Region) -> bool:
        """Whether a city may lie in a division whose cities are not known."""
        unmapped = whole.kind == DIVISION and not whole.admin1
        return unmapped and part.kind == CITY and part.country == whole.country

    def _measure(self, first: Region, second: Region) -> float:
        """The affinity of two regions of which neither holds the other."""
        facts = self._ontology.facts
        if second.id in facts(first.id) or first.id in facts(second.id):
            return _BORDER if first.kind == second.kind or not first.country else _SAME_COUNTRY
        ours, theirs = self._wholes(first.id), self._wholes(second.id)
        if first.country and first.country == second.country:
            together = first.admin1 and first.admin1 == second.admin1
            value = _SAME_DIVISION if together else _SAME_COUNTRY
        elif second.id in facts(first.country) or first.id in facts(second.country):
            value = _SAME_COUNTRY
        elif second.country in facts(first.country):
            value = _NEIGHBOURING
        else:
            value = _SAME_CONTINENT * (ours[-1] == theirs[-1])
        if (kilometres := distance(first, second)) is None:
            return value
        nearness = 3.0 - 1.6 * log10(max(kilometres, 50) / 50)
        return max(value, nearness - 0.4 * (first.country != second.country))

    def _holds(
        self, i: int, mentions: Sequence[Mention], regions: Sequence[Region], links: Sequence[Link]
    ) -> bool:
        """Whether the other places give a doubtful mention the support that it needs."""
        mention, region = mentions[i], regions[i]
        if mention.evidence in (Evidence.ENOUGH, Evidence.ADJECTIVE):
            return True
        for part in (i - 1, i):
            if part >= 0 and links[part] == Link.QUALIFIES:
                pair = regions[part], regions[part + 1]
                if pair[1].id in self._wholes(pair[0].id)[1:] or self._in_unmapped(*pair):
                    words = all(m.doubt == Doubt.WORD for m in mentions[part : part + 2])
                    if not words or pair[1].admin1:
                        return True
        needed = _SUPPORT.get(Doubt(mention.doubt), _SAME_COUNTRY)
        return mention.evidence == Evidence.RELATED and any(
            self._affinity(region, regions[j], Link.NONE, 1.0) >= needed
            and (mentions[j].evidence == Evidence.ENOUGH or _both_likely(mention, mentions[j]))
            and regions[j] != region
            for j in _around(i, len(mentions))
        )


def _both_likely(first: Mention, second: Mention) -> bool:
    """Two doubtful names bear each other out, unless both are ordinary words."""
    return second.evidence == Evidence.RELATED and min(first.doubt, second.doubt) < Doubt.WORD


def _around(index: int, count: int) -> list[int]:
    return [j for j in range(max(0, index - WINDOW), min(count, index + WINDOW + 1)) if j != index]


def _prior(sense: Sense, cued: dict[str, float]) -> float:
    region = sense.region
    size = log10(region.population or (_UNKNOWN_POPULATION if region.kind == DIVISION else 1000))
    bonus = _CAPITAL * region.capital + _ALIAS * (sense.rank == Rank.GUESSED)
    return size + _PRIORS[region.kind] + bonus + cued.get(region.kind, 0.0)

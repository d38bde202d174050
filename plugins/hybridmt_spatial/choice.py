"""Chooses the senses of a sentence's mentions together.

A reading of the sentence scores each place's prior, which is mostly the logarithm of its
population, and each pair's affinity. One round of max-product messages gives a start, and each
mention then moves to its best place until none does. The time is linear in the mentions, as each
hears only its nearest.
"""

from collections.abc import Iterable, Mapping, Sequence
from math import inf, log10
from operator import add

from hybridmt_spatial.affinity import Affinity, Link
from hybridmt_spatial.ontology import Sense
from hybridmt_spatial.regions import CITY, CONTINENT, COUNTRY, DIVISION, FEATURE
from hybridmt_spatial.spotting import Evidence, Mention
from hybridmt_spatial.world import Rank

_WINDOW = 5  # how many mentions on each side bear on one
_ROUNDS = 5
_UNKNOWN_POPULATION = 100_000  # of a division; any other region counts as a village
_PRIORS = {CONTINENT: 1.0, COUNTRY: 0.7, DIVISION: -0.3, CITY: 0.0, FEATURE: 0.0}
_CAPITAL, _ALIAS = 0.5, -0.5
_NO_PLACE = 0.25  # for each step of doubt
_ADJECTIVE = 0.6

Table = Sequence[Sequence[float]]


class JointChoice:
    """`cued` has a bonus for each kind of region that the sentence's words favour."""

    def __init__(self, mentions: Sequence[Mention], cued: Mapping[str, float]) -> None:
        self._mentions = mentions
        self._priors = [[_prior(sense, cued) for sense in m.senses] for m in mentions]
        self._floors = list(map(_floor, mentions))
        # For each mention, those that it hears, with a row of affinities for each of its senses.
        self._heard: list[list[tuple[int, Table]]] = [[] for _ in mentions]

    def relate(self, affinity: Affinity, links: Sequence[Link], scale: float) -> None:
        """Weigh each pair of senses. A name does not hear itself, except from next door."""
        between, mentions = affinity.between, self._mentions
        for i, ours in enumerate(mentions):
            for j, theirs in enumerate(mentions[i + 1 : i + 1 + _WINDOW], i + 1):
                settled = len(ours.senses) == len(theirs.senses) == 1
                if settled or (j > i + 1 and ours.senses == theirs.senses):
                    continue
                link = links[i] if j == i + 1 else Link.NONE
                table = [[between(a, b, link, scale) for b in theirs.senses] for a in ours.senses]
                if j > i + 1 and Evidence.ADJECTIVE in (ours.evidence, theirs.evidence):
                    table = [[value * _ADJECTIVE for value in row] for row in table]
                self._heard[i].append((j, table))
                self._heard[j].append((i, list(zip(*table, strict=True))))

    def best(self) -> list[Sense]:
        """One sense for each mention."""
        chosen = [0] * len(self._mentions)
        ambiguous = [i for i, priors in enumerate(self._priors) if len(priors) > 1]
        for i in ambiguous:
            chosen[i] = self._best(i, [self._message(j, table) for j, table in self._heard[i]])
        for _ in range(_ROUNDS):
            before = list(chosen)
            for i in ambiguous:
                told = (self._told(j, table, chosen[j]) for j, table in self._heard[i])
                chosen[i] = self._best(i, told)
            if chosen == before:
                break
        return [m.senses[index] for m, index in zip(self._mentions, chosen, strict=True)]

    def _best(self, i: int, messages: Iterable[Sequence[float]]) -> int:
        heard: Iterable[float] = [0.0] * len(self._priors[i])
        for message in messages:
            heard = map(add, heard, message)
        scores = list(map(add, self._priors[i], heard))
        return scores.index(max(scores))

    def _message(self, j: int, table: Table) -> list[float]:
        """What mention `j` says for each of another's senses, whichever place it is itself."""
        priors = self._priors[j]
        floor = max(priors) + self._floors[j]
        return [max(floor, *map(add, priors, row)) for row in table]

    def _told(self, j: int, table: Table, sense: int) -> list[float]:
        """What it says once it has this sense."""
        floor = self._floors[j]
        return [max(floor, row[sense]) for row in table]


def around(index: int, count: int) -> list[int]:
    """The mentions that bear on one."""
    near = range(max(0, index - _WINDOW), min(count, index + _WINDOW + 1))
    return [other for other in near if other != index]


def _prior(sense: Sense, cued: Mapping[str, float]) -> float:
    region = sense.region
    size = log10(region.population or (_UNKNOWN_POPULATION if region.kind == DIVISION else 1000))
    bonus = _CAPITAL * region.capital + _ALIAS * (sense.rank == Rank.GUESSED)
    return size + _PRIORS[region.kind] + bonus + cued.get(region.kind, 0.0)


def _floor(mention: Mention) -> float:
    """A doubtful word may be no place at all, so only a closer tie to it than this counts."""
    minor = mention.senses[0].region.population < _UNKNOWN_POPULATION
    return _NO_PLACE * mention.doubt if minor and mention.evidence == Evidence.RELATED else -inf

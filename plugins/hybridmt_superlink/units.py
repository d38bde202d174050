"""Turns a word alignment into the paper's token alignment: one target token for each source token.

The paper corrects its alignments by hand. Here each target word keeps its strongest link, function
words that lose theirs get the null token, and compounds are cut into one part for each source word.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, groupby
from math import inf
from typing import NamedTuple

from hybridmt import HYPHEN, Alignment, Words
from hybridmt_superlink.notation import ATTACHED, spell
from hybridmt_superlink.tagging import Word

LONGEST_JOIN = 4
_SHORTEST_PART = 3
_STRONG = 0.12  # half the Dice coefficient of two words
_FARTHEST = 5


class Pair(NamedTuple):
    """A tagged sentence, its translation, and for each target word the linked source tokens."""

    source: Sequence[Word]
    target: Words
    links: Sequence[Sequence[int]]

    @classmethod
    def of(cls, source: Sequence[Word], target: Words, alignment: Alignment) -> "Pair":
        """Carry an alignment over to the rewritten tokens."""
        tokens: defaultdict[int, list[int]] = defaultdict(list)
        for index, word in enumerate(source):
            for position in range(word.start, word.stop):
                tokens[position].append(index)
        links: list[list[int]] = [[] for _ in target]
        for i, j in alignment:
            links[j] += tokens[i]
        return cls(source, target, links)


@dataclass(slots=True)
class Unit:
    """`source[start:stop]` with the target words at `places`, which are none for the null token.

    `parts` is a compound cut into one piece for each source token. `rank` is its target position.
    """

    start: int
    stop: int
    places: list[int] = field(default_factory=list)
    parts: Words = ()
    rank: float = 0

    def tokens(self, target: Words) -> list[str]:
        """The target token, or one for each part of a compound."""
        words = [target[place] for place in self.places]
        return [spell(words)] if not self.parts else self._cut(words)

    def _cut(self, words: list[str]) -> list[str]:
        at = words.index("".join(self.parts))
        first, *inner, last = self.parts
        stems = [spell([*words[:at], first]), *(spell([part]) for part in inner)]
        return [*(stem + ATTACHED for stem in stems), spell([last, *words[at + 1 :]])]


class Linker:
    """Counts the corpus's word links once, then cuts each pair into units."""

    def __init__(self, pairs: Sequence[Pair]) -> None:
        self.joint = Counter[tuple[str, str]]()
        self.sources, self.targets = Counter[str](), Counter[str]()
        self._beside = Counter[tuple[str, str, int]]()
        for source, target, links in pairs:
            self.sources.update([word.key for word in source])
            self.targets.update(target)
            self.joint.update(
                [(source[i].key, t) for t, s in zip(target, links, strict=True) for i in s]
            )
            for j in (j for j, linked in enumerate(links) if not linked):
                for step in (-1, 1):
                    if 0 <= j + step < len(links):
                        self._beside[target[j + step], target[j], step] += 1
        self._stems = Counter[tuple[str, str]]()
        for (key, word), count in self.joint.items():
            for cut in (0, 1, 2):
                if len(word) - cut >= _SHORTEST_PART:
                    self._stems[key, word[: len(word) - cut].lower()] += count * 8 // 3**cut

    def units(self, pair: Pair) -> list[Unit]:
        """Units that cover the source in order."""
        cores = self._cores(pair)
        owners: list[Unit | None] = [cores.get(i) for i in range(len(pair.source))]
        for unit in cores.values():
            self._join(unit, pair, owners)
        self._attach_loose(list(cores.values()), pair)
        units = [
            owner or Unit(i, i + 1)
            for i, owner in enumerate(owners)
            if not owner or owner.start == i
        ]
        _rank(units)
        return units

    def _strength(self, key: str, word: str) -> float:
        return self.joint[key, word] / (self.sources[key] + self.targets[word])

    def _completed(self, pair: Pair) -> list[Sequence[int]]:
        """The links, and those that an aligner misses when a word moves: between loose partners."""
        source, target, links = pair.source, pair.target, list(pair.links)
        loose = [j for j, linked in enumerate(links) if not linked]
        free = sorted(set(range(len(source))).difference(*links)) if loose else []
        found = [
            (-strength, distance, i, j)
            for j in loose
            for i in free
            if (distance := abs(i - j * len(source) / len(target))) <= _FARTHEST
            and (strength := self._strength(source[i].key, target[j])) >= _STRONG
        ]
        for *_, i, j in sorted(found):
            if not links[j] and i in free:
                links[j] = [i]
                free.remove(i)
        return links

    def _cores(self, pair: Pair) -> dict[int, Unit]:
        """Each source token keeps its strongest unbroken run of target words."""
        source, target, links = pair.source, pair.target, self._completed(pair)
        best = [
            (j, *max([(self._strength(source[i].key, target[j]), i) for i in linked]))
            for j, linked in enumerate(links)
            if linked
        ]
        cores: dict[int, Unit] = {}
        strengths: dict[int, float] = {}
        for i, group in groupby(best, key=lambda link: link[2]):
            run = list(group)
            strength = max([link[1] for link in run])
            if strength > strengths.get(i, 0):
                strengths[i] = strength
                cores[i] = Unit(i, i + 1, list(range(run[0][0], run[-1][0] + 1)))
        return cores

    def _join(self, unit: Unit, pair: Pair, owners: list[Unit | None]) -> None:
        """Take in nearby content words that have no target word but this unit's."""
        source, core = pair.source, unit.start
        if source[core].protected:
            return
        longest = max([pair.target[j] for j in unit.places], key=len)
        for step in (-1, 1):
            for i in _free(core + step, step, source, owners):
                if max(unit.stop, i + 1) - min(unit.start, i) > LONGEST_JOIN:
                    break
                linked = any(i in pair.links[j] for j in unit.places)
                if not source[i].closed and (linked or self._inside(source[i].key, longest)):
                    unit.start, unit.stop = min(unit.start, i), max(unit.stop, i + 1)
        owners[unit.start : unit.stop] = [unit] * (unit.stop - unit.start)
        words = source[unit.start : unit.stop]
        if len(words) > 1 and not any(word.closed for word in words):
            unit.parts = self._split([word.key for word in words], longest)

    def _inside(self, key: str, compound: str) -> bool:
        cuts = range(_SHORTEST_PART, len(compound) - _SHORTEST_PART + 1)
        return any(self.joint[key, compound[:i]] + self.joint[key, compound[i:]] > 1 for i in cuts)

    def _split(self, keys: list[str], compound: str) -> Words:
        """The best cut of a compound into translations of `keys`; none if its head is unknown."""
        if len(keys) == 1:
            return (compound,)
        cuts = [
            (head * (self._fit(keys[-2], compound[:i]) + 1), i)
            for i in range(_SHORTEST_PART, len(compound) - _SHORTEST_PART + 1)
            if (head := self._fit(keys[-1], compound[i:]))
        ]
        if not cuts:
            return ()
        _, at = max(cuts)
        stems = self._split(keys[:-1], compound[:at])
        return (*stems, compound[at:]) if stems else ()

    def _fit(self, key: str, part: str) -> float:
        stems, part = self._stems, part.lower()
        return max([stems[key, part[: len(part) - cut]] / 3.0**cut for cut in range(4)])

    def _attach_loose(self, units: list[Unit], pair: Pair) -> None:
        """Give each stretch of unlinked target words to the neighbour that it most often has."""
        target = pair.target
        ordered = sorted(units, key=lambda unit: unit.places[0])
        for left, right in zip([None, *ordered], [*ordered, None], strict=True):
            first = left.places[-1] + 1 if left else 0
            loose = list(range(first, right.places[0] if right else len(target)))
            if not 0 < len(loose) <= 3:
                continue
            pulls = [
                self._pull(unit, pair, place, step)
                for unit, place, step in ((left, loose[0], -1), (right, loose[-1], 1))
            ]
            if right and pulls[1] >= max(0, pulls[0]):
                right.places[:0] = loose
            elif left and pulls[0] >= 0:
                left.places += loose

    def _pull(self, unit: Unit | None, pair: Pair, place: int, step: int) -> float:
        if unit is None or pair.source[unit.start].protected:
            return -1
        word, neighbour = pair.target[place], pair.target[place + step]
        if word == HYPHEN and step > 0:
            return inf
        return self._beside[neighbour, word, step] / (self.targets[neighbour] + 5)


def _free(
    i: int, step: int, source: Sequence[Word], owners: Sequence[Unit | None]
) -> Iterator[int]:
    while 0 <= i < len(source) and not owners[i] and not source[i].protected:
        yield i
        i += step


def _rank(units: Sequence[Unit]) -> None:
    """A null token stays put if no word crosses it; otherwise it goes with the next word."""
    highest = list(accumulate((u.places[0] if u.places else -1 for u in units), max))
    lowest = following = inf
    for index in reversed(range(len(units))):
        unit = units[index]
        if unit.places:
            unit.rank = following = unit.places[0]
            lowest = min(lowest, following)
        else:
            unit.rank = (lowest if highest[index] < lowest else following) - 0.5

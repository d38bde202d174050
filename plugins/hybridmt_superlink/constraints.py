"""How far the learned conditions and superlinks raise or lower a link in its context.

Both are ratios of probabilities with Witten-Bell smoothing, as natural logs.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from math import exp, log
from pathlib import Path

from hybridmt_superlink.conditions import Surroundings
from hybridmt_superlink.links import FORWARD, Link, Values
from hybridmt_superlink.tables import SortedTable

_SMOOTHING = 2.0


class Constraints:
    """Reads the tables in `folder`, as far as the text asks. `links` gives a token's links."""

    def __init__(self, folder: Path | None, links: Callable[[str], Sequence[Link]]) -> None:
        self._links = links
        self._conditions = SortedTable(folder, "conditions")
        self._superlinks = SortedTable(folder, "superlinks")
        self._shifts = lru_cache(1 << 16)(self._read_shifts)
        self._affinities = lru_cache(1 << 14)(self._read_affinities)
        self._usual = lru_cache(1 << 10)(self._read_usual)

    def features(
        self, key: str, around: Surroundings, start: int, stop: int, ambiguous: bool
    ) -> list[Values]:
        """For each link of the span that `key` names, its conditions' and superlinks' values."""
        links, conditions = self._links(key), around.conditions(start, stop)
        if ambiguous:
            columns = [self._shifts(key, condition) for condition in conditions]
        else:
            columns = [[0.0] * len(links)] * len(conditions)
        tags = [link.supertag.name for link in links]
        for supertag in around.supertags(start, stop, conditions):
            columns.append(list(map(self._affinities(*supertag).__getitem__, tags)))
        return list(zip(*columns, strict=True))

    def _read_shifts(self, key: str, condition: str) -> Sequence[float]:
        """log p(link | word, condition) / p(link | word)."""
        links, counts = self._links(key), _counts(self._conditions.rows(key, condition))
        if not counts:
            return [0.0] * len(links)
        room = _SMOOTHING * len(counts)
        rest = log(room / (sum(counts.values()) + room))
        return [
            rest + log(1 + counts[link.token] / (room * exp(link.values[FORWARD])))
            if link.token in counts
            else rest
            for link in links
        ]

    def _read_usual(self, inherent: str) -> Mapping[str, int]:
        return _counts(self._superlinks.rows(inherent, "*"))

    def _read_affinities(self, inherent: str, positional: str) -> "_Affinities":
        counts = _counts(self._superlinks.rows(inherent, positional))
        return _Affinities(counts, self._usual(inherent))


class _Affinities(dict[str, float]):
    """For a target supertag, log p(it | source supertag) / p(it | the source's inherent tags)."""

    def __init__(self, counts: Mapping[str, int], usual: Mapping[str, int]) -> None:
        super().__init__()
        self._counts, self._usual = counts, usual
        room = _SMOOTHING * len(counts) or 1
        self._rest = log(room / (sum(counts.values()) + room))
        self._scale = sum(usual.values()) / room

    def __missing__(self, tag: str) -> float:
        count = self._counts.get(tag)
        self[tag] = self._rest + (log(1 + self._scale * count / self._usual[tag]) if count else 0)
        return self[tag]


def _counts(rows: Sequence[str]) -> dict[str, int]:
    fields = rows[0].split() if rows else []
    return dict(zip(fields[::2], map(int, fields[1::2]), strict=True))

"""Projects nested spans of a source onto its translation, by the word links between them."""

import re
from collections.abc import Sequence

from rapidfuzz import fuzz

from hybridmt.formats.safe import PLACEHOLDER
from hybridmt.results import Link

Span = tuple[int, int]

_UNITS = re.compile(rf"{PLACEHOLDER.pattern}|[\u3040-\u30ff\u3400-\u9fff]|\w+|\S")
_LIKENESS = 65
_GAP = -0.01  # An unlinked word may lie between a span's words, but does not extend it.


def place(
    spans: Sequence[tuple[Span, int | None]], source: str, target: str, links: Sequence[Link]
) -> list[Span]:
    """The target span for each source span and the index of its parent, which comes before it.

    A span takes the run of words with the most links from inside it and the fewest from outside.
    It lies within its parent and apart from its siblings; with no room left it is empty. The time
    is the number of spans times that of words and links.
    """
    units = _units(target, links) if spans else []
    placed: list[Span] = []
    taken: dict[int | None, set[Span]] = {}
    for span, parent in spans:
        outer = spans[parent][0] if parent is not None else (0, len(source))
        low, high = placed[parent] if parent is not None else (0, len(target))
        siblings = taken.setdefault(parent, set())
        room = [unit for unit in units if low <= unit[0] and unit[1] <= high]
        expected = _expected(span, outer, (low, high))
        if not source[span[0] : span[1]].strip():
            found = None
        elif not (source[outer[0] : span[0]] + source[span[1] : outer[1]]).strip() and not siblings:
            found = (room[0][0], room[-1][1]) if room else None
        else:
            gains = _gains(span, room, links) or [_overlap(unit, expected) for unit in room]
            found = _best_run(room, gains, siblings, expected[0])
        start, end = found or (high, high)
        siblings.update(unit for unit in room if start <= unit[0] < end)
        placed.append((start, end))
    return placed


def links_by_likeness(span: Span, source_length: int, phrase: str, target: str) -> list[Link]:
    """Links from a span to the words that are most like `phrase`, its translation on its own."""
    units = [match.span() for match in _UNITS.finditer(target)]
    size, expected = len(_UNITS.findall(phrase)), span[0] * len(target) / source_length
    runs = [
        units[first : first + length]
        for length in range(max(1, size - 1), size + 2)
        for first in range(len(units) - length + 1)
    ]

    def merit(run: list[Span]) -> tuple[float, float]:
        text = target[run[0][0] : run[-1][1]]
        return fuzz.ratio(phrase.strip().lower(), text.lower()), -abs(run[0][0] - expected)

    best = max(runs, key=merit, default=None)
    return [Link(*span, *unit) for unit in best] if best and merit(best)[0] >= _LIKENESS else []


def _units(target: str, links: Sequence[Link]) -> list[Span]:
    """The pieces that a code may not cut: words, placeholders and whatever one link covers."""
    units: list[Span] = []
    for start, end in sorted(
        [*(m.span() for m in _UNITS.finditer(target)), *(k[2:] for k in links)]
    ):
        if units and start < units[-1][1]:
            units[-1] = (units[-1][0], max(end, units[-1][1]))
        elif start < end:
            units.append((start, end))
    return units


def _gains(span: Span, units: Sequence[Span], links: Sequence[Link]) -> list[float] | None:
    """What each unit adds to the span; None if no link leads from the span to any."""
    unit_at = {offset: i for i, unit in enumerate(units) for offset in range(*unit)}
    inside, partly, outside = set[int](), set[int](), set[int]()
    for start, end, target, _ in links:
        if target in unit_at:
            overlaps = start < span[1] and span[0] < end
            within = span[0] <= start and end <= span[1]
            (inside if within else partly if overlaps else outside).add(unit_at[target])
    if not (inside := inside or partly):
        return None
    return [
        (0.5 if i in outside else 1) if i in inside else -0.9 if i in outside else _GAP
        for i in range(len(units))
    ]


def _expected(span: Span, outer: Span, room: Span) -> tuple[float, float]:
    """Where the span would be if the translation kept the source's order and proportions."""
    scale = (room[1] - room[0]) / max(1, outer[1] - outer[0])
    return room[0] + (span[0] - outer[0]) * scale, room[0] + (span[1] - outer[0]) * scale


def _overlap(unit: Span, expected: tuple[float, float]) -> float:
    shared = min(unit[1], expected[1]) - max(unit[0], expected[0])
    return shared - (unit[1] - unit[0]) / 2


def _best_run(
    units: Sequence[Span], gains: Sequence[float], taken: set[Span], expected: float
) -> Span | None:
    """Kadane's maximum subarray over the free units; of equal runs, the nearest to `expected`."""
    runs, start, total = [], 0, 0.0
    for unit, gain in zip(units, gains, strict=True):
        if unit in taken:
            total = 0.0
            continue
        start, total = (start, total + gain) if total > 0 else (unit[0], gain)
        runs.append((round(total, 6), -abs(start - expected), start, unit[1]))
    return max(runs)[2:] if runs else None

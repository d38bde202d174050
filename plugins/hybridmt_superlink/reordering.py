"""Learned word order rules: a sequence of tags in which two blocks change places.

Each is the operation BEFORE on the second block's head, with the rest moving along. A rule is
counted in every view of the tokens, from the words themselves to their categories.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from math import log
from typing import NamedTuple

from hybridmt import Words
from hybridmt_superlink.tagging import Word
from hybridmt_superlink.units import Unit

_LONGEST = 7
_RAREST = 0.03
_UNLIKELY = 0.02
_MOST_SWAPS = 0.5  # for each token of the sentence
# A view's name, the index of its tags in `_views`, and how many tokens of context it sees.
_VIEWS = (("word", 0, 0), ("class", 1, 0), ("category", 2, 0), ("context", 2, 1), ("mixed", 3, 0))


class Swap(NamedTuple):
    """`tokens[middle:stop]` go before `tokens[start:middle]`."""

    start: int
    middle: int
    stop: int


def _views(words: Sequence[Word]) -> list[Words]:
    views = (
        [word.key for word in words],
        [word.induced for word in words],
        [word.category for word in words],
        [word.key if word.closed else word.induced for word in words],
    )
    return [("^", *view, "$") for view in views]


def swaps(units: Sequence[Unit]) -> Iterator[Swap]:
    """The pairs of adjacent blocks that the translation has the other way round."""
    linked = [unit for unit in units if unit.places]
    order = {rank: number for number, rank in enumerate(sorted(unit.rank for unit in linked))}
    ranks = [order[unit.rank] for unit in linked]
    for k in (k for k in range(1, len(ranks)) if ranks[k - 1] > ranks[k]):
        for p in range(k - 1, max(-1, k - _LONGEST), -1):
            left = ranks[p:k]
            stop = k + min(left) - min(ranks[k:])
            wanted = list(range(min(ranks[k:]), min(left)))
            if max(left) - min(left) == k - p - 1 and wanted and sorted(ranks[k:stop]) == wanted:
                if linked[stop - 1].stop - linked[p].start <= _LONGEST:
                    yield Swap(linked[p].start, linked[k - 1].stop, linked[stop - 1].stop)
                break


def learn(sentences: Sequence[Sequence[Word]], found: Sequence[Sequence[Swap]]) -> list[list[str]]:
    """Rows of view, tags, size of the first block, times swapped and times seen."""
    hits = Counter[tuple[str, Words, int]]()
    for words, sentence_swaps in zip(sentences, found, strict=True):
        views = _views(words) if sentence_swaps else []
        for start, middle, stop in sentence_swaps:
            for name, view, margin in _VIEWS:
                hits[name, views[view][start + 1 - margin : stop + 1 + margin], middle - start] += 1
    rules = Rules(
        [n, " ".join(t), str(size), str(c), "1"] for (n, t, size), c in hits.items() if c > 1
    )
    seen = Counter(match[:2] for words in sentences for match in rules.matches(words))
    return [
        [name, " ".join(tags), str(size), str(count), str(seen[name, tags])]
        for (name, tags, size), count in hits.most_common()
        if count > 1 and count >= _RAREST * seen[name, tags]
    ]


class Rules:
    """Finds the swaps that the learned rules suggest, in O(tokens * longest rule)."""

    def __init__(self, rows: Iterable[Sequence[str]]) -> None:
        self._rules: dict[str, dict[Words, list[tuple[int, float]]]] = {n: {} for n, _, _ in _VIEWS}
        for name, text, size, count, seen in rows:
            tags, table = tuple(text.split()), self._rules[name]
            for length in range(2, len(tags) + 1):  # A prefix without rules lets a match go on.
                table.setdefault(tags[:length], [])
            table[tags].append((int(size), (int(count) - 0.5) / (int(seen) + 1)))

    def matches(self, words: Sequence[Word]) -> Iterator[tuple[str, Words, int, int]]:
        """Each view and sequence of tags that has a rule, with the span that it covers."""
        views = _views(words)
        for name, view, margin in _VIEWS:
            tags, table = views[view], self._rules[name]
            for first in range(1 - margin, len(words)):
                last = first + 2
                while last <= len(tags) and (rules := table.get(tags[first:last])) is not None:
                    if rules:
                        yield name, tags[first:last], first - 1 + margin, last - 1 - margin
                    last += 1

    def suggest(self, words: Sequence[Word]) -> list[tuple[Swap, float]]:
        """The likeliest swaps, each with the log of its mean probability over the views."""
        chances: dict[Swap, float] = {}
        for name, tags, start, stop in self.matches(words):
            for size, chance in self._rules[name][tags]:
                if start >= 0 and start + size < stop <= len(words):
                    swap = Swap(start, start + size, stop)
                    chances[swap] = chances.get(swap, 0) + chance / len(_VIEWS)
        best = sorted(chances.items(), key=lambda item: -item[1])
        return [
            (swap, log(chance))
            for swap, chance in best[: int(_MOST_SWAPS * len(words)) + 1]
            if chance >= _UNLIKELY
        ]

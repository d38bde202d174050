"""Filters the corpus's phrase pairs by the rules' tag patterns: Skadiņš (2011), section 4.4.3.

Time is O(words × rules), and each distinct phrase pair is analysed once.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from hybridmt import Alignment, Words, progress
from hybridmt.corpus import Bitext
from hybridmt.files import read_table, write_table
from hybridmt_terms.inflection import Inflector
from hybridmt_terms.lexicon import FORMAT, Entry, write_entries
from hybridmt_terms.matching import Match, Matcher
from hybridmt_terms.rules import Features, Grammar, Rule

_KIND, _FILE = "expression-cells", "cells.tsv"
Usage = dict[tuple[str, str], float]
"""How often the target head is in a cell, by the source head's ending and the cell's name."""


class PhrasePair(NamedTuple):
    """`links` count from the start of both phrases."""

    source: Words
    target: Words
    links: Alignment


def phrase_pairs(
    source: Words, target: Words, links: Alignment, sizes: Collection[tuple[int, int]]
) -> Iterator[PhrasePair]:
    """The pairs of these sizes that no link leaves, and whose target starts and ends on a link."""
    longest = max((length for length, _ in sizes), default=0)
    rows: list[list[int]] = [[] for _ in source]
    for i, j in links:
        rows[i].append(j)
    for start in range(len(source)):
        inside: list[tuple[int, int]] = []
        low, high = len(target), -1
        for stop in range(start + 1, min(len(source), start + longest) + 1):
            for j in rows[stop - 1]:
                inside.append((stop - 1 - start, j))
                low, high = min(low, j), max(high, j)
            if (stop - start, high + 1 - low) in sizes and len(inside) == sum(
                low <= j <= high for _, j in links
            ):
                shifted = tuple((i, j - low) for i, j in inside)
                yield PhrasePair(source[start:stop], target[low : high + 1], shifted)


class Miner:
    """A phrase pair goes to the first rule that fits its words and its links."""

    def __init__(
        self, grammar: Grammar, source: Matcher, target: Matcher, inflector: Inflector
    ) -> None:
        self._source, self._target, self._inflector = source, target, inflector
        self._rules: dict[tuple[int, int], list[Rule]] = {}
        for rule in grammar.rules.values():
            self._rules.setdefault((len(rule.source), len(rule.target)), []).append(rule)

    def mine(self, corpus: Bitext, folder: Path) -> None:
        """Store the entries, most frequent first, and the usage of the cells."""
        pairs = Counter[PhrasePair]()
        for sides in zip(corpus.source, corpus.target, corpus.alignments, strict=True):
            pairs.update(phrase_pairs(*sides, self._rules))
        forms: dict[tuple[str, str, str], Counter[tuple[bool, Words, Words]]] = {}
        sources: dict[str, set[Words]] = {}
        usage: Usage = {}
        for pair, count in progress.track(pairs.items()):
            if found := self._classify(pair):
                rule, source, targets = found
                seen = forms.setdefault((rule.name, source.key, targets[0].key), Counter())
                seen[not source.ending, pair.source, pair.target] += count
                sources.setdefault(source.key, set()).add(pair.source)
                self._count_cells(source, targets, usage)
        totals = _occurrences(corpus.source, {s for group in sources.values() for s in group})
        entries = []
        for (name, key, _), seen in forms.items():
            _, words, translation = max(seen, key=lambda form: (form[0], seen[form]))
            total = sum(totals[words] for words in sources[key])
            texts = " ".join(words), " ".join(translation)
            entries.append(Entry(*texts, name, key, seen.total(), total))
        write_entries(folder, sorted(entries, key=lambda entry: (-entry.seen, entry)))
        rows = ([*place, f"{count:.2f}"] for place, count in sorted(usage.items()))
        write_table(folder / _FILE, _KIND, FORMAT, rows)

    def _classify(self, pair: PhrasePair) -> tuple[Rule, Match, list[Match]] | None:
        for rule in self._rules[len(pair.source), len(pair.target)]:
            if (
                _is_linked(rule, pair.links)
                and (targets := list(self._target.matches(rule.target, pair.target)))
                and (source := self._source.first(rule.source, pair.source))
            ):
                return rule, source, targets
        return None

    def _count_cells(self, source: Match, targets: Sequence[Match], usage: Usage) -> None:
        """An ambiguous form is shared among its cells."""
        heads = [set(match.head.features) for match in targets if match.head]
        cells = [c for c in self._inflector.cells(targets[0]) if any(h >= set(c) for h in heads)]
        for cell in cells:
            place = source.ending, cell_name(cell)
            usage[place] = usage.get(place, 0) + 1 / len(cells)


def cell_name(cell: Features) -> str:
    """Features as CoNLL-U writes them."""
    return "|".join(map("=".join, cell))


def read_usage(folder: Path) -> Usage:
    """What `Miner.mine` counted."""
    rows = read_table(folder / _FILE, _KIND, FORMAT)
    return {(ending, cell): float(count) for _, (ending, cell, count) in rows}


def _is_linked(rule: Rule, links: Alignment) -> bool:
    """Each tag stands for a linked word, and each number for a link between its two words."""
    numbers = {rule.source[i].link for i, j in links if rule.source[i].link == rule.target[j].link}
    return all(
        element.link in numbers if element.link else any(link[side] == place for link in links)
        for side, pattern in enumerate((rule.source, rule.target))
        for place, element in enumerate(pattern)
        if element.pos
    )


def _occurrences(sentences: Sequence[Words], phrases: Collection[Words]) -> Counter[Words]:
    lengths = {len(phrase) for phrase in phrases}
    spans = (s[i : i + n] for s in sentences for n in lengths for i in range(len(s) - n + 1))
    return Counter(span for span in spans if span in phrases)

"""Counted rules under a tree of their inputs' prefixes, mapped from a file that processes share."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Self

from hybridmt.files import map_file
from hybridmt_assembler.native import _chart
from hybridmt_assembler.rules import ANY, Row, Rule

_ALL = 1 << 32

Entry = tuple[str, str, int, float, float, int]
"""A `Row` without its input, and then how often its body was seen with any input."""

SourceWord = tuple[int, int, str]
"""The chart positions where a word starts and stops, and its symbol."""


def write_index(path: Path, rules: Iterable[Row]) -> None:
    """Create an index of distinct rules. Those with the same input come one after another."""
    with path.open("wb") as file:
        _chart.write_index(rules, file.write)


class RuleIndex:
    """A look-up takes time linear in the input's length, whatever the number of rules."""

    def __init__(self, image: memoryview) -> None:
        self._native = _chart.RuleIndex(image)
        self.entries = self._native.entries
        """Up to so many rules with exactly this input, the commonest first."""
        self.count = self._native.count
        """How often rules with this input were seen."""

    @classmethod
    def load(cls, path: Path) -> Self:
        """What `write_index` wrote."""
        return map_file(path, cls)

    @classmethod
    def of_inputs(cls, inputs: Iterable[str]) -> Self:
        """An index in memory that serves only to `match`."""
        pieces: list[bytes] = []
        _chart.write_index((Rule(symbols, "", ANY) for symbols in sorted(inputs)), pieces.append)
        return cls(memoryview(b"".join(pieces)))

    def rules(self, symbols: str) -> list[Rule]:
        """All rules with exactly this input, the commonest first."""
        return [Rule(symbols, *entry[:5]) for entry in self.entries(symbols, _ALL)]

    def match(
        self, words: Sequence[SourceWord], limit: int, dense_limit: int, lower: bool = False
    ) -> dict[str, list[int]]:
        """The inputs of two or more symbols that fit, each with its places as a `Match` has them.

        An input with slots spans up to `limit` positions, and its third and later slots end within
        `dense_limit`. With `lower`, words are looked up in lower case but keep their spelling.
        """
        rows = [(start, stop, word, word.lower() if lower else word) for start, stop, word in words]
        return dict(self._native.match(rows, limit, dense_limit))

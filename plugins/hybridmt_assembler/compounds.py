"""Splits compounds into known words by their mean count (Koehn and Knight 2003)."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from math import prod

from hybridmt import Words
from hybridmt_assembler.options import Compounds
from hybridmt_assembler.rules import ANY, Scored

_SHORTEST, _LONGEST_WORD, _MOST_PARTS = 3, 50, 3
_FURTHER_PART = 0.3  # what a third part costs


class Splitter:
    """`familiarity` says how well a word is known; 0 is not at all."""

    def __init__(self, options: Compounds, familiarity: Callable[[str], int]) -> None:
        self._options = options
        self._familiarity = lru_cache(1 << 15)(familiarity)

    def split(self, word: str) -> Words:
        """The likeliest parts, each with the compound's capital; none if it is no compound."""
        if not word.isalpha() or len(word) > _LONGEST_WORD:
            return ()
        splits = [parts for parts in self._splits(word, _MOST_PARTS) if len(parts) > 1]
        return max(splits, key=self._merit, default=())

    def _splits(self, word: str, most: int) -> Iterator[Words]:
        if self._familiarity(word):
            yield (word,)
        for cut in range(_SHORTEST, len(word) - _SHORTEST + 1) if most > 1 else ():
            rest = word[cut:].capitalize() if word[0].isupper() else word[cut:]
            if modifier := self._modifier(word[:cut]):
                yield from ((modifier, *parts) for parts in self._splits(rest, most - 1))

    def _modifier(self, stem: str) -> str | None:
        links, endings = self._options.links, self._options.endings
        words = [stem.removesuffix(link) for link in links if stem.endswith(link)]
        words = [w for w in (*words, stem) if len(w) >= _SHORTEST] + [stem + e for e in endings]
        best = max(words, key=self._familiarity)
        return best if self._familiarity(best) else None

    def _merit(self, parts: Words) -> float:
        """Short parts turn up by chance, so one of under five letters counts for less."""
        counts = [self._familiarity(part) / 4 ** max(0, 5 - len(part)) for part in parts]
        return float(prod(counts) ** (1 / len(parts)) * _FURTHER_PART ** len(parts))


def compound_rules(options: Compounds, governed: str) -> list[Scored]:
    """The modifier follows its head in a case of its own, or becomes an adjective."""
    noun = f"{ANY}({governed}={options.case})" if governed and options.case else ANY
    shapes = [("[2] [1]", noun, False), ("[2] [1]", "ADJ*", True), ("[1] [2]", "ADJ*", True)]
    return [
        Scored(body, f"NP {label} {ANY}*", {"compounds": 1}, "compound", strict)
        for body, label, strict in shapes
    ]

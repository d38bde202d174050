"""The first phase: rewrite rules that join and split the pipeline's tokens (section 2.1)."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from hybridmt import HYPHEN, Token, Words
from hybridmt_superlink.notation import NULL, RuleError, unspell

_PIECES = re.compile(r"[^\W_]+|\S")


class Rewritten(NamedTuple):
    """A token for transfer, and the span of the pipeline's tokens that it stands for."""

    words: Words
    start: int
    stop: int


class Tokeniser:
    """Applies the longest rule at each place, whatever the letter case and spacing."""

    def __init__(self) -> None:
        self._rules: dict[Words, list[Words]] = {}
        self._prefixes: set[Words] = set()

    def read(self, fields: list[str]) -> None:
        """Read a line such as `A B -> A_B`."""
        arrow = fields.index("->") if "->" in fields else 0
        tokens = [unspell(field) for field in fields[arrow + 1 :]]
        if not arrow or not tokens or not all(tokens):
            raise RuleError(f"expected 'TEXT -> TOKEN...'. To drop a word, transfer it to {NULL}.")
        pieces = _pieces(" ".join(fields[:arrow]))
        self._rules[pieces] = tokens
        self._prefixes.update(pieces[:size] for size in range(1, len(pieces) + 1))

    def rewrite(self, tokens: Sequence[Token]) -> list[Rewritten]:
        """The sentence's tokens after rewriting. A protected token stays as it is."""
        result: list[Rewritten] = []
        start = 0
        while start < len(tokens):
            stop, new = self._longest(tokens, start)
            if len(new) == stop - start:
                result += [Rewritten(words, i, i + 1) for i, words in enumerate(new, start)]
            else:
                result += [Rewritten(words, start, stop) for words in new]
            start = stop
        return result

    def _longest(self, tokens: Sequence[Token], start: int) -> tuple[int, list[Words]]:
        best: tuple[int, list[Words]] = start + 1, [(tokens[start].form,)]
        pieces: Words = ()
        for index in range(start, len(tokens)):
            pieces += _pieces(tokens[index].form)
            if tokens[index].protected or pieces not in self._prefixes:
                break
            if pieces in self._rules:
                best = index + 1, self._rules[pieces]
        return best


def _pieces(text: str) -> Words:
    if text.isalpha():
        return (text.lower(),)
    return tuple(_PIECES.findall(text.lower().replace(HYPHEN, "-").replace("’", "'")))

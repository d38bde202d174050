"""Tells from word frequencies whether two columns stand the wrong way round."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from hybridmt import wordlists

_MIN_VOTES = 3
_MAJORITY = 5
_RARE, _UNSEEN = 3.0, 2.0
_MARGIN = 0.87  # on the Zipf scale; a row that is about as likely both ways does not vote


def look_swapped(rows: Iterable[Sequence[str]], languages: tuple[str, str]) -> bool:
    """Whether nearly all rows that tell have the second language first; no for a rare one."""
    first, second = map(_common_words, languages)
    if not first or not second:
        return False

    def leaning(text: str) -> float:
        words = re.findall(r"[^\W\d_]+", text.casefold())
        return sum(first.get(word, _UNSEEN) - second.get(word, _UNSEEN) for word in words)

    votes = [leaning(row[0]) - leaning(row[1]) for row in rows if len(row) > 1]
    right, wrong = sum(v > _MARGIN for v in votes), sum(v < -_MARGIN for v in votes)
    return wrong >= max(_MIN_VOTES, _MAJORITY * right)


@lru_cache(maxsize=2)  # A corpus can be hundreds of files, all of one pair.
def _common_words(language: str) -> Mapping[str, float]:
    return wordlists.frequencies(language, _RARE)

"""Anchors: the brackets, quotation marks, numbers and placeholders of a hypothesis.

A path through a confusion network keeps exactly the anchors of its backbone. So the result is
balanced and complete whenever the backbone is, and `count_flaws` tells which backbones are.
"""

from collections import Counter
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache

from hybridmt.datatypes import Words

_CLOSERS = {
    "(": ")",
    "[": "]",
    "{": "}",
    "（": "）",
    "「": "」",
    "『": "』",
    "【": "】",
    "《": "》",
}
_BRACKETS = frozenset([*_CLOSERS, *_CLOSERS.values()])
QUOTES = frozenset('"„“”«»')
SINGLE_QUOTES = frozenset("'‘’‚")
_MARKS = _BRACKETS | QUOTES | SINGLE_QUOTES | {"#"}
PLACEHOLDER = "⟦"
"""What the word for a mask or a placeholder starts with."""
_SOURCE_VOTE = 0.3  # The source's share in a vote on a number, which a translation may spell out.
_BALANCE_VOTE = 0.6  # A lone bracket, as in `1)` or `:)`, needs four fifths of the hypotheses.


class Kind(IntEnum):
    """Words are aligned with words of their own kind."""

    WORD = 0
    PUNCTUATION = 1
    ANCHOR = 2


@lru_cache(maxsize=1 << 15)
def kind_of(word: str) -> Kind:
    """The kind of a token."""
    if word in _MARKS or word[0] == PLACEHOLDER or word[0].isdecimal():
        return Kind.ANCHOR
    return Kind.WORD if any(map(str.isalnum, word)) else Kind.PUNCTUATION


def count_flaws(
    anchors: Sequence[Words], weights: Sequence[float], source: Words | None
) -> list[int]:
    """For each hypothesis: its unmatched brackets, and lost or extra numbers and placeholders.

    The source decides which placeholders belong. Without it, and on numbers, the hypotheses vote.
    """
    counts = {found: _contents(found) for found in anchors}
    given = None if source is None else _contents([w for w in source if kind_of(w) is Kind.ANCHOR])
    keys = {key for found in (*counts.values(), given or ()) for key in found}
    unmatched = {found: _unmatched(found) for found in counts}
    if source is None:
        allowed = _median(
            [
                (0, sum(weights) * _BALANCE_VOTE),
                *zip(map(unmatched.__getitem__, anchors), weights, strict=True),
            ]
        )
    else:
        allowed = _unmatched(source)
    flaws = {found: max(0, count - allowed) for found, count in unmatched.items()}
    for key in keys:
        votes = [
            (counts[found][key], weight) for found, weight in zip(anchors, weights, strict=True)
        ]
        if given is not None:
            votes.append(
                (given[key], sum(weights) * (2 if key[0] == PLACEHOLDER else _SOURCE_VOTE))
            )
        wanted = _median(votes)
        for found, held in counts.items():
            flaws[found] += abs(held[key] - wanted)
    return [flaws[found] for found in anchors]


def _contents(anchors: Sequence[str]) -> Counter[str]:
    """Placeholders, and numbers without their separators."""
    return Counter(
        word if word[0] == PLACEHOLDER else "".join(filter(str.isdecimal, word))
        for word in anchors
        if word not in _MARKS
    )


def _unmatched(anchors: Words) -> int:
    waiting: list[str] = []
    stray = sum(word in QUOTES for word in anchors) % 2
    for word in anchors:
        if word in _CLOSERS:
            waiting.append(_CLOSERS[word])
        elif waiting and word == waiting[-1]:
            waiting.pop()
        else:
            stray += word in _BRACKETS
    return stray + len(waiting)


def _median(votes: list[tuple[int, float]]) -> int:
    """The weighted median; of two, the one nearer to a single occurrence."""
    rest = sum(weight for _, weight in votes) / 2
    for count, weight in sorted(votes):
        rest -= weight
        if rest < (1e-6 if count else -1e-6):
            return count
    return 0

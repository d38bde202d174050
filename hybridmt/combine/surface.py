"""Splits finished text into words that systems can agree on, and keeps how each was written.

The split is close to that of BLEU. It does without sacremoses, whose import alone takes as long as
combining a thousand lines.
"""

import re
from functools import cache, lru_cache
from typing import NamedTuple

import regex

from hybridmt.combine.anchors import PLACEHOLDER, QUOTES, SINGLE_QUOTES
from hybridmt.datatypes import Words
from hybridmt.languages import UNSPACED, by_character
from hybridmt.text.protect import protected_spans

_NUMBER = r"(?:\d{1,3}(?:[ \u00a0\u202f]\d{3})+(?!\d)|\d+)(?:[.,:]\d+)*"
_MAY_HOLD_PLACEHOLDER = re.compile(
    r"[%{<@/\\&_$#`\[|^*⟦\u2300-\u2bff\ufe0f\U0001f000-\U0001faff]|--|www\.|mailto:"
)
VARIANTS = str.maketrans(
    dict.fromkeys(QUOTES, '"')
    | dict.fromkeys([*SINGLE_QUOTES, "ʼ"], "'")
    | dict.fromkeys("–—", "-")
)


class Written(NamedTuple):
    """A line's `words`, folded. Its `pieces` are those words as written, each after its space."""

    text: str
    words: Words
    pieces: list[str]


def read(text: str, language: str) -> Written:
    """Split a line. A placeholder, tag or address is one word."""
    split = _splitter(language).findall
    words: list[str] = []
    pieces: list[str] = []
    done = 0
    for start, end, masked in protected_spans(text) if _MAY_HOLD_PLACEHOLDER.search(text) else ():
        if masked:
            before = text[done:start].rstrip()
            plain = split(before)
            words += [*map(fold, plain), PLACEHOLDER + "".join(text[start:end].split())]
            pieces += [*plain, text[done + len(before) : end]]
            done = end
    plain = split(text[done:].rstrip())
    return Written(text, (*words, *map(fold, plain)), pieces + plain)


@lru_cache(maxsize=1 << 15)
def fold(piece: str) -> str:
    """A word without its case, and with one form of each quotation mark, dash and ellipsis."""
    return "".join(piece.split()).lower().translate(VARIANTS).replace("...", "…") or "\0"


@cache
def _splitter(language: str) -> regex.Pattern[str]:
    letter = rf"[\w--[{UNSPACED}]]" if by_character(language) else r"\w"
    word = rf"{letter}++(?:[-'’ʼ]{letter}++)*+"
    return regex.compile(rf"(?V1)[\s\x1c-\x1f]*+(?:(?!\d){word}|{_NUMBER}{letter}*|\.\.\.|\X)")

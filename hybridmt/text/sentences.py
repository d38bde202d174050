"""Finds the sentences within a line."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import cache
from itertools import pairwise

import regex

from hybridmt.languages import base_language
from hybridmt.text.protect import protected_spans
from hybridmt.text.tokens import moses_tokeniser

MAX_WORDS = 120
"""A longer sentence is translated in pieces, cut after punctuation where it has any."""

_HARD = r"[\p{Cc}\u2028\u2029]"
_BREAKS = regex.compile(
    rf"""(?P<hard>{_HARD}) | (?<=[。！？]) (?![。！？」』”）])
    | (?<=[.!?…]["'“”’»«)\]]{{0,3}}) \s++ (?=["'„“‘«»(\[¿¡]{{0,3}}\p{{Lu}})""",
    regex.VERBOSE,
)
_HARD_BREAKS = regex.compile(rf"(?P<hard>{_HARD})")
_LAST_WORD = regex.compile(r"(?r)([\w.%$)]{1,40})\.$")
_TRIMMED = regex.compile(r"[^\s\p{Cc}](?:.*[^\s\p{Cc}])?", regex.DOTALL)
_WORDS = regex.compile(r"[\p{L}\p{M}\p{N}]+|\S")


def split_sentences(line: str, language: str, at_stops: bool = True) -> list[tuple[int, int]]:
    """The start and end of each sentence. What lies between them is white space or controls.

    Tabs and line separators always end a sentence; full stops do so only with `at_stops`.
    """
    cuts = [
        match.start()
        for match in (_BREAKS if at_stops else _HARD_BREAKS).finditer(line)
        if match["hard"] or not _is_abbreviation(line, match.start(), base_language(language))
    ]
    if not cuts and len(line) <= MAX_WORDS:
        return trimmed(line, 0, len(line))
    spans = list(protected_spans(line))
    starts = [span.start for span in spans]

    def free(cut: int) -> bool:
        index = bisect_right(starts, cut - 1) - 1
        return index < 0 or spans[index].end <= cut

    sentences = []
    for start, end in pairwise([0, *filter(free, cuts), len(line)]):
        for piece in pairwise([start, *filter(free, _length_cuts(line, start, end)), end]):
            sentences += trimmed(line, *piece)
    return sentences


def trimmed(line: str, start: int, end: int) -> list[tuple[int, int]]:
    """The span without the white space around it; none if nothing else is there."""
    match = _TRIMMED.search(line, start, end)
    return [match.span()] if match else []


def _is_abbreviation(line: str, end: int, language: str) -> bool:
    match = _LAST_WORD.search(line, max(0, end - 41), end)
    if match is None or match[1].endswith("."):
        return False
    word = match[1]
    if word.isdecimal():  # an ordinal before a noun, as in German "3. Seite", or a list's number
        return len(word) <= 2 and (language == "de" or not line[: match.start()].strip())
    if len(word) == 1 or ("." in word and all(len(part) <= 2 for part in word.split("."))):
        return True
    return len(word) <= 6 and word in _prefixes(language)


@cache
def _prefixes(language: str) -> frozenset[str]:
    return frozenset(moses_tokeniser(language).NONBREAKING_PREFIXES)


def _length_cuts(line: str, start: int, end: int) -> Iterator[int]:
    if end - start <= MAX_WORDS:
        return
    ends = [word.end() for word in _WORDS.finditer(line, start, end)]
    first = 0
    while len(ends) - first > MAX_WORDS:
        window = range(first + MAX_WORDS // 3, first + MAX_WORDS)
        spaced = [index for index in window if line[ends[index]].isspace()] or list(window)
        last = max(spaced, key=lambda index: (line[ends[index] - 1] in ",;:.", index))
        yield ends[last]
        first = last + 1

"""Finds the spans that must reach the output unchanged: placeholders, addresses, code, numbers."""

from collections.abc import Iterator
from typing import NamedTuple

import regex

from hybridmt.languages import UNSPACED

# Every repetition is bounded or cannot restart inside itself, so a scan is linear in the line.
_MASKED = (
    r"\b(?:(?:https?|ftps?|file|ssh)://|mailto:|www\.)"
    r"(?:\([^\s()<>]{0,200}\)|[^\s()<>\"“”„«»]){1,2000}(?<![.,;:!?'’\]…])",
    r"(?<![\w.+-])[\w.+-]{1,64}@[\w-]{1,63}(?:\.[\w-]{1,63}){1,8}",
    r"\{\{[^{}]{0,200}\}\}|\{%.{0,200}?%\}|[$%#]?\{[^\s{}]{0,200}\}|\$\(\w{1,60}\)|\$[A-Za-z_]\w*\$?",
    r"%[A-Z][A-Z_\d]{2,60}%?|%L?\d{1,2}(?![\d$.a-zA-Z])|%%",
    # A percent sign between a number and a word, as in "5%ní", is text.
    r"(?!(?<=\d)%\p{L}\p{L})%(?:\(\w{1,60}\)|\d{1,2}\$)?[-+#0']{0,3}(?:\d{1,3}|\*)?"
    r"(?:\.(?:\d{1,3}|\*))?(?:hh|ll|[hlLzjt](?=[diouxXf]))?[a-zA-Z@]|%\d{1,2}",
    r"\[X\d{1,9}X\]|⟦\d{1,9}⟧|\[\w?\]",
    r"&lt;/?[A-Za-z][\w:-]{0,60}\s*/?&gt;",
    r"&(?:[A-Za-z]{2,30}\d{0,2}|#\d{1,7}|#[xX][\da-fA-F]{1,6});",
    r"</?[A-Za-z][\w:-]{0,60}(?:\s+[\w:-]{1,60}\s*=[^<>]{0,1000})?\s*/?>",
    r"`[^`]{1,200}`|\\[nrt](?!\p{Ll})",
    r"(?<![\w/)])(?:~|\.{1,2})?(?:/[\w.-]{1,100}){2,30}/?(?<!\.)|(?<!\S)--[a-z][\w-]*",
    r"(?<![\w|^*\\$])(?:\^\w+\$?|\w+(?:[|^*\\]{1,2}\w+)+|[^\W_]+(?:_+[^\W_]+)+)|(?<!\w)#\d\w*",
    r"(?=\p{Emoji_Presentation}|\p{Extended_Pictographic}\uFE0F)\X",
)
_NUMBER = (
    r"(?<![\w])(?:\d{1,3}(?:[ \u00a0\u202f]\d{3}){1,6}(?!\d)|\d++)(?:[.,:]\d++)*+"
    rf"(?![\w--[{UNSPACED}]])"
)
_SPANS = regex.compile(f"(?V1)(?P<mask>{'|'.join(_MASKED)})|{_NUMBER}")
_ONLY_WORDS = regex.compile(r"[\p{L} ,!?„“”\"'’()]*[.:…]*").fullmatch


class Span(NamedTuple):
    """A number stays visible to the engines; any other span is `masked`."""

    start: int
    end: int
    masked: bool


def protected_spans(text: str) -> Iterator[Span]:
    """The protected spans of `text`, left to right, without overlap."""
    if not _ONLY_WORDS(text):
        for match in _SPANS.finditer(text):
            yield Span(*match.span(), match["mask"] is not None)

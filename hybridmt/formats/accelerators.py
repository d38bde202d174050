"""Keyboard accelerators, as in `&Open`, `E_xit` and `~Save`: off before translation, on after."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from hybridmt.formats.base import Translate
from hybridmt.formats.inline import Code, Segment, translate_segments
from hybridmt.formats.safe import PLACEHOLDER
from hybridmt.text.protect import protected_spans

_MARKERS = "&_~"
_LABEL_WORDS = 12
_NOT_TEXT = re.compile(rf"{PLACEHOLDER.pattern}|&&|&#?\w+;|<[^<>]*>|\S*(?:://|@|=)\S*|`[^`]*`")
_MARK = re.compile(r"([^\W_]*)([&_~])([^\W_]+)")


class Accelerator(NamedTuple):
    """The marker and the letter after it."""

    marker: str
    letter: str


def translate_messages(
    segments: Sequence[Segment], translate: Translate, marker: str | None = None
) -> list[Segment]:
    """As `translate_segments`, and a message with one accelerator keeps exactly one.

    Without a `marker`, each message's own is recognised.
    """
    texts = (item for segment in segments for item in segment if isinstance(item, str))
    usual = {m[2] for text in texts for m in _marks(text) if not m[1] and m[3][0].isupper()}
    stripped = [_remove(segment, marker, usual) for segment in segments]
    translated = translate_segments([bare for bare, _ in stripped], translate)
    return [
        segment if result is bare else _restore(result, accelerator) if accelerator else result
        for segment, (bare, accelerator), result in zip(segments, stripped, translated, strict=True)
    ]


def _blanked(text: str) -> str:
    return _NOT_TEXT.sub(lambda found: "\0" * len(found[0]), text)


def _marks(text: str) -> list[re.Match[str]]:
    """The words with one marker before a letter."""
    if not any(marker in text for marker in _MARKERS) or len(text) > 500:
        return []
    words = re.finditer(r"[\w&~]+", _blanked(text))
    found = (_MARK.fullmatch(word.string, *word.span()) for word in words)
    return [mark for mark in found if mark and mark[3][0].isalpha()]


def _is_accelerator(mark: re.Match[str], usual: set[str]) -> bool:
    """Unlike `R&D`, `user_name` or `_id` in a sentence."""
    head, marker, tail = mark.groups()
    words = mark.string.split()
    label = len(words) <= _LABEL_WORDS and mark.string.lstrip("\0 &_~")[:1].isupper()
    if not head:
        return marker == "&" or tail[0].isupper() or (label and (marker in usual or len(words) < 5))
    if not tail.islower():
        return marker != "&" and marker in usual and label and len(head + tail) <= 4
    short = min(len(head), len(tail)) <= 2
    return marker == "&" or (label and (head.istitle() or (marker in usual and short)))


def _remove(
    segment: Segment, marker: str | None, usual: set[str]
) -> tuple[Segment, Accelerator | None]:
    found = [
        (index, mark)
        for index, item in enumerate(segment)
        if isinstance(item, str)
        for mark in _marks(item)
        if (mark[2] == marker if marker else _is_accelerator(mark, usual))
    ]
    if len(found) != 1:
        return segment, None
    index, mark = found[0]
    text = str(segment[index])
    bare = text[: mark.start(2)] + text[mark.end(2) :]
    return [*segment[:index], bare, *segment[index + 1 :]], Accelerator(mark[2], mark[3][0])


def _restore(segment: Segment, accelerator: Accelerator) -> Segment:
    """Before the same letter, best at a word's start; failing that, before the first letter."""
    places = []
    for index, item in enumerate(segment):
        if isinstance(item, Code):
            continue
        hidden = {i for span in protected_spans(item) for i in range(span.start, span.end)}
        for letter in re.finditer(r"[^\W\d_\u2e80-\ud7ff]", _blanked(item)):
            offset = letter.start()
            if offset not in hidden:
                other = letter[0].lower() != accelerator.letter.lower()
                inner = item[:offset][-1:].isalpha()
                places.append((other, not letter[0].isascii(), inner, index, offset))
    if not places:  # Chinese, Japanese and Korean labels name the key in brackets.
        return [*segment, f"({accelerator.marker}{accelerator.letter.upper()})"]
    *_, index, offset = min(places)
    text = str(segment[index])
    marked = text[:offset] + accelerator.marker + text[offset:]
    return [*segment[:index], marked, *segment[index + 1 :]]

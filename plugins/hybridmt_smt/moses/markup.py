"""Moses's XML markup: `<n translation="a||b" prob="0.9||0.1">words</n>` and `<wall/>`."""

import re
from math import log
from typing import NamedTuple

_TAG = re.compile(r"""<(/?)([^\s<>/]+)((?:[^<>"]|"[^"]*")*?)(/?)>""")
_ATTRIBUTE = re.compile(r'([\w-]+)="([^"]*)"')
_UNSUPPORTED = ("zone", "ne", "update", "weight-overwrite", "coord")
_WORD = re.compile(r"[^ \t]+")
split = _WORD.findall
"""The words of a text. As in Moses, only spaces and tabs part them."""


class Forced(NamedTuple):
    """A translation that markup gives for `words[start:stop]`; `score` is a natural log."""

    start: int
    stop: int
    words: list[str]
    score: float


class Marked(NamedTuple):
    """A line without its tags. A wall stands after each word in `walls`."""

    words: list[str]
    forced: list[Forced]
    walls: list[int]


def read_markup(line: str) -> Marked:
    """Raises `ValueError` with cause and remedy."""
    marked = Marked([], [], [])
    opened: list[tuple[str, int, str]] = []
    done = 0
    for tag in _TAG.finditer(line):
        marked.words.extend(split(line[done : tag.start()]))
        done = tag.end()
        closing, name, attributes, unary = tag.groups()
        if not closing:
            opened.append((name, len(marked.words), attributes))
        if closing or unary:
            if not opened or opened[-1][0] != name:
                raise ValueError(f"</{name}> closes no tag. Correct it, or write < as &lt;.")
            _apply(*opened.pop(), marked)
    if opened:
        raise ValueError(f"<{opened[-1][0]}> is not closed. Close it, or write < as &lt;.")
    marked.words.extend(split(line[done:]))
    if any(not 0 <= forced.start < forced.stop <= len(marked.words) for forced in marked.forced):
        raise ValueError("a tag's span lies outside the sentence. Count its words from 0.")
    return marked


def _apply(name: str, start: int, text: str, marked: Marked) -> None:
    attributes, stop = dict(_ATTRIBUTE.findall(text)), len(marked.words)
    if name in _UNSUPPORTED:
        raise ValueError(f"the tag <{name}> is not supported. Remove it.")
    if name == "wall":
        marked.walls.extend(range(max(0, start - 1), stop))
        return
    choices = attributes.get("translation") or attributes.get("english")
    try:
        if span := attributes.get("span"):
            start, stop = int(span.split("-")[0]), int(span.split("-")[-1]) + 1
        if choices and start != stop:
            texts = choices.split("||")
            chances = attributes.get("prob", "||".join("1" * len(texts))).split("||")
            for choice, chance in zip(texts, map(float, chances), strict=True):
                if not 0 <= chance < 1e30:
                    raise ValueError(chance)
                marked.forced.append(Forced(start, stop, split(choice), log(max(chance, 3.72e-44))))
    except ValueError as error:
        problem = f"<{name}> has a bad span or prob. Give one probability for each translation."
        raise ValueError(problem) from error

"""Translates strings that a program will format, so that none can break it.

The pipeline keeps each placeholder but may move it. Here the result is checked: one that has
changed a placeholder, or the order of unnumbered ones, is translated piece by piece instead.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from hybridmt.formats.base import Translate
from hybridmt.results import Link

PLACEHOLDER = re.compile(
    r"%%|%(?:\([^()\s]{1,80}\)|\d{1,2}\$)?[-+#0']{0,5}(?:\d{1,3}|\*)?(?:\.(?:\d{1,3}|\*))?"
    r"(?:<PRI\w{1,12}>|(?:hh|ll|[hlLzjt](?=[diouxXf]))?[a-zA-Z@])|%L?\d{1,2}"
    r"|\{\{[^{}\n]{0,200}\}\}|\$?\{[\w.\[\]-]{0,80}(?:![rsa])?(?::[^{}\n]{0,40})?\}|\[X\d+X\]"
)
_TAG = re.compile(r"</?[A-Za-z][^<>]{0,2000}>")
_FIXED = rf"\n|{_TAG.pattern}|{PLACEHOLDER.pattern}|[%{{}}]"
_UNNUMBERED = re.compile(r"%(?![%(]|L?\d+$|\d+\$)|\{[:!}]")


class Translated(NamedTuple):
    """A text's translation, and the links between the two."""

    text: str
    links: Sequence[Link]


def placeholders(text: str) -> list[str]:
    """The printf, brace and Qt placeholders of a text, in order."""
    return PLACEHOLDER.findall(text)


def keeps_placeholders(source: str, translation: str) -> bool:
    """Whether both have the same placeholders, and the unnumbered ones in the same order."""
    return _signature(source) == _signature(translation)


def translate_safely(texts: Sequence[str], translate: Translate) -> list[Translated]:
    """Translations with the line ends and placeholders of `texts`, which are in NFC."""
    results = _in_pieces(texts, "\n", translate)
    broken = [i for i, text in enumerate(texts) if not _is_sound(text, results[i].text)]
    again = _in_pieces([texts[i] for i in broken], _FIXED, translate)
    for index, result in zip(broken, again, strict=True):
        sound = keeps_placeholders(texts[index], result.text)
        results[index] = result if sound else Translated(texts[index], ())
    return results


def _signature(text: str) -> object:
    found = placeholders(text)
    # In a format string a stray sign is an error too. In other text it may stand for a word.
    signs = [text.count(sign) for sign in "%{}"] if found else None
    return sorted(found), list(filter(_UNNUMBERED.match, found)), signs


def _is_sound(source: str, translation: str) -> bool:
    """Tags that pair up and are still in the text keep their order too."""
    same_tags = "</" not in source or _TAG.findall(source) == _TAG.findall(translation)
    return same_tags and keeps_placeholders(source, translation)


def _in_pieces(texts: Sequence[str], fixed: str, translate: Translate) -> list[Translated]:
    """Translate what lies between the matches of `fixed`, each distinct piece once."""
    splits = [re.split(f"({fixed})", text) for text in texts]
    wanted = list(dict.fromkeys(p for pieces in splits for p in pieces[::2] if p.strip()))
    known = dict(zip(wanted, translate(wanted) if wanted else (), strict=True))
    results = []
    for pieces in splits:
        text, links, offset = "", [], 0
        for piece in pieces:
            found = known.get(piece)
            same = [Link(0, len(piece), 0, len(piece))] if piece.strip() else []
            for a, b, c, d in found.links if found else same:
                links.append(Link(a + offset, b + offset, c + len(text), d + len(text)))
            text += found.text if found else piece
            offset += len(piece)
        results.append(Translated(text, links))
    return results

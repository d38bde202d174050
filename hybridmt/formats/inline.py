"""Translates text with inline codes, and puts each pair of codes around the matching words.

Paired codes are taken out, so that engines see whole phrases, and come back by the word links.
A code that stands alone, such as an image, goes through the engines as a placeholder.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, count, islice, pairwise
from operator import is_
from typing import Any, Literal, NamedTuple

from hybridmt.formats.base import Translate
from hybridmt.formats.placement import Span, links_by_likeness, place
from hybridmt.formats.safe import Translated, translate_safely
from hybridmt.results import Link

_MAX_PAIRS = 50
_PLACEHOLDER = re.compile(r"\[X\d+X\]")


class Code(NamedTuple):
    """Markup inside a segment. `value` is the format's own, and comes back unchanged.

    An `open` pairs with the next `close` of the same `key`. A code that finds no partner, or whose
    pair would cross another, counts as `alone`.
    """

    kind: Literal["open", "close", "alone"]
    value: Any
    key: str = ""


Segment = Sequence[str | Code]


@dataclass
class _Pair:
    opening: Code
    closing: Code
    parent: int | None
    start: int
    end: int = 0


@dataclass
class _Plain:
    """A segment without its codes. What encloses or borders all of its text is set aside."""

    before: Segment
    after: Segment
    text: str = ""
    pairs: list[_Pair] = field(default_factory=list)
    alone: dict[str, list[Code]] = field(default_factory=dict)


def translate_segments(segments: Sequence[Segment], translate: Translate) -> list[Segment]:
    """Each segment translated, with every one of its codes once and pairs nested as they were.

    Placeholders such as `%s` all survive, the unnumbered ones in their order. A segment whose text
    does not change is returned as the same object.
    """
    parts = [list(_parts(segment)) for segment in segments]
    results = iter(_translate([part for found in parts for part in found], translate))
    joined: list[Segment] = []
    for segment, found in zip(segments, parts, strict=True):
        done = list(islice(results, len(found)))
        joined.append(segment if all(map(is_, done, found)) else list(chain.from_iterable(done)))
    return joined


def _parts(segment: Segment) -> Iterator[Segment]:
    """A segment with very many marked phrases, such as an index, is cut to keep the time linear."""
    ends = [
        index + 1
        for index, item in enumerate(segment)
        if isinstance(item, Code) and item.kind == "close" and isinstance(segment[index - 1], str)
    ]
    for start, end in pairwise([0, *ends[_MAX_PAIRS::_MAX_PAIRS], len(segment)]):
        yield segment[start:end]


def _translate(segments: Sequence[Segment], translate: Translate) -> list[Segment]:
    plains = [_strip(segment) for segment in segments]
    results = translate_safely([plain.text for plain in plains], translate)
    # Some engines give no word links. A marked phrase is then looked for by its own translation.
    lost = [list(_unlinked(plain, result)) for plain, result in zip(plains, results, strict=True)]
    phrases = [p.text[a:b] for p, spans in zip(plains, lost, strict=True) for a, b in spans]
    alone = iter(translate_safely(phrases, translate))
    translated = []
    for segment, plain, result, spans in zip(segments, plains, results, lost, strict=True):
        links = [*result.links, *_placeholder_links(plain, result.text)]
        for span in spans:
            links += links_by_likeness(span, len(plain.text), next(alone).text, result.text)
        same = result.text == plain.text
        translated.append(segment if same else _restore(plain, result.text, links))
    return translated


def _partners(segment: Segment) -> dict[int, int]:
    """From the index of each paired code to that of the other."""
    partners: dict[int, int] = {}
    waiting: list[tuple[str, int]] = []
    counts: dict[str, int] = {}
    for index, item in enumerate(segment):
        if isinstance(item, str):
            continue
        if item.kind == "open":
            waiting.append((item.key, index))
            counts[item.key] = counts.get(item.key, 0) + 1
        while item.kind == "close" and counts.get(item.key):
            key, opening = waiting.pop()
            counts[key] -= 1
            if key == item.key:
                partners |= {opening: index, index: opening}
                break
    return partners


def _strip(segment: Segment) -> _Plain:
    partners = _partners(segment)
    texts = [i for i, item in enumerate(segment) if isinstance(item, str) and item.strip()]
    if not texts:
        return _Plain(segment, ())
    first, last = _core(segment, partners, texts[0], texts[-1])
    plain = _Plain(segment[:first], segment[last + 1 :])
    written = set(_PLACEHOLDER.findall("".join(i for i in segment if isinstance(i, str))))
    names = (name for number in count(1) if (name := f"[X{number}X]") not in written)
    enclosing: list[int] = []
    index = first
    while index <= last:
        item, other = segment[index], partners.get(index)
        if isinstance(item, str):
            plain.text += unicodedata.normalize("NFC", item)
        elif other is None or other == index + 1:
            name, index = next(names), other or index
            plain.alone[name] = [item] if other is None else [item, _code(segment[other])]
            plain.text += name
        elif other > index:
            parent = enclosing[-1] if enclosing else None
            enclosing.append(len(plain.pairs))
            plain.pairs.append(_Pair(item, _code(segment[other]), parent, len(plain.text)))
        else:
            plain.pairs[enclosing.pop()].end = len(plain.text)
        index += 1
    return plain


def _code(item: str | Code) -> Code:
    assert isinstance(item, Code)
    return item


def _core(segment: Segment, partners: dict[int, int], first: int, last: int) -> tuple[int, int]:
    """The items from the first text to the last, widened to whole pairs."""
    inside = [partners[index] for index in range(first, last) if index in partners]
    return min([first, *inside]), max([last, *inside])


def _unlinked(plain: _Plain, result: Translated) -> Iterator[Span]:
    if result.text != plain.text:
        for pair in plain.pairs:
            words = re.finditer(r"\w+", plain.text[pair.start : pair.end])
            starts = [pair.start + word.start() for word in words]
            linked = sum(
                any(link.source_start <= start < link.source_end for link in result.links)
                for start in starts
            )
            if 2 * linked <= len(starts) > 0:
                yield pair.start, pair.end


def _placeholder_links(plain: _Plain, text: str) -> Iterator[Link]:
    sources, targets = (
        {m[0]: m.span() for m in _PLACEHOLDER.finditer(t)} for t in (plain.text, text)
    )
    return (Link(*sources[name], *targets[name]) for name in plain.alone if name in targets)


def _restore(plain: _Plain, text: str, links: Sequence[Link]) -> Segment:
    spans = place([((p.start, p.end), p.parent) for p in plain.pairs], plain.text, text, links)
    children: dict[int | None, list[int]] = {}
    for index in sorted(range(len(spans)), key=spans.__getitem__):
        children.setdefault(plain.pairs[index].parent, []).append(index)
    items, done = list(plain.before), 0
    agenda = [(index, True) for index in reversed(children.get(None, []))]
    while agenda:
        index, opens = agenda.pop()
        offset, pair = spans[index][0 if opens else 1], plain.pairs[index]
        items += [*_with_codes(text[done:offset], plain), pair.opening if opens else pair.closing]
        done = offset
        if opens:
            agenda += [(index, False), *((i, True) for i in reversed(children.get(index, [])))]
    return [*items, *_with_codes(text[done:], plain), *plain.after]


def _with_codes(text: str, plain: _Plain) -> Iterator[str | Code]:
    for piece in filter(None, re.split(f"({_PLACEHOLDER.pattern})", text)):
        yield from plain.alone.get(piece, [piece])

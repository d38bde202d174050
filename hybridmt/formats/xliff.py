"""XLIFF 1.2 and 2.0."""

import copy
import logging
import re
from collections.abc import Iterator

from lxml import etree
from lxml.etree import _Element as Element

from hybridmt.errors import InputError
from hybridmt.files.xml import DECLARED_ENCODING, element_text, local_name, parse_xml
from hybridmt.formats.accelerators import translate_messages
from hybridmt.formats.base import Format, Translate
from hybridmt.formats.inline import Code, Segment
from hybridmt.languages import known_language, same_language

log = logging.getLogger(__name__)

_XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_WRAPPING = re.compile(r"(?<=\S)[ \t]*\n[ \t]+(?=\S)")
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_OPENING, _CLOSING = ("bpt", "bx", "sc", "sm"), ("ept", "ex", "ec", "em")
_UNTRANSLATED = ("new", "needs-translation", "initial")


class Xliff(Format):
    """Fills each missing or empty target, and gives it a state that asks for a review."""

    suffixes = (".xlf", ".xliff", ".sdlxliff", ".mqxliff")
    declaration = DECLARED_ENCODING

    def __init__(self, text: str, name: str, source: str, target: str) -> None:
        super().__init__(text, name, source, target)
        self._root = parse_xml(text, name)
        if local_name(self._root) != "xliff":
            problem = f"the root is <{local_name(self._root)}>, not <xliff>. Give an XLIFF file."
            raise InputError.at(name, _line(self._root), problem)
        self._second = self._root.get("version", "").startswith("2")
        holders = [self._root] if self._second else self._root.findall("{*}file")
        keys = ("srcLang", "trgLang") if self._second else ("source-language", "target-language")
        self._holders = [holder for holder in holders if self._fits(holder, keys)]
        if holders and not self._holders:
            found = " into ".join(f"'{holders[0].get(key, target)}'" for key in keys)
            problem = (
                f"the file is to go from {found}, but this system translates {source} into "
                f"{target}. Choose another system, or correct {' and '.join(keys)}."
            )
            raise InputError.at(name, _line(holders[0]), problem)
        for holder in self._holders:
            if not same_language(holder.get(keys[1], ""), target):
                holder.set(keys[1], target)

    def _fits(self, holder: Element, keys: tuple[str, str]) -> bool:
        source, target = (holder.get(key, "") for key in keys)
        return all(
            not known_language(code) or same_language(code, wanted)
            for code, wanted in ((source, self.source), (target, self.target))
        )

    def translate(self, translate: Translate) -> str:
        name = "{*}segment" if self._second else "{*}trans-unit"
        units = [unit for holder in self._holders for unit in holder.iter(name)]
        gaps = [gap for unit in units for gap in self._gaps(unit)]
        segments = [list(_items(source)) for source, _ in gaps]
        for (_, target), segment in zip(gaps, translate_messages(segments, translate), strict=True):
            _write(target, segment)
        log.info("%s: filled %s targets in %s units.", self.name, len(gaps), len(units))
        body = etree.tostring(self._root.getroottree(), encoding="unicode")
        return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'

    def _gaps(self, unit: Element) -> list[tuple[Element, Element]]:
        """Each source to translate with the element to fill, which is made and marked here."""
        source, target = unit.find("{*}source"), unit.find("{*}target")
        if source is None or _is_empty(source) or _inherited(unit, "translate") == "no":
            return []
        if unit.get("approved") == "yes" or self._state(unit, target) in ("final", "signed-off"):
            return []
        segmented = unit.find("{*}seg-source")
        wanted = target is None or _is_empty(target) or self._is_copy(unit, source, target)
        if target is None:
            target = _add_target(source if segmented is None else segmented)
        gaps = [(source, target)] if wanted else []
        if segmented is not None and (sources := _segments(segmented)):
            if wanted:
                target.text, target[:] = segmented.text, [copy.deepcopy(c) for c in segmented]
            marks = _segments(target).items()
            gaps = [(sources[k], m) for k, m in marks if k in sources and (wanted or _is_empty(m))]
        if gaps and self._second:
            unit.attrib.update({"state": "initial", "subState": "hybridmt:needs-review"})
        elif gaps:
            target.set("state", "needs-review-translation")
            target.set("state-qualifier", "mt-suggestion")
        return gaps

    def _state(self, unit: Element, target: Element | None) -> str | None:
        return (unit if self._second or target is None else target).get("state")

    def _is_copy(self, unit: Element, source: Element, target: Element) -> bool:
        """Tools often start a target as a copy of its source."""
        fresh = self._state(unit, target) in _UNTRANSLATED and unit.get("subState") is None
        return fresh and element_text(source) == element_text(target)


def _line(element: Element) -> int:
    return element.sourceline if isinstance(element.sourceline, int) else 1


def _inherited(element: Element, key: str) -> str | None:
    return next(filter(None, (e.get(key) for e in (element, *element.iterancestors()))), None)


def _is_empty(element: Element) -> bool:
    return not element_text(element).strip() and all(local_name(c) == "mrk" for c in element)


def _segments(element: Element) -> dict[str | None, Element]:
    return {mark.get("mid"): mark for mark in element.iter("{*}mrk") if mark.get("mtype") == "seg"}


def _add_target(source: Element) -> Element:
    """A new target after the source, indented as it is."""
    parent, previous = source.getparent(), source.getprevious()
    assert parent is not None
    target = etree.SubElement(parent, source.tag.removesuffix(local_name(source)) + "target")
    parent.insert(parent.index(source) + 1, target)
    target.tail, source.tail = source.tail, parent.text if previous is None else previous.tail
    if space := source.get(_XML_SPACE):
        target.set(_XML_SPACE, space)
    return target


def _items(element: Element) -> Iterator[str | Code]:
    """A code's value is an element to copy; for one that wraps text, with whether it opens."""
    preserve = _inherited(element, _XML_SPACE) == "preserve"

    def text(piece: str | None) -> list[str]:
        return [piece if preserve else _WRAPPING.sub(" ", piece)] if piece else []

    yield from text(element.text)
    for child in element:
        name = local_name(child)
        locked = name and (child.get("translate") == "no" or child.get("mtype") == "protected")
        if name in ("g", "pc", "mrk") and not locked:
            yield Code("open", (child, True), name)
            yield from _items(child)
            yield Code("close", (child, False), name)
        elif name in (*_OPENING, *_CLOSING):
            key = child.get("rid") or child.get("startRef") or child.get("id")
            yield Code("open" if name in _OPENING else "close", child, f"#{key}")
        else:
            yield Code("alone", child)
        yield from text(child.tail)


def _write(target: Element, segment: Segment) -> None:
    target.text, target[:] = None, []
    path = [target]
    for item in segment:
        here = path[-1]
        if isinstance(item, str) and len(here):
            here[-1].tail = (here[-1].tail or "") + _NOT_XML.sub("", item)
        elif isinstance(item, str):
            here.text = (here.text or "") + _NOT_XML.sub("", item)
        elif not isinstance(item.value, tuple):
            here.append(copy.deepcopy(item.value))
            here[-1].tail = None
        elif item.value[1]:
            path.append(etree.SubElement(here, item.value[0].tag, dict(item.value[0].attrib)))
        elif len(path) > 1:
            path.pop()

"""Parallel text from the XML formats of translation tools: TMX, and XLIFF 1.2 and 2.0."""

from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from hybridmt.corpus.pairs import RawPair
from hybridmt.files.xml import XML_LANG, element_text, read_elements
from hybridmt.languages import base_language, known_language, same_language

_CODES = frozenset(["bpt", "ept", "ph", "it", "ut"])  # they hold the original file's markup


def read_tmx(
    path: Path, source: str, target: str, encoding: str | None = None
) -> Iterator[RawPair]:
    """The units that have both languages; `pt` takes `pt-BR` too."""
    for unit in read_elements(path, "tu", encoding=encoding):
        texts: dict[str, str] = {}
        for variant in unit.iterfind("{*}tuv"):
            tag = known_language(variant.get(XML_LANG) or variant.get("lang") or "") or ""
            texts[tag] = element_text(variant.find("{*}seg"), _CODES)
            texts.setdefault(base_language(tag), texts[tag])
        found = [texts.get(tag, texts.get(base_language(tag))) for tag in (source, target)]
        if found[0] is not None and found[1] is not None:
            yield RawPair(found[0], found[1], f"{path}:{unit.sourceline}")


def read_xliff(
    path: Path, source: str, target: str, encoding: str | None = None
) -> Iterator[RawPair]:
    """The units, turned round if the file goes the other way, but for those that await review."""
    for unit in read_elements(path, "trans-unit", "segment", encoding=encoding):
        if _awaits_review(unit):
            continue
        declared = [
            _declared(unit, "source-language", "srcLang"),
            _declared(unit, "target-language", "trgLang"),
        ]
        texts = [element_text(unit.find(name), _CODES) for name in ("{*}source", "{*}target")]
        for order in (1, -1):
            sides = zip(declared[::order], (source, target), strict=True)
            if all(code is None or same_language(code, tag) for code, tag in sides):
                yield RawPair(texts[::order][0], texts[::order][1], f"{path}:{unit.sourceline}")
                break


def _awaits_review(unit: etree._Element) -> bool:
    """As a fuzzy gettext entry does: a system must not learn from unchecked machine output."""
    target = unit.find("{*}target")
    states = ["" if target is None else target.get("state", ""), unit.get("subState", "")]
    return unit.get("state") in (None, "initial") and any("needs-review" in s for s in states)


def _declared(unit: etree._Element, *attributes: str) -> str | None:
    values = (element.get(name) for element in unit.iterancestors() for name in attributes)
    return next(filter(None, values), None)

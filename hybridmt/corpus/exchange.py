"""Parallel text from the XML formats of translation tools: TMX, and XLIFF 1.2 and 2.0."""

import unicodedata
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from hybridmt.corpus.pairs import RawPair
from hybridmt.errors import InputError
from hybridmt.files import open_binary
from hybridmt.languages import base_language

_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_CODES = frozenset(["bpt", "ept", "ph", "it", "ut"])  # they hold the original file's markup


def read_tmx(path: Path, source: str, target: str) -> Iterator[RawPair]:
    """The units that have both languages; `pt` takes `pt-BR` too."""
    for unit in _elements(path, "tu"):
        texts: dict[str, str] = {}
        for variant in unit.iterfind("{*}tuv"):
            tag = (variant.get(_XML_LANG) or variant.get("lang") or "").lower().replace("_", "-")
            texts[tag] = _text(variant.find("{*}seg"))
            texts.setdefault(base_language(tag), texts[tag])
        found = [texts.get(c.lower(), texts.get(base_language(c))) for c in (source, target)]
        if found[0] is not None and found[1] is not None:
            yield RawPair(found[0], found[1], f"{path}:{unit.sourceline}")


def read_xliff(path: Path, source: str, target: str) -> Iterator[RawPair]:
    """The translated units, turned round if the file goes the other way."""
    wanted = [base_language(source), base_language(target)]
    for unit in _elements(path, "trans-unit", "segment"):
        declared = [
            _declared(unit, "source-language", "srcLang"),
            _declared(unit, "target-language", "trgLang"),
        ]
        texts = _text(unit.find("{*}source")), _text(unit.find("{*}target"))
        for order in (1, -1):
            if all(d in (None, w) for d, w in zip(declared[::order], wanted, strict=True)):
                yield RawPair(texts[::order][0], texts[::order][1], f"{path}:{unit.sourceline}")
                break


def _declared(unit: etree._Element, *attributes: str) -> str | None:
    values = (element.get(name) for element in unit.iterancestors() for name in attributes)
    return next((base_language(v.lower().replace("_", "-")) for v in values if v), None)


def _elements(path: Path, *names: str) -> Iterator[etree._Element]:
    with open_binary(path) as file:
        tags = [f"{{*}}{name}" for name in names]
        try:
            for _, element in etree.iterparse(file, tag=tags, resolve_entities=False):
                yield element
                element.clear()
        except etree.XMLSyntaxError as error:
            problem = f"this is not well-formed XML: {error.msg}. Export the file again."
            raise InputError.at(path, error.lineno or 1, problem) from error


def _text(element: etree._Element | None) -> str:
    if element is None:
        return ""
    pieces = [element.text or ""]
    for child in element:
        if isinstance(child.tag, str) and etree.QName(child).localname not in _CODES:
            pieces.append(_text(child))
        pieces.append(child.tail or "")
    return unicodedata.normalize("NFC", "".join(pieces))

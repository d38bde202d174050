"""Reads XML without fetching anything: no outside entity and no DTD is ever loaded.

libxml2 refuses elements nested over 256 deep, and entities that multiply a document's size.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hybridmt.errors import InputError
from hybridmt.files.decoding import decode
from hybridmt.files.unpacking import open_binary

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
DECLARED_ENCODING = re.compile(rb"""\A\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""")
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*>")


def read_elements(path: Path, *names: str, encoding: str | None = None) -> Iterator["Element"]:
    """Stream the elements with these local names. Each is emptied when the next is asked for."""
    with open_binary(path) as file:
        pieces = decode(file, str(path), encoding, DECLARED_ENCODING)
        for element in _parse(pieces, str(path), [f"{{*}}{name}" for name in names]):
            yield element
            element.clear()


def read_xml(path: Path) -> "Element":
    """The root of a whole file, without its comments and processing instructions."""
    with open_binary(path) as file:
        pieces = decode(file, str(path), None, DECLARED_ENCODING)
        *_, root = _parse(pieces, str(path), None, remove_comments=True, remove_pis=True)
    return root


def parse_xml(text: str, name: str) -> "Element":
    """The root of a whole document."""
    pieces = (text[start : start + (1 << 16)] for start in range(0, len(text), 1 << 16))
    *_, root = _parse(pieces, name, None)
    return root


def local_name(element: "Element") -> str:
    """An element's name without its namespace; empty for a comment."""
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def element_text(element: "Element | None", without: frozenset[str] = frozenset()) -> str:
    """All the text in an element in NFC, but for that of the elements named in `without`."""
    if element is None:
        return ""
    pieces = [element.text or ""]
    for child in element:
        if local_name(child) and local_name(child) not in without:
            pieces.append(element_text(child, without))
        pieces.append(child.tail or "")
    return unicodedata.normalize("NFC", "".join(pieces))


def _parse(
    pieces: Iterable[str], name: str, tags: list[str] | None, **options: Any
) -> Iterator["Element"]:
    from lxml import etree

    options |= {"resolve_entities": "internal", "strip_cdata": False}
    parser: Any = etree.XMLPullParser(tag=tags, no_network=True, load_dtd=False, **options)
    stream = iter(pieces)
    # The text is decoded already, so its declaration would only mislead the parser.
    first = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), next(stream, ""))
    try:
        for piece in chain([first], stream):
            parser.feed(piece.encode())
            yield from (element for _, element in parser.read_events())
        parser.close()
        yield from (element for _, element in parser.read_events())
    except etree.XMLSyntaxError as error:
        raise InputError.at(name, error.lineno or 1, _problem(error.msg)) from error


def _problem(message: str) -> str:
    if "depth" in message.lower():
        return "elements are nested over 256 deep. Flatten the document."
    if "entity" in message.lower():
        return (
            f"an entity cannot be expanded ({message}). Outside entities are never read: write "
            "the text itself, and & as &amp;."
        )
    return f"this is not well-formed XML: {message}. Correct it, or export it again."

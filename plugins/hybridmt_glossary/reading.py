"""Reads glossaries and do-not-translate lists."""

import logging
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from hybridmt import InputError, same_language
from hybridmt.files import element_text, read_delimited, read_elements, read_lines

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

log = logging.getLogger(__name__)

MAX_TERM_LENGTH = 500
_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_REJECTED = ("deprecated", "superseded", "forbidden", "notrecommended", "obsolete")


class Entry(NamedTuple):
    """A term and one rendering; none means that it stays as it is."""

    source: str
    target: str | None


def read_glossary(path: Path, languages: tuple[str, str], encoding: str | None) -> list[Entry]:
    """The entries of a TBX file or a table, in their order."""
    is_tbx = re.search(r"\.(tbx|xml)(\.\w{2,3})?$", path.name, re.IGNORECASE)
    entries = list((_tbx if is_tbx else _table)(path, languages, encoding))
    if not entries:
        log.warning("%s has no %s-%s terms. Check its languages.", path, *languages)
    return entries


def read_list(path: Path, encoding: str | None) -> Iterator[Entry]:
    """One term a line. A line that starts with `# ` is a comment."""
    for number, line in enumerate(read_lines(path, encoding), 1):
        if line.strip() and not re.match(r"\s*#(\s|$)", line):
            yield _entry(path, number, line, None)


def _entry(path: Path, line: int, source: str, target: str | None) -> Entry:
    if max(len(source), len(target or "")) > MAX_TERM_LENGTH:
        problem = f"a term is over {MAX_TERM_LENGTH} characters long. Put it in the corpus instead."
        raise InputError.at(path, line, problem)
    rendering = target and re.sub(r"[^\S\u00a0\u202f]+", " ", target).strip()
    return Entry(" ".join(source.split()), rendering)


def _table(path: Path, languages: tuple[str, str], encoding: str | None) -> Iterator[Entry]:
    """A row with an empty cell is a term that awaits its translation."""
    rows = read_delimited(path, languages=languages, encoding=encoding, check_order=True)
    for line, (source, target) in rows:
        if source and target:
            yield _entry(path, line, source, target)


def _tbx(path: Path, languages: tuple[str, str], encoding: str | None) -> Iterator[Entry]:
    """TBX 2 (`termEntry`) and TBX 3 (`conceptEntry`). Any source synonym takes any target term."""
    for concept in read_elements(path, "termEntry", "conceptEntry", encoding=encoding):
        sources, targets = (_terms(concept, language) for language in languages)
        allowed = [(text, status) for text, status in targets if not _is_rejected(status)]
        preferred = [text for text, status in allowed if "preferred" in status]
        line = concept.sourceline if isinstance(concept.sourceline, int) else 1
        for source, _ in sources:
            for target in preferred or [text for text, _ in allowed]:
                yield _entry(path, line, source, target)


def _is_rejected(status: str) -> bool:
    return any(word in status for word in _REJECTED)


def _terms(concept: "Element", language: str) -> list[tuple[str, str]]:
    """Each term with its status. A section of the very region wins over others of the language."""
    sections = [
        (section.get(_XML_LANG) or section.get("lang") or "", section)
        for section in concept.iter("{*}langSet", "{*}langSec")
    ]
    exact = [s for code, s in sections if code.lower().replace("_", "-") == language.lower()]
    terms = []
    for section in exact or [s for code, s in sections if same_language(code, language)]:
        for term in section.iter("{*}term"):
            group = term.getparent()
            notes = [] if group is None else group.iter("{*}termNote", "{*}administrativeStatus")
            status = " ".join(element_text(n) for n in notes if _tells_status(n)).lower()
            if text := element_text(term).strip():
                terms.append((text, status))
    return terms


def _tells_status(note: "Element") -> bool:
    return note.get("type") in (None, "administrativeStatus", "normativeAuthorization")

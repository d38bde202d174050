"""Dictionary rules from outside: tables, and FreeDict's TEI and dictd files."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from math import log
from pathlib import Path

from hybridmt import Context, InputError, Side, is_mask
from hybridmt.files import open_binary, read_delimited, read_elements, read_lines
from hybridmt_assembler.index import RuleIndex, write_index
from hybridmt_assembler.rules import ANY, Rule, escape
from hybridmt_assembler.store import FORMAT, counted

_VERSION = 1
_LONGEST = 6  # words on either side of an entry
_BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_INDEX_LINE = re.compile(r"([^\t]*)\t([A-Za-z0-9+/]+)\t([A-Za-z0-9+/]+)(?:\t.*)?")
_ASIDE = re.compile(r"\([^)]*\)|\[[^\]]*\]|<[^>]*>|\{[^}]*\}")
_SENSE = re.compile(r"\d+\. +(.+)")

Entry = tuple[str, str]


def symbols_of(text: str, side: Side, context: Context) -> list[str]:
    """An entry's words as rules have them, in their own case; none if it needs a mask."""
    if text.isalpha():
        return [text]
    words = context.tokenise(f"a {text}", side).words[1:]  # Only a first word is truecased.
    return [] if any(map(is_mask, words)) else list(map(escape, words))


def load_dictionaries(paths: Sequence[Path], context: Context) -> RuleIndex:
    """Rules with their inputs in lower case. `forward` falls with a translation's rank."""

    def rules() -> Iterator[Rule]:
        ranks: dict[str, int] = {}
        for path in paths:
            for word, translation in read_dictionary(path, (context.source, context.target)):
                source = symbols_of(word, "source", context)
                target = symbols_of(translation, "target", context)
                if 0 < len(source) <= _LONGEST and 0 < len(target) <= _LONGEST:
                    key = " ".join(source).lower()
                    ranks[key] = ranks.get(key, 0) + 1
                    yield Rule(key, " ".join(target), ANY, 1, -log(ranks[key]))

    def build(folder: Path) -> None:
        write_index(folder / "dictionary.bin", counted(rules()))

    inputs = [_VERSION, FORMAT, context.source, context.target, [_files(path) for path in paths]]
    return RuleIndex.load(context.step("assembler-dictionary", inputs, build) / "dictionary.bin")


def read_dictionary(path: Path, languages: tuple[str, str]) -> Iterator[Entry]:
    """Each headword with each of its translations, in the file's order."""
    files = _files(path)
    if len(files) == 2:
        entries = _dictd(*files)
    elif {".tei", ".xml"} & set(path.suffixes[-2:]):
        entries = _tei(path)
    else:
        entries = (
            (row.cells[0], row.cells[1]) for row in read_delimited(path, languages=languages)
        )
    empty = True
    for entry in entries:
        empty = False
        yield entry
    if empty:
        raise InputError(f"{path} has no entries. Give a table, or a FreeDict .tei or .index file.")


def _files(path: Path) -> list[Path]:
    """A dictd dictionary's index and text, whichever of them is named; any other file alone."""
    stem = re.sub(r"\.(index|dict|dict\.dz)$", "", path.name)
    if stem == path.name:
        return [path]
    index, *texts = (path.with_name(stem + end) for end in (".index", ".dict.dz", ".dict"))
    text = next((file for file in texts if file.exists()), texts[0])
    for file in (index, text):
        if not file.exists():
            raise InputError(f"{path} needs {file.name} beside it. Copy both files.")
    return [index, text]


def _tei(path: Path) -> Iterator[Entry]:
    for entry in read_elements(path, "entry"):
        quotes = [
            quote
            for citation in entry.iterfind(".//{*}cit")
            if citation.get("type") in ("trans", "translation")
            and next(citation.iterancestors("{*}cit"), None) is None  # not that of an example
            for quote in citation.iterfind("{*}quote")
        ]
        for headword in entry.iterfind("{*}form/{*}orth"):
            for quote in quotes:
                yield _plain(headword.text or ""), _plain(quote.text or "")


def _dictd(index: Path, text: Path) -> Iterator[Entry]:
    with open_binary(text) as file:
        content = file.read()
    for number, line in enumerate(read_lines(index), 1):
        found = _INDEX_LINE.fullmatch(line.rstrip())
        start, size = (_base64(found[2]), _base64(found[3])) if found else (0, 0)
        if line.strip() and (not found or start + size > len(content)):
            problem = f"this is no entry of {text.name}. Give the index that came with it."
            raise InputError.at(index, number, problem)
        if found and not re.match(r"00-?database", found[1]):
            yield from _article(content[start : start + size].decode(errors="replace"))


def _article(text: str) -> Iterator[Entry]:
    """A headword's line, then translations: on the next line, and on each with a sense's number."""
    heading, *lines = [line for line in text.split("\n") if line.strip()] or [""]
    headword = _plain(heading.partition(" /")[0])
    for place, line in enumerate(lines):
        sense = _SENSE.fullmatch(line)
        if sense or not place:
            listed = _plain(re.sub(r" \d+\.$", "", sense[1] if sense else line))
            yield from ((headword, item.strip()) for item in re.split("[,;]", listed))


def _plain(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(_ASIDE.sub("", text).split()))


def _base64(digits: str) -> int:
    return sum(_BASE64.index(digit) << 6 * place for place, digit in enumerate(reversed(digits)))

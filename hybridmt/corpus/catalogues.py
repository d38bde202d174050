"""Parallel text from gettext catalogues, joined on their English messages."""

import re
import struct
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import permutations
from pathlib import Path

from hybridmt.corpus.pairs import RawPair
from hybridmt.errors import InputError
from hybridmt.files.reading import MAX_DOCUMENT_LENGTH, decode_document
from hybridmt.files.unpacking import open_binary, plain_suffix
from hybridmt.formats.catalogue import DECLARED_CHARSET, Entry, metadata, parse_catalogue
from hybridmt.languages import base_language, known_language, same_language

Messages = dict[tuple[str, str], tuple[str, str]]
"""From (context, English) to (translation, origin)."""

_ACCELERATOR = re.compile(r"(?<!&)[_&](?=[^\W\d_])(?!\w+;)")
_BYTE_ORDERS = {b"\xde\x12\x04\x95": "<", b"\x95\x04\x12\xde": ">"}


def locale_of(parts: tuple[str, ...]) -> str | None:
    """The language in a path like `sk/LC_MESSAGES/app.mo`."""
    if len(parts) > 2 and parts[-2] == "LC_MESSAGES":
        return _code(parts[-3])
    return None


def join_catalogues(
    files: Iterable[Path], source: str, target: str, encoding: str | None = None
) -> Iterator[RawPair]:
    """Pairs for any two languages that the catalogues translate into, or for English and one.

    A catalogue that does not tell its language is taken to be in the side that is not English.
    A side with no catalogue of its own tag takes those of the same language: `sk_SK` for `sk`.
    """
    found: dict[str, Messages] = {}
    bases = base_language(source), base_language(target)
    for path in files:
        language = locale_of(path.parts)
        if language is not None and base_language(language) not in bases:
            continue
        entries = _load(path, encoding)
        language = language or _code(metadata(entries).get("Language", "")) or _code(path.stem)
        language = language or (source if bases[1] == "en" else target)
        if base_language(language) in bases:
            found.setdefault(language, {}).update(_messages(entries, path))
    sides = {side: _nearest(found, side, other) for side, other in permutations((source, target))}
    for english, other in ((source, target), (target, source)):
        if base_language(english) == "en":
            sides[english] = {key: (key[1], "") for key in sides[other]}
    for key, (translation, origin) in sides[target].items():
        if key in sides[source]:
            text, other_origin = sides[source][key]
            yield RawPair(_plain(text, key[1]), _plain(translation, key[1]), origin or other_origin)


def _code(name: str) -> str | None:
    return known_language(name) if name and "@" not in name else None


def _nearest(found: dict[str, Messages], side: str, other: str) -> Messages:
    kin = [tag for tag in sorted(found) if tag != other and same_language(tag, side)]
    return found.get(side) or (found[kin[0]] if kin else {})


def _load(path: Path, encoding: str | None) -> list[Entry]:
    with open_binary(path) as file:
        if plain_suffix(path.name) != ".mo":
            text = decode_document(file, str(path), encoding, DECLARED_CHARSET)
            return parse_catalogue(text, str(path))
        data = file.read(MAX_DOCUMENT_LENGTH)
    try:
        charset = DECLARED_CHARSET.search(data)
        codec = encoding or (charset[1].decode() if charset else "utf-8")
        return list(_compiled(data, "utf-8" if codec == "CHARSET" else codec))
    except (ValueError, LookupError, struct.error) as error:
        raise InputError(f"{path} is no sound MO file: {error}. Give its PO file.") from error


def _compiled(data: bytes, codec: str) -> Iterator[Entry]:
    """An MO file has two tables of lengths and offsets: originals and translations."""
    if data[:4] not in _BYTE_ORDERS:
        raise ValueError("it does not start like one")
    order = _BYTE_ORDERS[data[:4]]
    count, *tables = struct.unpack_from(f"{order}3I", data, 8)
    room = 2 * len(data)
    for index in range(count):
        places = [struct.unpack_from(f"{order}2I", data, table + 8 * index) for table in tables]
        room -= sum(length for length, _ in places)
        if room < 0 or any(start + length > len(data) for length, start in places):
            raise ValueError("it is cut short")
        original, translation = (data[at : at + size].decode(codec) for size, at in places)
        context, _, ids = original.rpartition("\x04")
        fields = dict(zip(("msgid", "msgid_plural"), ids.split("\0"), strict=False))
        fields |= {f"msgstr[{n}]": text for n, text in enumerate(translation.split("\0"))}
        yield Entry(fields=fields | ({"msgctxt": context} if context else {}))


def _messages(entries: list[Entry], path: Path) -> Messages:
    messages: Messages = {}
    for entry in entries:
        if not entry.fields or entry.is_header or "fuzzy" in entry.flags:
            continue
        english = [entry.default or entry.fields["msgid"], entry.fields.get("msgid_plural")]
        context, origin = entry.fields.get("msgctxt", ""), f"{path}:{entry.line}"
        for key, text in zip(english, entry.translations, strict=False):
            if key and text:
                messages[context, unicodedata.normalize("NFC", key)] = (text, origin)
    return messages


def _plain(text: str, english: str) -> str:
    """Without line wrapping, and without the accelerator mark if the English has just one."""
    text = unicodedata.normalize("NFC", text)
    marks = [m for m in _ACCELERATOR.finditer(english) if "%" not in english and "{" not in english]
    if len(marks) == 1 and len(english.split()) <= 6:
        text = _ACCELERATOR.sub("", text, count=1)
    return re.sub(r"[ \t]*\n\s*", " ", text)

"""Parallel text from gettext catalogues, joined on their English messages."""

import re
import struct
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path

import polib

from hybridmt.corpus.pairs import RawPair
from hybridmt.errors import InputError
from hybridmt.languages import base_language, language_code

Messages = dict[tuple[str, str], tuple[str, str]]
"""From (context, English) to (translation, origin)."""

_ACCELERATOR = re.compile(r"(?<!&)[_&](?=[^\W\d_])(?!\w+;)")
_DEFAULT = re.compile(r'^Default: "(.*)"$', re.MULTILINE | re.DOTALL)


def locale_of(parts: tuple[str, ...]) -> str | None:
    """The language in a path like `sk/LC_MESSAGES/app.mo`."""
    if len(parts) > 2 and parts[-2] == "LC_MESSAGES":
        return _code(parts[-3])
    return None


def join_catalogues(files: Iterable[Path], source: str, target: str) -> Iterator[RawPair]:
    """Pairs for any two languages that the catalogues translate into, or for English and one.

    A catalogue that does not tell its language is taken to be in the side that is not English.
    """
    sides: dict[str, Messages] = {source: {}, target: {}}
    for path in files:
        language = locale_of(path.parts)
        if language is not None and language not in sides:
            continue
        catalogue = _load(path)
        language = language or _code(catalogue.metadata.get("Language", "")) or _code(path.stem)
        language = language or (source if base_language(target) == "en" else target)
        if language in sides:
            sides[language] |= _messages(catalogue, path)
    for english, other in ((source, target), (target, source)):
        if base_language(english) == "en":
            sides[english] = {key: (key[1], "") for key in sides[other]}
    for key, (translation, origin) in sides[target].items():
        if key in sides[source]:
            text, other_origin = sides[source][key]
            yield RawPair(_plain(text, key[1]), _plain(translation, key[1]), origin or other_origin)


def _code(name: str) -> str | None:
    try:
        return language_code(name) if name and "@" not in name else None
    except InputError:
        return None


def _load(path: Path) -> polib.POFile | polib.MOFile:
    try:
        return polib.mofile(str(path)) if path.suffix == ".mo" else polib.pofile(str(path))
    except (OSError, ValueError, LookupError, struct.error) as error:
        raise InputError(f"{path}: {error}. Check the catalogue with `msgfmt -c`.") from error


def _messages(catalogue: polib.POFile | polib.MOFile, path: Path) -> Messages:
    messages: Messages = {}
    for entry in catalogue:
        if entry.obsolete or "fuzzy" in getattr(entry, "flags", ()):
            continue
        # Plone's ids are keys, with the English in a comment.
        default = _DEFAULT.search(getattr(entry, "comment", ""))
        english = default[1] if default else entry.msgid
        origin = f"{path}:{getattr(entry, 'linenum', None) or 0}"
        forms = [(english, entry.msgstr)]
        if entry.msgid_plural:
            plurals = [text for _, text in sorted(entry.msgstr_plural.items())]
            forms = list(zip((english, entry.msgid_plural), plurals, strict=False))
        messages |= {(entry.msgctxt or "", key): (text, origin) for key, text in forms if text}
    return messages


def _plain(text: str, english: str) -> str:
    """Without line wrapping, and without the accelerator mark if the English has just one."""
    marks = [m for m in _ACCELERATOR.finditer(english) if "%" not in english and "{" not in english]
    if len(marks) == 1 and len(english.split()) <= 6:
        text = _ACCELERATOR.sub("", text, count=1)
    return unicodedata.normalize("NFC", re.sub(r"[ \t]*\n\s*", " ", text))

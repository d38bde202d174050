"""Finds a table's header row, and the column that each name in it stands for."""

import re
from collections.abc import Sequence
from pathlib import Path

from hybridmt.errors import InputError
from hybridmt.languages import language_names

_SYNONYMS = {
    "source": ("src", "original", "term", "word", "msgid"),
    "target": ("tgt", "trg", "translation", "translated", "msgstr"),
}
_FILLER = re.compile(r"\b(?:text|term|word|lemma|phrase|sentence|segment|string|language|lang)\b")
_COMMON_LANGUAGES = frozenset(
    ["cs", "de", "en", "es", "fr", "hu", "lt", "lv", "nl", "pl", "pt", "ru", "sk", "sv", "uk", "zh"]
)


def find_header(
    path: Path,
    rows: Sequence[tuple[int, Sequence[str]]],
    columns: Sequence[str],
    required: int,
    languages: tuple[str, str] | None,
) -> tuple[int, list[int | None]]:
    """How many of the first rows are title and header, and where each column stands."""
    tags = dict(zip(("source", "target"), languages or (), strict=False))
    for index, (line, cells) in enumerate(rows):
        places = _places(cells, columns, tags)
        if None not in places[: max(required, min(2, len(columns)))]:
            return index + 1, places
        if sum(map(bool, cells)) > 1:  # A title has one cell, so this row is the header or data.
            if languages and sum(_words(cell) in _COMMON_LANGUAGES for cell in cells) > 1:
                problem = (
                    f"the header names the languages {', '.join(cells)}, not {languages[0]} and "
                    f"{languages[1]}. Give a table for this pair, or start it with their names."
                )
                raise InputError.at(path, line, problem)
            break
    return 0, list(range(len(columns)))


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


def _places(cells: Sequence[str], columns: Sequence[str], tags: dict[str, str]) -> list[int | None]:
    """A language's name counts for more than `source` or `target`, which may be the other way."""
    names = [_words(cell) if len(cell) < 60 else "" for cell in cells]
    places: dict[str, int] = {}
    for test in (_is_tag, _names_language, _names_column):
        for column in columns:
            free = (i for i, name in enumerate(names) if name and i not in places.values())
            found = next((i for i in free if test(names[i], column, tags.get(column))), None)
            if found is not None:
                places.setdefault(column, found)
    return [places.get(column) for column in columns]


def _is_tag(name: str, _column: str, tag: str | None) -> bool:
    return tag is not None and name == _words(tag)


def _names_language(name: str, _column: str, tag: str | None) -> bool:
    """As `cs-CZ`, `Czech`, `čeština` and `Source text (ces)` do."""
    name = _words(re.sub(r"\b(?:source|target|translation)\b", "", _FILLER.sub("", name)))
    if tag is None or not name or name.count(" ") > 2:
        return False
    return name in language_names(tag)


def _names_column(name: str, column: str, _tag: str | None) -> bool:
    known = (_words(column), *_SYNONYMS.get(column, ()))
    return name in known or _words(_FILLER.sub("", name)) in known

"""Reads the tables that people type or export, whatever their separator and header."""

import csv
import logging
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from hybridmt.errors import InputError
from hybridmt.files.headers import find_header
from hybridmt.files.reading import read_lines
from hybridmt.files.sides import look_swapped
from hybridmt.files.unpacking import plain_suffix

log = logging.getLogger(__name__)

_SWAPPED = "%s seems to have %s second and %s first, and is read so. A header row settles it."
_SAMPLE_LINES = 200
_SEPARATORS = "\t,;|"
_STATED = re.compile(r'"?sep=(.)"?[\t,;]*', re.IGNORECASE)
_QUOTED = re.compile(r'"(?:[^"]|"")*+"')


class Row(NamedTuple):
    """A row's first line, counted from 1, and its trimmed cells."""

    line: int
    cells: tuple[str, ...]


def read_delimited(
    path: Path,
    columns: Sequence[str] = ("source", "target"),
    *,
    required: int = 2,
    languages: tuple[str, str] | None = None,
    encoding: str | None = None,
    comments: bool = True,
    check_order: bool = False,
) -> Iterator[Row]:
    """Stream a user's table, with one cell for each of `columns`, in that order.

    The separator is a tab, comma, semicolon or bar. A header row may name the columns in any order,
    and `source` and `target` also by their `languages`; without one they stand as in `columns`.
    A row with fewer than `required` cells is an error, and other missing cells are empty. Empty
    rows, a title above the header and, with `comments`, lines that start with `# ` are skipped.
    `check_order` loads word lists to notice two columns without a header that are swapped.
    """
    rows = _rows(path, encoding, comments)
    head = list(islice(rows, _SAMPLE_LINES))
    skipped, places = find_header(path, head, columns, required, languages)
    if (
        check_order
        and languages
        and not skipped
        and look_swapped((r.cells for r in head), languages)
    ):
        log.warning(_SWAPPED, path, *languages)
        places[:2] = places[1], places[0]
    needed = max((place or 0 for place in places[:required]), default=-1) + 1
    for line, cells in chain(head[skipped:], rows):
        if len(cells) < needed:
            problem = (
                f"expected {needed} columns ({', '.join(columns[:required])}) but found "
                f"{len(cells)}. Separate them with tabs, or as the other rows do."
            )
            raise InputError.at(path, line, problem)
        picked = ("" if place is None or place >= len(cells) else cells[place] for place in places)
        yield Row(line, tuple(picked))


def _rows(path: Path, encoding: str | None, comments: bool) -> Iterator[Row]:
    comment = re.compile(r"\s*#(\s|#|[^\t,;|]*$)" if comments else r"#[^\t,;|]*$")
    lines: Iterator[str] = ("" if comment.match(x) else x for x in read_lines(path, encoding))
    sample = list(islice(lines, _SAMPLE_LINES))
    if sample and (stated := _STATED.fullmatch(sample[0])):
        separator, sample[0] = stated[1], ""
    else:
        separator = _separator(sample, plain_suffix(path.name))
    lines = chain(sample, lines)
    if separator in ",;" or _is_quoted(sample, separator):
        rows = _quoted_rows(path, lines, separator)
    else:
        rows = enumerate((list(map(_unquoted, line.split(separator))) for line in lines), 1)
    for line, cells in rows:
        if any(trimmed := tuple(cell.strip() for cell in cells)):
            yield Row(line, trimmed)


def _reader(lines: Iterable[str], separator: str, strict: bool) -> Iterator[list[str]]:
    whole = (line.replace("\r", " ").rstrip(" ") + "\n" for line in lines)
    if separator != "\t":  # People type a space after a closing quote.
        padding = re.compile(rf'(?<=[^"]") +(?={re.escape(separator)})')
        whole = (padding.sub("", line) for line in whole)
    return csv.reader(whole, delimiter=separator, skipinitialspace=True, strict=strict)


def _quoted_rows(
    path: Path, lines: Iterable[str], separator: str
) -> Iterator[tuple[int, list[str]]]:
    line = 1
    try:
        for cells in _reader(lines, separator, strict=True):
            yield line, cells
            line += 1 + sum(cell.count("\n") for cell in cells)
    except csv.Error as error:
        problem = f'a quoted cell is malformed ({error}). Close it, and write " inside it as "".'
        raise InputError.at(path, line, problem) from error


def _unquoted(cell: str) -> str:
    """Among tabs a quotation mark is text, unless a spreadsheet has plainly doubled it."""
    if '""' in cell[1:-1] and _QUOTED.fullmatch(cell):
        return cell[1:-1].replace('""', '"')
    return cell


def _parsed(sample: Sequence[str], separator: str, strict: bool = False) -> list[list[str]]:
    try:
        return [row for row in _reader(sample, separator, strict) if "".join(row).strip()]
    except csv.Error:
        return []


def _regularity(rows: Sequence[Sequence[str]]) -> float:
    """The share of the rows that have the commonest number of cells, if that is two or more."""
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(widths.values(), default=0) / max(1, len(rows))


def _is_quoted(sample: Sequence[str], separator: str) -> bool:
    """Whether quotation marks enclose all the text, or hold separators and line ends in cells."""
    split = [line.split(separator) for line in sample if line.replace(separator, "").strip()]
    texts = [cell.strip() for row in split for cell in row if any(map(str.isalpha, cell))]
    if texts and all(map(_QUOTED.fullmatch, texts)):
        return True
    return _regularity(_parsed(sample, separator, strict=True)) > _regularity(split)


def _separator(sample: Sequence[str], suffix: str) -> str:
    """The one that splits most rows alike. A space after it suggests mere punctuation."""
    filled = [line for line in sample if line.strip()]
    shares = {separator: _regularity(_parsed(filled, separator)) for separator in _SEPARATORS}
    if sum("\t" in line for line in filled) >= len(filled) * max(0.5, *shares.values()):
        return "\t"
    text, usual = "\n".join(filled), "," if suffix == ".csv" else "\t"

    def merit(separator: str) -> tuple[float, float, bool]:
        regularity = shares[separator]
        tight = 1 - text.count(f"{separator} ") / max(1, text.count(separator))
        plausible = regularity >= 0.5 and (tight > 0 or separator != "," or usual == ",")
        return (regularity + tight / 2 if plausible else 0, separator == usual, separator == ";")

    return max(_SEPARATORS, key=merit)

"""The learned tables: text files, of which the large ones are searched without being loaded."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import cast

from hybridmt.files import map_file, read_table, write_table

_FORMAT = 2
_BLOCK = 768


def write_rows(folder: Path, name: str, rows: Iterable[Sequence[str]]) -> None:
    """Store a learned table."""
    write_table(folder / f"{name}.tsv", f"superlink-{name}", _FORMAT, rows)


def read_rows(folder: Path | None, name: str) -> list[list[str]]:
    """All rows of a learned table; none if induction did not write it."""
    if folder is None or not (path := folder / f"{name}.tsv").exists():
        return []
    return [row for _, row in read_table(path, f"superlink-{name}", _FORMAT)]


class SortedTable:
    """A learned table with sorted rows. A look-up is a binary search, then a scan of one block."""

    def __init__(self, folder: Path | None, name: str) -> None:
        self._text = b"\n"
        if folder and (path := folder / f"{name}.tsv").exists():
            read_table(path, f"superlink-{name}", _FORMAT)  # checks the format
            self._text = map_file(path, lambda image: cast(bytes, image.obj))
        text = self._text
        ends = [text.find(b"\n", place) for place in range(0, len(text), _BLOCK)]
        ends = [end for end in ends if end + 1 < len(text)]
        self._marks = [text[end + 1 : text.find(b"\n", end + 1)] for end in ends]
        self._bounds = [0, *ends, len(text)]

    def rows(self, *cells: str) -> list[str]:
        """The rest of each row that begins with these cells."""
        first = "\t".join([*cells, ""]).encode()
        text, rows, start = self._text, [], self._seek(first)
        while start and text[start : start + len(first)] == first:
            end = text.find(b"\n", start)
            rows.append(text[start + len(first) : end].decode())
            start = end + 1
        return rows

    def has_prefix(self, prefix: str) -> bool:
        """Whether some row begins so."""
        return self._seek(prefix.encode()) > 0

    def _seek(self, first: bytes) -> int:
        """The offset of the first row that begins so; 0 if there is none."""
        block = bisect_left(self._marks, first)
        start, stop = self._bounds[block : block + 2]
        return self._text.find(b"\n" + first, start, stop + len(first) + 1) + 1

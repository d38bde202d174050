"""Looks rows up in a sorted text table without loading it."""

import mmap
from bisect import bisect_left
from pathlib import Path

from hybridmt.files import read_table
from hybridmt_superlink.notation import FORMAT


def read_rows(folder: Path | None, name: str) -> list[list[str]]:
    """All rows of a learned table; none if induction did not write it."""
    if folder is None or not (path := folder / f"{name}.tsv").exists():
        return []
    return [row for _, row in read_table(path, f"superlink-{name}", FORMAT)]


class SortedTable:
    """A learned table whose rows are sorted by their first cell. A look-up is O(log bytes)."""

    def __init__(self, folder: Path | None, name: str) -> None:
        self._text: bytes | mmap.mmap = b"\n"
        if folder and (path := folder / f"{name}.tsv").exists():
            read_table(path, f"superlink-{name}", FORMAT)  # checks the format
            with path.open("rb") as file:
                self._text = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        self._places = range(self._text.rfind(b"\n", 0, len(self._text) - 1) + 1)

    def rows(self, key: str) -> list[str]:
        """The rows for a key, each without that cell."""
        start = self._seek(first := f"{key}\t".encode())
        if self._text[start : start + len(first)] != first:
            return []
        block = self._text[start + len(first) : self._seek(f"{key}\n".encode()) - 1]
        return block.decode().split(f"\n{key}\t")

    def has_prefix(self, prefix: str) -> bool:
        """Whether some key begins so."""
        start = self._seek(first := prefix.encode())
        return self._text[start : start + len(first)] == first

    def _seek(self, first: bytes) -> int:
        """The offset of the first row that does not sort before `first`."""
        text, size = self._text, len(first)

        def row_after(place: int) -> bytes:
            start = text.find(b"\n", place) + 1
            return text[start : start + size]

        return text.find(b"\n", bisect_left(self._places, first, key=row_after)) + 1

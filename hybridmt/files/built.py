"""Reads in place the large files that a build step wrote, so that processes share them."""

import mmap
import os
import sqlite3
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from hybridmt.errors import InputError

T = TypeVar("T")


def map_file(path: Path, reader: Callable[[memoryview], T]) -> T:
    """What `reader` makes of a file's mapped bytes. Its `ValueError` says that they are damaged."""
    with path.open("rb") as file:
        empty = not path.stat().st_size
        image = memoryview(b"" if empty else mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
    try:
        return reader(image)
    except ValueError as error:
        raise _damaged(path, error) from error


class Database:
    """A SQLite file that no longer changes. Each process opens it for itself, on first use."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._connections: dict[int, sqlite3.Connection] = {}

    def rows(self, query: str, *values: object) -> list[Any]:
        """All rows of a query."""
        try:
            return self._connection().execute(query, values).fetchall()
        except sqlite3.DatabaseError as error:
            raise _damaged(self._path, error) from error

    def stream(self, query: str, *values: object) -> Iterator[Any]:
        """The rows of a query that may give too many to hold."""
        try:
            yield from self._connection().execute(query, values)
        except sqlite3.DatabaseError as error:
            raise _damaged(self._path, error) from error

    def close(self) -> None:
        """Close this process's connection. The next query opens it again."""
        if connection := self._connections.pop(os.getpid(), None):
            connection.close()

    def _connection(self) -> sqlite3.Connection:
        process = os.getpid()
        if process not in self._connections:
            uri = f"{self._path.absolute().as_uri()}?immutable=1"
            connection = sqlite3.connect(uri, uri=True, check_same_thread=False)
            connection.execute(f"PRAGMA mmap_size = {1 << 31}")
            self._connections[process] = connection
        return self._connections[process]


def _damaged(path: Path, error: Exception) -> InputError:
    return InputError(f"{path} is damaged: {error}. Delete its folder to rebuild it.")

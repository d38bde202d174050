"""SQLite files that a build step writes once, and that forked processes read."""

import os
import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

FORMAT = 1
_MAX_KEYS = 900


def write_database(path: Path, tables: Mapping[str, Iterable[tuple[str, object]]]) -> None:
    """Write tables of (key, value) rows. Sorted keys make it fastest."""
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(
            f"PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA user_version = {FORMAT}"
        )
        for name, rows in tables.items():
            connection.execute(f"CREATE TABLE {name} (key TEXT PRIMARY KEY, value) WITHOUT ROWID")
            connection.executemany(f"INSERT INTO {name} VALUES (?, ?)", rows)
        connection.commit()


class Database:
    """Reads what `write_database` wrote. Each process opens its own connection, on first use."""

    def __init__(self, path: Path) -> None:
        self._uri = f"{path.as_uri()}?immutable=1"
        self._connections: dict[int, sqlite3.Connection] = {}

    def get(self, table: str, key: str) -> Any:
        """The key's value, or None."""
        return self.find(table, [key]).get(key)

    def find(self, table: str, keys: Sequence[str]) -> dict[str, Any]:
        """The values of those keys that the table has."""
        found: dict[str, Any] = {}
        for start in range(0, len(keys), _MAX_KEYS):
            some = keys[start : start + _MAX_KEYS]
            marks = ",".join("?" * len(some))
            query = f"SELECT key, value FROM {table} WHERE key IN ({marks})"
            found.update(self._connection().execute(query, some))
        return found

    def close(self) -> None:
        """Close this process's connection."""
        if connection := self._connections.pop(os.getpid(), None):
            connection.close()

    def _connection(self) -> sqlite3.Connection:
        process = os.getpid()
        if process not in self._connections:
            connection = sqlite3.connect(self._uri, uri=True, check_same_thread=False)
            connection.execute("PRAGMA mmap_size = 268435456")
            self._connections[process] = connection
        return self._connections[process]

"""Tables of keys and values in SQLite, which a build step writes once."""

import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from hybridmt.files import Database

FORMAT = 1
_MAX_KEYS = 900


def write_tables(path: Path, tables: Mapping[str, Iterable[tuple[str, object]]]) -> None:
    """Write tables of (key, value) rows. Sorted keys make it fastest."""
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(
            f"PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA user_version = {FORMAT}"
        )
        for name, rows in tables.items():
            connection.execute(f"CREATE TABLE {name} (key TEXT PRIMARY KEY, value) WITHOUT ROWID")
            connection.executemany(f"INSERT INTO {name} VALUES (?, ?)", rows)
        connection.commit()


class Tables(Database):
    """Reads what `write_tables` wrote."""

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
            found.update(self.rows(query, *some))
        return found

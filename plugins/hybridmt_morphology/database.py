"""Tables of keys and values in SQLite, which a build step writes once."""

import json
import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from hybridmt.files import Database

FORMAT = 1
_encode = json.JSONEncoder(ensure_ascii=False).encode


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
        rows = self.rows(f"SELECT value FROM {table} WHERE key = ?", key)
        return rows[0][0] if rows else None

    def find(self, table: str, keys: Sequence[str]) -> dict[str, Any]:
        """The values of those keys that the table has."""
        # One statement for any number of keys, so SQLite prepares it only once.
        query = f"SELECT t.key, t.value FROM json_each(?) j CROSS JOIN {table} t ON t.key = j.value"
        return dict(self.rows(query, _encode(keys)))

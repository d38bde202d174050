"""Counted rules in SQLite. The primary key is a B-tree on their inputs, so it finds prefixes."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path

from hybridmt import HybridMTError
from hybridmt.files import Database
from hybridmt_assembler.rules import Row, Rule

FORMAT = 1
_COLUMNS = "input, body, labels, seen, forward, backward"
_SETUP = f"""
    PRAGMA page_size = 8192;
    PRAGMA temp.page_size = 65536;
    PRAGMA user_version = {FORMAT};
    PRAGMA journal_mode = OFF;
    PRAGMA synchronous = OFF;
    PRAGMA cache_size = -65536;
    CREATE TEMPORARY TABLE found ({_COLUMNS});
    CREATE TABLE rules (
        input TEXT, body TEXT, labels TEXT, seen INTEGER, forward INTEGER, backward INTEGER,
        PRIMARY KEY (input, body, labels)
    ) WITHOUT ROWID;
    CREATE TABLE bodies (body TEXT PRIMARY KEY, seen INTEGER) WITHOUT ROWID;
"""
# Log probabilities are kept in hundredths. A body that is missing from `bodies` was seen once.
_COUNT = """
    INSERT INTO rules
        SELECT input, body, labels, sum(seen), round(max(forward) * 100), round(max(backward) * 100)
        FROM found GROUP BY input, body, labels;
    INSERT INTO bodies SELECT body, sum(seen) FROM rules GROUP BY body HAVING sum(seen) > 1;
"""
_SELECT = "SELECT input, body, labels, seen, forward / 100.0, backward / 100.0 FROM rules"
_RANKED = f"{_SELECT} WHERE input = ? ORDER BY seen DESC, forward + backward DESC, 2, 3 LIMIT ?"


def write_store(path: Path, rules: Iterable[Row]) -> None:
    """Create a store. The counts of equal rules add up, on disk rather than in memory."""
    try:
        with closing(sqlite3.connect(path)) as connection:
            connection.executescript(_SETUP)
            connection.executemany("INSERT INTO found VALUES (?, ?, ?, ?, ?, ?)", rules)
            connection.executescript(_COUNT)
    except sqlite3.OperationalError as error:
        problem = f"cannot write {path}: {error}. Check the free space there and in TMPDIR."
        raise HybridMTError(problem) from error


class RuleStore:
    """Reads what `write_store` wrote."""

    def __init__(self, path: Path) -> None:
        self._database = Database(path)
        self._query = self._database.rows
        self._query("SELECT 1 FROM rules LIMIT 1")  # A damaged file shows now.

    def __iter__(self) -> Iterator[Rule]:
        return map(Rule._make, self._database.stream(_SELECT))

    def rules(self, symbols: str, limit: int = -1) -> list[Rule]:
        """The rules with exactly this input, the commonest first; with a `limit`, only so many."""
        return list(map(Rule._make, self._query(_RANKED, symbols, limit)))

    def has_prefix(self, symbols: str) -> bool:
        """Whether a rule's input is these symbols, or starts with them."""
        query = "SELECT 1 FROM rules WHERE input >= ? AND input < ? LIMIT 1"
        return bool(self._query(query, symbols, f"{symbols}!"))  # "!" sorts just after a space

    def input_count(self, symbols: str) -> int:
        """How often rules with this input were seen."""
        return int(self._query("SELECT total(seen) FROM rules WHERE input = ?", symbols)[0][0])

    def body_counts(self, bodies: Sequence[str]) -> dict[str, int]:
        """How often each body was seen, with any input."""
        query = f"SELECT body, seen FROM bodies WHERE body IN ({','.join('?' * len(bodies))})"
        return dict.fromkeys(bodies, 1) | dict(self._query(query, *bodies))

    def close(self) -> None:
        """Close the file."""
        self._database.close()

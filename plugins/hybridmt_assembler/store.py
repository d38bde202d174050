"""Counts rules in SQLite. The primary key is a B-tree on their inputs, which keeps them sorted."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path

from hybridmt import HybridMTError
from hybridmt.files import Database
from hybridmt_assembler.rules import Row, Rule

FORMAT = 2
"""Of the store, and of the index that is compiled from it."""

_SETUP = f"""
    PRAGMA page_size = 8192;
    PRAGMA temp.page_size = 65536;
    PRAGMA user_version = {FORMAT};
    PRAGMA journal_mode = OFF;
    PRAGMA synchronous = OFF;
    PRAGMA cache_size = -65536;
    CREATE TEMPORARY TABLE found (input, body, labels, seen, forward, backward);
    CREATE TABLE rules (
        input TEXT, body TEXT, labels TEXT, seen INTEGER, forward INTEGER, backward INTEGER,
        PRIMARY KEY (input, body, labels)
    ) WITHOUT ROWID;
"""
# Log probabilities are kept in hundredths.
_COUNT = """
    INSERT INTO rules
        SELECT input, body, labels, sum(seen), round(max(forward) * 100), round(max(backward) * 100)
        FROM found GROUP BY input, body, labels;
"""
_SELECT = """
    SELECT input, body, labels, seen, forward / 100.0, backward / 100.0
    FROM rules ORDER BY input, body, labels
"""


def counted(rules: Iterable[Row], store: Path | None = None) -> Iterator[Row]:
    """Each distinct rule with the sum of its counts, sorted. `store` is a new file to keep them."""
    try:
        with closing(sqlite3.connect(store or "")) as connection:
            connection.executescript(_SETUP)
            connection.executemany("INSERT INTO found VALUES (?, ?, ?, ?, ?, ?)", rules)
            connection.executescript(_COUNT)
            yield from connection.execute(_SELECT)
    except sqlite3.OperationalError as error:
        problem = f"cannot count rules: {error}. Check the free space in HYBRIDMT_HOME and TMPDIR."
        raise HybridMTError(problem) from error


def read_store(store: Path) -> Iterator[Rule]:
    """The rules that `counted` kept."""
    with closing(Database(store)) as database:
        yield from map(Rule._make, database.stream(_SELECT))

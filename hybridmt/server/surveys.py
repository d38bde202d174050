"""Blind pairwise evaluation (Skadiņš 2011, section 4.2.2), kept in SQLite.

A survey has two secret tokens: the judges' `link`, and the `owner`'s, which shows the results.
Which system stands on which side is drawn and kept here, and never sent to a judge.
"""

import logging
import secrets
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, Literal

from hybridmt.errors import HybridMTError, InputError
from hybridmt.server.settings import Refusal
from hybridmt.server.sufficiency import Votes, summarise, verdict

log = logging.getLogger(__name__)

FORMAT = 1
MAX_SURVEYS = 1000
Choice = Literal["a", "b", "tie"]

_APPLICATION = int.from_bytes(b"hyMT")
_TABLES = (
    """CREATE TABLE surveys (id INTEGER PRIMARY KEY, link TEXT UNIQUE, owner TEXT UNIQUE,
        title TEXT, first TEXT, second TEXT, least INTEGER,
        created TEXT DEFAULT CURRENT_TIMESTAMP)""",
    """CREATE TABLE sentences (survey INTEGER REFERENCES surveys ON DELETE CASCADE, line INTEGER,
        source TEXT, first TEXT, second TEXT, PRIMARY KEY (survey, line))""",
    """CREATE TABLE answers (survey INTEGER REFERENCES surveys ON DELETE CASCADE, line INTEGER,
        judge TEXT, swapped INTEGER, better TEXT, answered TEXT,
        PRIMARY KEY (survey, judge, line))""",
)


class Surveys:
    """The surveys in one file, which is made on first use. Any thread or process may call it."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def check(self) -> None:
        """Refuse a file that is not a survey store."""
        if self._path.exists():
            try:
                with self._transaction():
                    pass
            except HybridMTError as error:
                raise InputError(str(error)) from error

    def create(
        self, title: str, names: Sequence[str], rows: Sequence[Sequence[str]], least: int
    ) -> dict[str, Any]:
        """Store a source and two outputs for each line. Lines with no source are left out."""
        link, owner = secrets.token_urlsafe(16), secrets.token_urlsafe(16)
        kept = [(line, *row) for line, row in enumerate(rows, 1) if row[0].strip()]
        if not kept:
            raise Refusal(400, "the source holds no text. Give one sentence a line.")
        with self._store() as db:
            if db.execute("SELECT count(*) FROM surveys").fetchone()[0] >= MAX_SURVEYS:
                raise Refusal(409, f"the service holds {MAX_SURVEYS} surveys. Delete one first.")
            survey = db.execute(
                "INSERT INTO surveys (link, owner, title, first, second, least) "
                "VALUES (?, ?, ?, ?, ?, ?)",
                (link, owner, title, *names, least),
            ).lastrowid
            db.executemany(
                "INSERT INTO sentences VALUES (?, ?, ?, ?, ?)", [(survey, *row) for row in kept]
            )
        return {"link": link, "owner": owner, "sentences": len(kept)}

    def question(self, link: str, judge: str) -> dict[str, Any]:
        """The judge's unanswered sentence, or a new one; `sentence` is None when none is left."""
        with self._store() as db:
            return _question(db, _survey(db, "link", link), judge)

    def answer(self, link: str, judge: str, line: int, choice: Choice) -> dict[str, Any]:
        """Record an answer, and give the next question. The first answer on a line stands."""
        with self._store() as db:
            survey = _survey(db, "link", link)
            key, place = (survey["id"], judge, line), "survey = ? AND judge = ? AND line = ?"
            asked = db.execute(f"SELECT swapped FROM answers WHERE {place}", key).fetchone()
            if asked is None:
                raise Refusal(409, "this judge was not asked about that line. Reload the page.")
            side = "first" if (choice == "a") != asked["swapped"] else "second"
            db.execute(
                "UPDATE answers SET better = ?, answered = CURRENT_TIMESTAMP "
                f"WHERE {place} AND better IS NULL",
                ("tie" if choice == "tie" else side, *key),
            )
            return _question(db, survey, judge)

    def results(self, owner: str) -> dict[str, Any]:
        """The statistics, and every answer."""
        with self._store() as db:
            survey = _survey(db, "owner", owner)
            judgements = db.execute(
                "SELECT line, judge, better, swapped, answered FROM answers "
                "WHERE survey = ? AND better IS NOT NULL ORDER BY line, judge",
                [survey["id"]],
            )
            return {
                "format": FORMAT,
                "title": survey["title"],
                "link": survey["link"],
                "names": {"first": survey["first"], "second": survey["second"]},
                "min_answers": survey["least"],
                **summarise(_votes(db, survey).values(), survey["least"]),
                "judgements": list(map(dict, judgements)),
            }

    def delete(self, owner: str) -> None:
        """Remove a survey with its sentences and answers."""
        with self._store() as db:
            db.execute("DELETE FROM surveys WHERE id = ?", [_survey(db, "owner", owner)["id"]])

    @contextmanager
    def _store(self) -> Iterator[sqlite3.Connection]:
        """A transaction for a client, who is not told the file's name."""
        try:
            with self._transaction() as db:
                yield db
        except HybridMTError as error:
            log.warning("%s", error)
            raise Refusal(
                507, "the surveys cannot be stored. The service's log says why."
            ) from error

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self._path, timeout=30, isolation_level=None)) as db, db:
                db.row_factory = sqlite3.Row
                db.execute("PRAGMA foreign_keys = ON")
                db.execute("BEGIN IMMEDIATE")
                _prepare(db)
                yield db
        except (sqlite3.DatabaseError, OSError) as error:
            problem = f"cannot keep surveys in {self._path}: {error}."
            raise HybridMTError(f"{problem} Give another file to --surveys.") from error


def _prepare(db: sqlite3.Connection) -> None:
    if not db.execute("SELECT 1 FROM sqlite_master").fetchone():
        marks = (f"PRAGMA application_id = {_APPLICATION}", f"PRAGMA user_version = {FORMAT}")
        for statement in (*_TABLES, *marks):
            db.execute(statement)
    elif db.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION:
        raise sqlite3.DatabaseError("it is another program's database")
    elif (found := db.execute("PRAGMA user_version").fetchone()[0]) != FORMAT:
        raise sqlite3.DatabaseError(f"it has format {found}, which needs a later hybridmt")


def _survey(db: sqlite3.Connection, kind: Literal["link", "owner"], token: str) -> sqlite3.Row:
    query = f"SELECT * FROM surveys WHERE {kind} = ?"
    found: sqlite3.Row | None = db.execute(query, [token]).fetchone()
    if found is None:
        raise Refusal(404, "there is no such survey. Check that the link is whole.")
    return found


def _votes(db: sqlite3.Connection, survey: sqlite3.Row) -> dict[int, Votes]:
    lines = db.execute("SELECT line FROM sentences WHERE survey = ?", [survey["id"]])
    counts = db.execute(
        "SELECT line, sum(better = 'first'), sum(better = 'second'), sum(better = 'tie') "
        "FROM answers WHERE survey = ? AND better IS NOT NULL GROUP BY line",
        [survey["id"]],
    )
    return {line: Votes() for (line,) in lines} | {line: Votes(*row) for line, *row in counts}


def _question(db: sqlite3.Connection, survey: sqlite3.Row, judge: str) -> dict[str, Any]:
    own = db.execute("SELECT * FROM answers WHERE survey = ? AND judge = ?", (survey["id"], judge))
    asked = {row["line"]: row for row in own}
    turns = {
        line: turn
        for line, votes in _votes(db, survey).items()
        if line not in asked and (turn := _turn(votes, survey["least"]))
    }
    pending = [(line, row["swapped"]) for line, row in asked.items() if row["better"] is None]
    reply = {"answered": len(asked) - len(pending), "remaining": len(turns) + len(pending)}
    if turns and not pending:
        soonest = min(turns.values())
        line = secrets.choice([line for line, turn in turns.items() if turn == soonest])
        pending.append((line, secrets.randbelow(2)))
        values = (survey["id"], judge, *pending[0])
        db.execute("INSERT INTO answers (survey, judge, line, swapped) VALUES (?, ?, ?, ?)", values)
    if not pending:
        return {**reply, "sentence": None}
    line, swapped = pending[0]
    source, *outputs = db.execute(
        "SELECT source, first, second FROM sentences WHERE survey = ? AND line = ?",
        (survey["id"], line),
    ).fetchone()
    a, b = outputs[::-1] if swapped else outputs
    return {**reply, "sentence": {"line": line, "source": source, "a": a, "b": b}}


def _turn(votes: Votes, least: int) -> tuple[int, int] | None:
    """Sentences nearest to a verdict come first, and ties last. A won one is asked no more."""
    return {"open": (0, -sum(votes)), "tie": (1, sum(votes))}.get(verdict(votes, least))

"""The lexicon of phrases (Skadiņš 2011, table 4.4.1): stored, and as users write it."""

import logging
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from hybridmt import Context, InputError, Words, unknown_name
from hybridmt.files import read_delimited, read_table, write_table
from hybridmt_terms.rules import Grammar, Rule

log = logging.getLogger(__name__)

FORMAT = 1
_KIND, _FILE = "expressions", "expressions.tsv"


class Entry(NamedTuple):
    """An expression in one of its forms, which stands for all that its `rule` makes of it.

    `key` is the normalised source; `seen` of its `occurrences` in the corpus have this target.
    Without a rule it never changes, and without a target it only takes away mined entries.
    """

    source: str
    target: str
    rule: str
    key: str
    seen: int = 1
    occurrences: int = 0

    @property
    def probability(self) -> float:
        """Smoothed, so that an expression seen once is as likely wrong as right."""
        return self.seen / (self.occurrences + 1)


def write_entries(folder: Path, entries: Iterable[Entry]) -> None:
    """Store entries in a build step's folder."""
    write_table(folder / _FILE, _KIND, FORMAT, (list(map(str, entry)) for entry in entries))


def read_entries(folder: Path) -> list[Entry]:
    """What `write_entries` stored."""
    rows = (row for _, row in read_table(folder / _FILE, _KIND, FORMAT))
    return [Entry(a, b, rule, key, int(n), int(total)) for a, b, rule, key, n, total in rows]


def user_entries(
    path: Path,
    encoding: str | None,
    context: Context,
    grammar: Grammar,
    key_of: Callable[[Rule, Words, Words], str | None],
) -> Iterator[Entry]:
    """The rows of a user's table. `key_of` gives the source's key if a rule fits the two sides."""
    columns, languages = ("source", "target", "rule"), (context.source, context.target)
    rows = read_delimited(path, columns, languages=languages, encoding=encoding)
    for line, (written, translation, name) in rows:
        source = context.tokenise(written, "source").words
        target = context.tokenise(translation, "target").words
        if not source:
            raise InputError.at(path, line, "the source is empty. Fill it in, or delete the row.")
        if name and name not in grammar.rules:
            raise InputError.at(path, line, unknown_name("rule", name, grammar.rules))
        texts = " ".join(source), " ".join(target)
        keys = [(rule.name, key_of(rule, source, ())) for rule in grammar.rules.values()]
        yield from (Entry(texts[0], "", rule, key) for rule, key in keys if key)
        rules = [grammar.rules[name]] if name else grammar.rules.values()
        fitting = ((r.name, key) for r in rules if (key := key_of(r, source, target)))
        rule, key = next(fitting, ("", texts[0].lower()))
        if name and not rule:
            log.warning("%s:%d: rule '%s' does not fit, so it is not inflected.", path, line, name)
        yield Entry(*texts, rule, key)

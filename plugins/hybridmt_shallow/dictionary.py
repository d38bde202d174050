"""The bilingual dictionary: `source|target|feature=value;|condition=value;|weight`."""

from collections.abc import Callable, Iterable, Iterator
from math import isfinite
from pathlib import Path
from typing import NamedTuple

from hybridmt import InputError, Side, Words
from hybridmt.files import read_lines
from hybridmt_shallow.structures import Changes, Structure, feature_values, unify

HEADER = "# hybridmt dictionary 1"
Tokenise = Callable[[str, Side], Words]


class Entry(NamedTuple):
    """One line. A source in quotes is a word form; with quotes on either side, nothing inflects."""

    source: Words
    target: Words
    by_form: bool = False
    literal: bool = False
    features: Changes = ()
    conditions: Changes = ()
    weight: float | None = None

    def fits(self, reading: Structure) -> bool:
        """Whether a reading meets the conditions."""
        for name, value in self.conditions:
            found = reading.get(name)
            if value is None or found is None:
                if value != found:
                    return False
            elif unify(value, found) is None:
                return False
        return True


class Dictionary:
    """The entries of some files, in order. Look-up ignores letter case."""

    def __init__(self, paths: Iterable[Path], tokenise: Tokenise) -> None:
        self.words: dict[str, list[Entry]] = {}
        self.expressions: dict[tuple[str, str], list[Entry]] = {}
        """Entries of several source words, by their first two."""
        for path in paths:
            for number, line in _lines(path):
                try:
                    entry = parse_entry(line, tokenise)
                except ValueError as error:
                    raise InputError.at(path, number, str(error)) from error
                if len(entry.source) == 1:
                    self.words.setdefault(entry.source[0], []).append(entry)
                else:
                    first, second, *_ = entry.source
                    self.expressions.setdefault((first, second), []).append(entry)

    def lookup(self, reading: Structure) -> list[Entry]:
        """The entries for a reading's form or, if there are none, for its lemma."""
        for name, by_form in (("form", True), ("lemma", False)):
            entries = self.words.get(reading.text(name).lower(), ())
            if found := [e for e in entries if e.by_form == by_form and e.fits(reading)]:
                return found
        return []


def parse_entry(line: str, tokenise: Tokenise) -> Entry:
    """Read one line, or raise a `ValueError` that ends with the remedy."""
    fields = [field.strip() for field in line.split("|")]
    if not 2 <= len(fields) <= 5 or not fields[0].strip('" ') or not fields[1]:
        raise ValueError("expected source|target or source|target|feature=value;. Correct it.")
    source, target, features, conditions, weight = fields + [""] * (5 - len(fields))
    (source, by_form), (target, literal) = _unquoted(source), _unquoted(target)
    return Entry(
        tuple(word.lower() for word in tokenise(source, "source")),
        tokenise(target, "target"),
        by_form,
        literal or by_form,
        _features(features),
        _features(conditions),
        _weight(weight) if weight else None,
    )


def _lines(path: Path) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(map(str.strip, read_lines(path)), 1):
        if line.startswith(HEADER[:-1]) and line != HEADER:
            raise InputError.at(path, number, f"only '{HEADER}' is known. Upgrade hybridmt.")
        if line and not line.startswith("#"):
            yield number, line


def _unquoted(text: str) -> tuple[str, bool]:
    quoted = len(text) > 1 and text[0] == text[-1] == '"'
    return (text[1:-1] if quoted else text), quoted


def _features(text: str) -> Changes:
    if not text:
        return ()
    pairs = [pair.partition("=")[::2] for pair in text.split(";") if pair.strip()]
    pairs = [(name.strip(), value.strip()) for name, value in pairs]
    if not all(name and value for name, value in pairs):
        raise ValueError(f"'{text}' is not a list of features. Write it like Gender=Neut;")
    return tuple((name, None if v == "-" else v) for name, v in feature_values(pairs).items())


def _weight(text: str) -> float:
    try:
        weight = float(text)
    except ValueError:
        weight = 0
    if not (weight > 0 and isfinite(weight)):
        raise ValueError(f"'{text}' is not a weight. Give a number above 0.")
    return weight

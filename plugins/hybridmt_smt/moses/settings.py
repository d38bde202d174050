"""Moses's parameters: each is a section of moses.ini or a flag, and a flag wins."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

from hybridmt import InputError, unknown_name
from hybridmt.files import read_lines

T = TypeVar("T")

# Each parameter, with its short form after a colon.
_HONOURED = """
    config:f input-file:i input-factors output-factors mapping decoding-graph-backoff:dpb feature
    weight weight-overwrite feature-overwrite show-weights threads:th search-algorithm stack:s
    beam-threshold:b cube-pruning-pop-limit:cbp distortion-limit:dl monotone-at-punctuation:mp
    max-phrase-length max-trans-opt-per-coverage drop-unknown:du mark-unknown:mu
    unknown-word-prefix unknown-word-suffix xml-input:xi start-translation-id print-id
    report-all-factors report-segmentation:t output-hypo-score print-alignment-info n-best-list
    labeled-n-best-list report-all-factors-in-n-best include-segmentation-in-n-best
    print-alignment-info-in-n-best inputtype
"""
_HARMLESS = """
    verbose:v description no-cache n-best-factor minphr-memory minlexr-memory
    cube-pruning-deterministic-search:cbds cube-pruning-lazy-scoring:cbls
"""
_NAMES = {
    alias: entry.partition(":")[0]
    for entry in (_HONOURED + _HARMLESS).split()
    for alias in entry.split(":")
}
_FLAG = re.compile(r"--?([A-Za-z][\w-]*)")


class Value(NamedTuple):
    """A line of a section or an argument of a flag, with its place for messages."""

    text: str
    place: str

    def error(self, problem: str) -> InputError:
        """An error at this value."""
        return InputError(f"{self.place}: {problem}")

    def read(self, convert: Callable[[str], T], expected: str, text: str | None = None) -> T:
        """The value, or the given part of it, converted."""
        text = self.text if text is None else text
        try:
            return convert(text)
        except (ValueError, KeyError) as error:
            raise self.error(f"'{text}' is not {expected}. Correct it.") from error


def count(text: str) -> int:
    """A whole number that a kernel can take."""
    if not 0 <= (number := int(text)) < 2**31:
        raise ValueError(text)
    return number


def truth(text: str) -> bool:
    """Moses's spellings of yes and no."""
    return bool(("no", "yes", "false", "true", "0", "1", "n", "y").index(text.lower()) % 2)


class Settings:
    """The parameters of one run."""

    def __init__(self, arguments: Sequence[str]) -> None:
        flags = _read_flags(arguments)
        if not flags.get("config"):
            raise InputError("no model is named. Give its configuration with -f moses.ini.")
        self.path = Path(flags["config"][0].text)
        self._values = _read_ini(self.path) | flags

    def lines(self, name: str) -> list[Value]:
        """The section's lines, or the flag's arguments."""
        return self._values.get(name, [])

    def words(self, name: str) -> list[Value]:
        """The same, split at white space."""
        return [Value(word, line.place) for line in self.lines(name) for word in line.text.split()]

    def get(self, name: str, convert: Callable[[str], T], expected: str, default: T) -> T:
        """A parameter that has one value."""
        if name not in self._values:
            return default
        if not self._values[name]:
            raise InputError(f"'{name}' has no value. Give it {expected}.")
        return self._values[name][0].read(convert, expected)

    def count(self, name: str, default: int) -> int:
        """A parameter that is a whole number."""
        return self.get(name, count, "a whole number of 0 or more", default)

    def flag(self, name: str, default: bool = False) -> bool:
        """A switch, which is on when it has no value."""
        return self._values.get(name) == [] or self.get(name, truth, "true or false", default)

    def find(self, value: Value, name: str) -> Path:
        """A model file: from the working folder or beside the ini file, with or without `.gz`."""
        for folder in (Path(), self.path.parent):
            for path in (folder / name, folder / f"{name}.gz"):
                if path.is_file():
                    return path
        raise value.error(
            f"there is no file {name}, here or beside the ini file. Correct the path."
        )


def _canonical(name: str, place: str) -> str:
    if name not in _NAMES:
        problem = unknown_name("parameter", name, set(_NAMES.values()))
        raise InputError(f"{place}: '{name}' is not supported; remove it or use Moses: {problem}")
    return _NAMES[name]


def _read_flags(arguments: Sequence[str]) -> dict[str, list[Value]]:
    flags: dict[str, list[Value]] = {}
    name = ""
    for argument in arguments:
        if flag := _FLAG.fullmatch(argument):
            name = _canonical(flag[1], "the command line")
            flags[name] = []
        elif name:
            flags[name].append(Value(argument, f"-{name}"))
        else:
            raise InputError(f"'{argument}' follows no flag. Name the model with -f moses.ini.")
    return flags


def _read_ini(path: Path) -> dict[str, list[Value]]:
    sections: dict[str, list[Value]] = {}
    name = ""
    for number, line in enumerate(read_lines(path), 1):
        value = Value(line.partition("#")[0].strip(), f"{path}:{number}")
        if value.text.startswith("[") and value.text.endswith("]"):
            name = _canonical(value.text[1:-1].strip(), value.place)
            sections.setdefault(name, [])
        elif value.text and not name:
            raise value.error("this line is in no [section]. Give a moses.ini file.")
        elif value.text:
            sections[name].append(value)
    return sections

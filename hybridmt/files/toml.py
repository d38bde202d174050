"""A user's TOML file, and errors that point at the line of a key."""

import re
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hybridmt.errors import InputError
from hybridmt.files.reading import read_text


class TomlFile:
    """`values` is the parsed file. `remedy` ends the message for one that is not TOML."""

    def __init__(self, path: Path, remedy: str = "Correct it.") -> None:
        self.path, self._text = path, read_text(path)
        try:
            self.values: dict[str, Any] = tomllib.loads(self._text)
        except tomllib.TOMLDecodeError as error:
            line = re.search(r"at line (\d+)", str(error))
            number = int(line[1]) if line else self._text.count("\n")
            raise InputError.at(path, number, f"this is not TOML: {error}. {remedy}") from error

    def error_at(self, keys: Sequence[str], problem: str) -> InputError:
        """An error at the line of the last of the nested `keys` that the file has."""
        text = re.sub(r"(?m)^\s*?#.*$", lambda comment: re.sub(".", " ", comment[0]), self._text)
        position = 0
        for key in keys:
            pattern = re.compile(rf"(?<![\w-]){re.escape(key)}[\"']?\s*[=.\]]")
            if found := pattern.search(text, position):
                position = found.end()
        return InputError.at(self.path, text.count("\n", 0, position) + 1, problem)

"""The base class of a file format, and how a format is chosen."""

import logging
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cache
from typing import TYPE_CHECKING, ClassVar

from hybridmt.errors import HybridMTError
from hybridmt.files.unpacking import plain_suffix
from hybridmt.registry import Registry
from hybridmt.results import Translation

if TYPE_CHECKING:
    from hybridmt.translator import Translator

log = logging.getLogger(__name__)

Translate = Callable[[Sequence[str]], Sequence[Translation]]
"""Gives a result for each line, as `Translator.results` does. Rely only on `text` and `links`."""


class Format(ABC):
    """One document. A subclass parses it in its constructor, which runs before any model is built.

    `text` has LF for its line ends. `name` is for `InputError.at`, and `source` and `target` are
    the system's languages.
    """

    suffixes: ClassVar[tuple[str, ...]] = ()
    """The file name endings that choose this format, in lower case and with their dot."""
    declaration: ClassVar[re.Pattern[bytes] | None] = None
    """Its first group finds the encoding that a file declares."""

    def __init__(self, text: str, name: str, source: str, target: str) -> None:
        self.text, self.name, self.source, self.target = text, name, source, target

    @abstractmethod
    def translate(self, translate: Translate) -> str:
        """The translated document, which is written as UTF-8. This is called once.

        Pass many lines to each call of `translate`, and the same ones on every run, so that the
        work can be spread over cores and resumed.
        """


def translate_document(
    translator: "Translator", text: str, format: str = "html", *, timeout: float | None = None
) -> str:
    """Translate a string in an installed format. `timeout` is that of `Translator.results`."""
    text = text.removeprefix("\ufeff").replace("\r\n", "\n")
    document = _installed(format)(text, "the text", translator.source, translator.target)
    return document.translate(lambda lines: translator.results(lines, timeout=timeout))


@cache
def _installed(name: str) -> type[Format]:
    cls: type[Format] = Registry().load("format", name)
    return cls


def format_of(file_name: str, registry: Registry) -> str:
    """The name of the format that claims a file's ending; `text` if none does."""
    suffix = plain_suffix(file_name)
    if suffix not in ("", ".txt"):
        for name in registry.entries("format"):
            try:
                if suffix in registry.load("format", name).suffixes:
                    return name
            except HybridMTError as error:
                log.warning("%s", error)
    return "text"

"""Translation as a job for an executor."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from hybridmt.results import Translation
from hybridmt.translator import Translator, open_system


@dataclass(frozen=True)
class TranslateJob:
    """The arguments of `Translator.load` and `Translator.results`."""

    config: str
    engines: tuple[str, ...] | None = None
    strict: bool = False
    nbest: int = 1
    explain: bool = False
    enrichers: Mapping[str, Mapping[str, Any]] | None = None

    @property
    def fingerprint(self) -> str:
        """A hash of the config and of the files that it names."""
        return open_system(self.config, self.engines, enrichers=self.enrichers).settings

    @contextmanager
    def open(self) -> Iterator[Callable[[list[str]], list[Translation]]]:
        """Load the system, and give the function that translates a batch of lines."""
        with Translator.load(
            self.config, engines=self.engines, strict=self.strict, enrichers=self.enrichers
        ) as translator:
            yield lambda lines: translator.results(lines, nbest=self.nbest, explain=self.explain)

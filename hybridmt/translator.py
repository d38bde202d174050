"""The programming interface: load a system, translate lines."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, Self

from hybridmt.collector import rare_collections
from hybridmt.config import ConfigFile
from hybridmt.errors import HybridMTError
from hybridmt.execution import batched
from hybridmt.pipeline import Pipeline
from hybridmt.registry import Registry
from hybridmt.results import Translation
from hybridmt.roles import Engine, Enricher
from hybridmt.store import Store
from hybridmt.system import System

BATCH_SIZE = 64


def open_system(
    config: str | Path,
    engines: Sequence[str] | None = None,
    plugins: Iterable[object] = (),
    home: Path | None = None,
    enrichers: Mapping[str, Mapping[str, Any]] | None = None,
) -> System:
    """A checked system with nothing built yet."""
    registry = Registry(plugins)
    file = ConfigFile.find(config, registry)
    file.add_enrichers(enrichers or {})
    system = System(file, registry, Store(home), engines)
    system.check()
    return system


@contextmanager
def load_enricher(config: str | Path, name: str) -> Iterator[Enricher]:
    """One enricher of a config, for a plugin's own commands. No engine is built for it.

    If the config has no enricher of this name, the plugin's is added with its default options.
    """
    system = open_system(config)
    if name not in system.config.enrichers:
        system = open_system(config, enrichers={name: {}})
    with closing(system):
        yield next(loaded.part for loaded in system.enrichers if loaded.name == name)


class Translator:
    """A loaded system. Get one from `load`, and close it or use it in a `with` block."""

    def __init__(self, system: System, strict: bool = False) -> None:
        self._system = system
        try:
            with rare_collections():
                self._pipeline: Pipeline | None = Pipeline(system, strict)
        except BaseException:
            system.close()
            raise
        self.source: str = system.config.source
        self.target: str = system.config.target
        self.engines: tuple[str, ...] = system.engine_names

    @classmethod
    def load(
        cls,
        config: str | Path,
        *,
        engines: Sequence[str] | None = None,
        strict: bool = False,
        plugins: Iterable[object] = (),
        home: Path | None = None,
        enrichers: Mapping[str, Mapping[str, Any]] | None = None,
    ) -> Self:
        """Load a ready system or a config file, building whatever is not built yet.

        `engines` narrows the config's engines. With `strict`, one failing engine is an error.
        `plugins` adds modules or objects with hooks; `home` replaces `HYBRIDMT_HOME`.
        `enrichers` adds tables to the config's `[enrichers]`, with paths from the working folder.
        """
        return cls(open_system(config, engines, plugins, home, enrichers), strict)

    def translate(self, lines: Iterable[str]) -> list[str]:
        """One translation for each line."""
        return [result.text for result in self.results(lines)]

    def results(
        self,
        lines: Iterable[str],
        *,
        nbest: int = 1,
        explain: bool = False,
        timeout: float | None = None,
    ) -> list[Translation]:
        """For each line, its translation with each engine's output and `nbest` candidates.

        An engine that takes over `timeout` seconds for a batch of 64 lines is left out of it.
        """
        if isinstance(lines, str):
            raise TypeError("give a list of lines, not one string")
        if nbest < 1:
            raise ValueError("nbest must be 1 or more")
        if self._pipeline is None:
            raise HybridMTError("this translator is closed. Load it again.")
        results: list[Translation] = []
        for batch in batched(lines, BATCH_SIZE):
            with rare_collections():
                results += self._pipeline.translate(batch, nbest, explain, timeout)
        return results

    def engine(self, name: str) -> Engine:
        """One of the config's engines, built and tuned: for a plugin's own commands."""
        return self._system.engine(name).part

    def close(self) -> None:
        """Stop the engines' processes and connections."""
        self._pipeline = None
        self._system.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

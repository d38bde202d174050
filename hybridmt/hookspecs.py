"""The hooks that a plugin can implement: one for each role."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import pluggy

hookspec = pluggy.HookspecMarker("hybridmt")
hookimpl = pluggy.HookimplMarker("hybridmt")


@dataclass(frozen=True)
class Component:
    """A named part. `target` is its class, or `"module:Class"` to import it on first use."""

    name: str
    target: object
    summary: str = ""


@dataclass(frozen=True)
class LanguagePair:
    """A ready system, named like `cs-sk`. `init` starts from its config too."""

    name: str
    config: Path
    summary: str = ""


class Hooks:
    """Each hook returns or yields what the plugin offers for one role."""

    @hookspec
    def hybridmt_engines(self) -> Iterable[Component] | None:
        """Subclasses of `Engine`."""

    @hookspec
    def hybridmt_enrichers(self) -> Iterable[Component] | None:
        """Subclasses of `Enricher`."""

    @hookspec
    def hybridmt_morphologies(self) -> Iterable[Component] | None:
        """Subclasses of `Morphology`."""

    @hookspec
    def hybridmt_parsers(self) -> Iterable[Component] | None:
        """Subclasses of `Parser`."""

    @hookspec
    def hybridmt_combiners(self) -> Iterable[Component] | None:
        """Subclasses of `Combiner`."""

    @hookspec
    def hybridmt_rankers(self) -> Iterable[Component] | None:
        """Subclasses of `Ranker`."""

    @hookspec
    def hybridmt_formats(self) -> Iterable[Component] | None:
        """Subclasses of `hybridmt.formats.Format`."""

    @hookspec
    def hybridmt_commands(self) -> Iterable[Component] | None:
        """Click commands, run as `hybridmt NAME`."""

    @hookspec
    def hybridmt_pairs(self) -> Iterable[LanguagePair] | None:
        """Ready systems."""

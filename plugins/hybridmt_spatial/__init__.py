"""Enricher `spatial`: place names are translated by where they are (Skadiņš 2011, section 4.6)."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from hybridmt import Component, hookimpl

if TYPE_CHECKING:
    from hybridmt_spatial.api import get_spatial_relations

__all__ = ["get_spatial_relations"]


@hookimpl
def hybridmt_enrichers() -> Iterator[Component]:
    """Offer the enricher."""
    summary = "Finds place names, decides which place each means, and binds its translation."
    yield Component("spatial", "hybridmt_spatial.enricher:Spatial", summary)


@hookimpl
def hybridmt_commands() -> Iterator[Component]:
    """Offer `hybridmt ontology`."""
    summary = "Export or query the spatial ontology."
    yield Component("ontology", "hybridmt_spatial.command:ontology", summary)


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name in __all__:
            from hybridmt_spatial import api

            return getattr(api, name)
        raise AttributeError(f"module 'hybridmt_spatial' has no attribute '{name}'")

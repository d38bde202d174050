"""Enricher `terms`: multiword expressions mined from the corpus, and their export."""

from collections.abc import Iterator

from hybridmt import Component, hookimpl


@hookimpl
def hybridmt_enrichers() -> Iterator[Component]:
    """Offer the enricher."""
    summary = "Multiword expressions mined by tag pattern, offered in each inflected form."
    yield Component("terms", "hybridmt_terms.enricher:Terms", summary)


@hookimpl
def hybridmt_commands() -> Iterator[Component]:
    """Offer the export."""
    summary = "Export the mined expressions and the learned dictionary."
    yield Component("terms", "hybridmt_terms.command:terms", summary)

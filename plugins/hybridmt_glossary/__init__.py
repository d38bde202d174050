"""Enricher `glossary`: the user's binding terms, and names that stay as they are."""

from collections.abc import Iterator

from hybridmt import Component, hookimpl


@hookimpl
def hybridmt_enrichers() -> Iterator[Component]:
    """Offer the enricher."""
    summary = "Binding terms from TSV, CSV or TBX, and a do-not-translate list."
    yield Component("glossary", "hybridmt_glossary.enricher:Glossary", summary)

"""Enricher `unseen`: hints for inflections and compounds that the corpus lacks."""

from collections.abc import Iterator

from hybridmt import Component, hookimpl


@hookimpl
def hybridmt_enrichers() -> Iterator[Component]:
    """Offer the enricher."""
    summary = "Translates unseen inflections and compounds by analogy with the corpus."
    yield Component("unseen", "hybridmt_unseen.enricher:UnseenWords", summary)

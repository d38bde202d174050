"""Registers the ranker."""

from collections.abc import Iterator

from hybridmt import Component, hookimpl


@hookimpl
def hybridmt_rankers() -> Iterator[Component]:
    """Offer the default ranker."""
    summary = "Language models, the engines' scores and agreement, and evidence from the corpus."
    yield Component("lm", "hybridmt.rank.ranker:LanguageModelRanker", summary)

"""Shallow transfer after Homola and Kuboň: an engine, its parser and its spelling transducer."""

from collections.abc import Iterator

from hybridmt import Component, hookimpl


@hookimpl
def hybridmt_engines() -> Iterator[Component]:
    """Offer the engine."""
    summary = "Shallow transfer between related languages."
    yield Component("shallow", "hybridmt_shallow.engine:ShallowEngine", summary)


@hookimpl
def hybridmt_enrichers() -> Iterator[Component]:
    """Offer the spelling transducer."""
    summary = "Respells words that the corpus lacks as their target-language cognates."
    yield Component("cognates", "hybridmt_shallow.cognates:Cognates", summary)


@hookimpl
def hybridmt_parsers() -> Iterator[Component]:
    """Offer the parser."""
    summary = "Partial parsing with a unification grammar."
    yield Component("chaingraph", "hybridmt_shallow.parser:ChainGraphParser", summary)

"""Shallow transfer after Homola and Kuboň: an engine, its parser and its spelling transducer."""

from collections.abc import Iterator

from hybridmt import Component, hookimpl


@hookimpl
def hybridmt_parsers() -> Iterator[Component]:
    """Offer the parser."""
    summary = "Partial parsing with a unification grammar."
    yield Component("chaingraph", "hybridmt_shallow.parser:ChainGraphParser", summary)

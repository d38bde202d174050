"""Engine `smt`: factored phrase-based translation."""

from collections.abc import Iterator

from hybridmt import Component, hookimpl


@hookimpl
def hybridmt_engines() -> Iterator[Component]:
    """Offer the engine."""
    yield Component("smt", "hybridmt_smt.engine:SmtEngine", "Factored phrase-based SMT.")

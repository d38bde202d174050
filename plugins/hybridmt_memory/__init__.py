"""Engine `memory`: exact and fuzzy matches in the training corpus."""

from collections.abc import Iterator

from hybridmt import Component, hookimpl


@hookimpl
def hybridmt_engines() -> Iterator[Component]:
    """Offer the engine."""
    summary = "Translation memory, with repair of fuzzy matches."
    yield Component("memory", "hybridmt_memory.engine:MemoryEngine", summary)

"""Engine `superlink`: word-by-word transfer, constrained by pairs of supertags."""

from collections.abc import Iterator

from hybridmt import Component, hookimpl


@hookimpl
def hybridmt_engines() -> Iterator[Component]:
    """Offer the engine."""
    summary = "Word-by-word transfer constrained by superlinks, written or learned."
    yield Component("superlink", "hybridmt_superlink.engine:SuperlinkEngine", summary)

"""Engine `postedit`: statistical post-editing of another engine's output."""

from collections.abc import Iterator

from hybridmt import Component, hookimpl


@hookimpl
def hybridmt_engines() -> Iterator[Component]:
    """Offer the engine."""
    summary = "Learns another engine's mistakes from the corpus, and corrects them."
    yield Component("postedit", "hybridmt_postedit.engine:PostEditor", summary)

"""The pair `es-pt`: its ready system, grammar and transfer rules."""

from collections.abc import Iterator

from hybridmt import LanguagePair, hookimpl, shipped


@hookimpl
def hybridmt_pairs() -> Iterator[LanguagePair]:
    """Offer the ready system."""
    summary = "Spanish to Portuguese, with the dictionaries of Debian's apertium-es-pt."
    yield LanguagePair("es-pt", shipped("configs") / "es-pt.toml", summary)

"""The pair `de-pl`: its ready system and a Polish grammar for the chain-graph parser."""

from collections.abc import Iterator

from hybridmt import LanguagePair, hookimpl, shipped


@hookimpl
def hybridmt_pairs() -> Iterator[LanguagePair]:
    """Offer the ready system."""
    yield LanguagePair("de-pl", shipped("configs") / "de-pl.toml", "German to Polish.")

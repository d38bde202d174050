"""The pair `en-lv`: its ready system."""

from collections.abc import Iterator

from hybridmt import LanguagePair, hookimpl, shipped


@hookimpl
def hybridmt_pairs() -> Iterator[LanguagePair]:
    """Offer the ready system."""
    yield LanguagePair("en-lv", shipped("configs") / "en-lv.toml", "English to Latvian.")

"""The pair `en-lt`: its ready system."""

from collections.abc import Iterator

from hybridmt import LanguagePair, hookimpl, shipped


@hookimpl
def hybridmt_pairs() -> Iterator[LanguagePair]:
    """Offer the ready system."""
    yield LanguagePair("en-lt", shipped("configs") / "en-lt.toml", "English to Lithuanian.")

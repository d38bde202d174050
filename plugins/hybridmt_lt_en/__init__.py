"""The pair `lt-en`: its ready system."""

from collections.abc import Iterator

from hybridmt import LanguagePair, hookimpl, shipped


@hookimpl
def hybridmt_pairs() -> Iterator[LanguagePair]:
    """Offer the ready system."""
    yield LanguagePair("lt-en", shipped("configs") / "lt-en.toml", "Lithuanian to English.")

"""The pair `en-sv`: its ready system, and written rules for the engine `superlink`."""

from collections.abc import Iterator

from hybridmt import LanguagePair, hookimpl, shipped


@hookimpl
def hybridmt_pairs() -> Iterator[LanguagePair]:
    """Offer the ready system."""
    yield LanguagePair("en-sv", shipped("configs") / "en-sv.toml", "English to Swedish.")

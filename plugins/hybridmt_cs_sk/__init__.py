"""The pair `cs-sk`: its ready system, paradigms and grammar."""

from collections.abc import Iterator

from hybridmt import LanguagePair, hookimpl, shipped


@hookimpl
def hybridmt_pairs() -> Iterator[LanguagePair]:
    """Offer the ready system."""
    yield LanguagePair("cs-sk", shipped("configs") / "cs-sk.toml", "Czech to Slovak.")

"""What a language's ordinary words are, and how often a word is used. Read only to build."""

from functools import cached_property

from hybridmt import wordlists

_IN_USE = 2.5


class Vocabulary:
    """It is empty for a language that wordfreq or simplemma lacks."""

    def __init__(self, language: str) -> None:
        self._language = language

    @cached_property
    def _frequencies(self) -> dict[str, float]:
        return wordlists.frequencies(self._language)

    def zipf(self, word: str) -> float:
        """The logarithm of how often a word, in any case, occurs among a billion; 0 if unknown."""
        return self._frequencies.get(word, 0.0)

    @cached_property
    def words(self) -> frozenset[str]:
        """The words in use that a dictionary writes in lower case."""
        lemmas = wordlists.lemmas(self._language)
        used = (word for word, zipf in self._frequencies.items() if zipf >= _IN_USE)
        return frozenset(word for word in used if lemmas.get(word, "").islower())

"""What a language's ordinary words are, and how often a word is used. Read only to build."""

from functools import cached_property
from math import log10

_IN_USE = 2.5


class Vocabulary:
    """It is empty for a language that wordfreq or simplemma lacks."""

    def __init__(self, language: str) -> None:
        self._language = language

    @cached_property
    def _frequencies(self) -> dict[str, float]:
        import wordfreq

        known = self._language in wordfreq.available_languages()
        return wordfreq.get_frequency_dict(self._language) if known else {}

    def zipf(self, word: str) -> float:
        """The logarithm of how often a word, in any case, occurs among a billion; 0 if unknown."""
        return 9 + log10(self._frequencies.get(word, 1e-9))

    @cached_property
    def words(self) -> frozenset[str]:
        """The words in use that a dictionary writes in lower case."""
        from simplemma.strategies.dictionaries import DefaultDictionaryFactory

        try:
            lemmas = DefaultDictionaryFactory().get_dictionary(self._language)
        except ValueError:
            return frozenset()
        used = (word for word, share in self._frequencies.items() if 9 + log10(share) >= _IN_USE)
        return frozenset(word for word in used if lemmas.get(word, "").islower())

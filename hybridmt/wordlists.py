"""What wordfreq and simplemma know of a language's words. Each call reads a whole list.

Call these inside a build step, with `versions()` among its inputs. A language that a library lacks
has no words.
"""

from collections.abc import Mapping
from importlib.metadata import version

from hybridmt.languages import base_language

__all__ = ["frequencies", "lemmas", "versions"]


def frequencies(language: str, least: float = 0.0) -> dict[str, float]:
    """Words in lower case with their Zipf frequency, log10 of the uses in a billion words."""
    import wordfreq

    size = "small" if least >= 3 else "best"  # The small list stops at 3.
    path = wordfreq.available_languages(size).get(base_language(language))
    found: dict[str, float] = {}
    for centibels, words in enumerate(wordfreq.read_cBpack(path) if path else ()):
        if (zipf := (900 - centibels) / 100) >= least:
            found.update(dict.fromkeys(words, zipf))
    return found


def lemmas(language: str) -> Mapping[str, str]:
    """The lemma of each inflected form."""
    from simplemma.strategies.dictionaries import DefaultDictionaryFactory

    try:
        return DefaultDictionaryFactory().get_dictionary(base_language(language))
    except ValueError:
        return {}


def versions() -> list[str]:
    """The versions of the two libraries."""
    return [version("wordfreq"), version("simplemma")]

"""A language's word forms and their frequencies, gathered once into a memory-mapped list."""

import re
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from itertools import chain
from pathlib import Path

from hybridmt import Context, Side
from hybridmt.files import read_lines
from hybridmt.search import WordList

_VERSION = 1
_RAREST_SOURCE = 2.0  # Below this, a source word's frequency says nothing about its translation.
_ENTRY = re.compile(r"[^/\s]*")


def word_list(context: Context, side: Side, files: Sequence[Path] = ()) -> WordList:
    """wordfreq's words; for the target also simplemma's, the corpus's and those of `files`."""
    language = (context.source if side == "source" else context.target).split("-")[0]
    corpus = context.train if side == "target" and context.has_corpus else None

    def build(folder: Path) -> None:
        frequencies = _frequencies(language, _RAREST_SOURCE if side == "source" else 0)
        if side == "target":
            # simplemma's words come sorted, and keeping their order makes the final sort cheap.
            sources = [
                _inflected(language),
                *map(_entries, files),
                *(corpus.target if corpus else ()),
            ]
            words = map(str.lower, chain.from_iterable(sources))
            frequencies = dict.fromkeys(words, 0.0) | frequencies
        WordList.write(folder / "words.bin", frequencies)

    inputs = [_VERSION, side, language, corpus, files, version("wordfreq"), version("simplemma")]
    return WordList(context.step(f"{language} word list", inputs, build) / "words.bin")


def _frequencies(language: str, rarest: float) -> dict[str, float]:
    import wordfreq

    if language not in wordfreq.available_languages():
        return {}
    bands = enumerate(wordfreq.get_frequency_list(language))  # a band for each centibel
    zipfs = ((9 - band / 100, words) for band, words in bands)
    return {word: zipf for zipf, words in zipfs if zipf >= rarest for word in words}


def _inflected(language: str) -> Iterable[str]:
    from simplemma.strategies.dictionaries import DefaultDictionaryFactory

    try:
        return DefaultDictionaryFactory().get_dictionary(language)
    except ValueError:  # simplemma lacks the language
        return ()


def _entries(path: Path) -> list[str]:
    """The word that opens each line, without hunspell's flags or a count after it."""
    return [found[0] for line in read_lines(path) if (found := _ENTRY.match(line.strip()))]

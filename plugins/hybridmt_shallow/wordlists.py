"""A language's word forms and their frequencies, gathered once into a memory-mapped list."""

import re
from collections.abc import Mapping, Sequence
from itertools import chain
from pathlib import Path

from hybridmt import Context, Side, base_language, wordlists
from hybridmt.files import map_file, read_lines
from hybridmt_shallow.native import _spelling

_VERSION = 2
_STEPS = 25  # A frequency is stored in one byte, in steps of 1/25.
_RAREST_SOURCE = 2.0  # Below this, a source word's frequency says nothing about its translation.
_ENTRY = re.compile(r"[^/\s]*")


class WordList:
    """Words with their frequencies on the Zipf scale (log10 per billion), memory-mapped."""

    def __init__(self, path: Path) -> None:
        self.native = map_file(path, _spelling.WordList)

    @staticmethod
    def write(path: Path, frequencies: Mapping[str, float]) -> None:
        """Store words with frequencies from 0 to 10."""
        words = sorted(frequencies)  # by code point, which is also the order of their UTF-8 bytes
        values = bytes([round(frequencies[word] * _STEPS) for word in words])
        path.write_bytes(_spelling.WordList.image_of(words, values))

    def frequency(self, word: str) -> float | None:
        """A word's frequency, or `None` if it is not listed."""
        value = self.native.value(word)
        return None if value < 0 else value / _STEPS


def word_list(context: Context, side: Side, files: Sequence[Path] = ()) -> WordList:
    """wordfreq's words; for the target also simplemma's, the corpus's and those of `files`."""
    language = base_language(context.source if side == "source" else context.target)
    corpus = context.train if side == "target" and context.has_corpus else None

    def build(folder: Path) -> None:
        frequencies = wordlists.frequencies(language, _RAREST_SOURCE if side == "source" else 0)
        if side == "target":
            # simplemma's words come sorted, and keeping their order makes the final sort cheap.
            sources = [
                wordlists.lemmas(language),
                *map(_entries, files),
                *(corpus.target if corpus else ()),
            ]
            words = map(str.lower, chain.from_iterable(sources))
            frequencies = dict.fromkeys(words, 0.0) | frequencies
        WordList.write(folder / "words.bin", frequencies)

    inputs = [_VERSION, side, language, corpus, files, wordlists.versions()]
    return WordList(context.step(f"{language} word list", inputs, build) / "words.bin")


def _entries(path: Path) -> list[str]:
    """The word that opens each line, without hunspell's flags or a count after it."""
    return [found[0] for line in read_lines(path) if (found := _ENTRY.match(line.strip()))]

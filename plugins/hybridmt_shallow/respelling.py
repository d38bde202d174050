"""Search for the spellings of a word in another language, guided by that language's word list."""

import struct
from array import array
from collections.abc import Mapping, Sequence
from itertools import accumulate
from pathlib import Path

from hybridmt.files import map_file
from hybridmt.lm import LanguageModel
from hybridmt_shallow.native import _spelling

_MAGIC = b"hmt-words 1"
_STEPS = 25  # A frequency is stored in one byte, in steps of 1/25.
_LISTED_BEAM, _FREE_BEAM, _MARGIN = 10, 2, 12.0


class WordList:
    """Words with their frequencies on the Zipf scale (log10 per billion), memory-mapped."""

    def __init__(self, path: Path) -> None:
        self.native = map_file(path, _spelling.WordList)

    @staticmethod
    def write(path: Path, frequencies: Mapping[str, float]) -> None:
        """Store words with frequencies from 0 to 10."""
        words = sorted(frequencies)  # by code point, which is also the order of their UTF-8 bytes
        encoded = [word.encode() for word in words]
        with path.open("wb") as file:
            file.write(struct.pack("12sI", _MAGIC, len(words)))
            array("I", accumulate(map(len, encoded), initial=0)).tofile(file)
            file.write(bytes([round(frequencies[word] * _STEPS) for word in words]))
            file.write(b"".join(encoded))

    def frequency(self, word: str) -> float | None:
        """A word's frequency, or `None` if it is not listed."""
        value = self.native.value(word)
        return None if value < 0 else value / _STEPS


class SpellingSearch:
    """`rewrites` gives each letter's replacements, each with its token in `model`."""

    def __init__(
        self,
        model: LanguageModel,
        rewrites: Mapping[str, Sequence[tuple[str, str]]],
        words: WordList,
    ) -> None:
        ids = {
            letter: [(piece, model.index(token)) for piece, token in options]
            for letter, options in rewrites.items()
        }
        self._native = _spelling.Speller(
            model.native, words.native, ids, _LISTED_BEAM, _FREE_BEAM, _MARGIN
        )

    def search(self, word: str) -> list[tuple[str, float]]:
        """The best listed spellings and a few others, best first, with the model's scores."""
        return self._native.spell(list(word))

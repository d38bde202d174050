"""A language's word forms and their frequencies, gathered once into a memory-mapped list."""

import re
from collections.abc import Sequence
from itertools import chain
from pathlib import Path

from hybridmt import Context, Side, base_language, wordlists
from hybridmt.files import read_lines
from hybridmt_shallow.respelling import WordList

_VERSION = 1
_RAREST_SOURCE = 2.0  # Below this, a source word's frequency says nothing about its translation.
_ENTRY = re.compile(r"[^/\s]*")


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

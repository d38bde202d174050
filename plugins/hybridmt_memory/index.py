"""Finds the corpus sentences nearest to a query by word edit distance."""

import sys
from collections.abc import Sequence
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import Indel

from hybridmt import Words

_UNKNOWN = "\0"
_RARE_WORDS = 4
_POSTINGS = 3000


class Match(NamedTuple):
    """An entry's number, and its similarity to the query from 0 to 1."""

    entry: int
    similarity: float


class FuzzyIndex:
    """Each word is coded as one character, so that rapidfuzz compares words at full speed.

    Only entries that share one of the query's rarer words are compared with it.
    """

    def __init__(self, sentences: Sequence[Words]) -> None:
        self._codes: dict[str, str] = {}
        self._postings: dict[str, list[int]] = {}
        for entry, words in enumerate(sentences):
            for word in words:
                if word not in self._codes:
                    self._codes[word] = chr(len(self._codes) % sys.maxunicode + 1)
                    self._postings[word] = []
                self._postings[word].append(entry)
        self._coded = [self._code(words) for words in sentences]

    def _code(self, words: Words) -> str:
        return "".join([self._codes.get(word, _UNKNOWN) for word in words])

    def nearest(self, words: Words, threshold: float, limit: int) -> list[Match]:
        """The best matches; of equal ones, the earlier entry first."""
        postings = sorted(
            (self._postings[w] for w in dict.fromkeys(words) if w in self._codes), key=len
        )
        entries: set[int] = set()
        for rank, posting in enumerate(postings):
            if rank < _RARE_WORDS or len(entries) + len(posting) <= _POSTINGS:
                entries.update(posting)
        found = process.extract(
            self._code(words),
            {entry: self._coded[entry] for entry in sorted(entries)},
            scorer=Indel.normalized_similarity,
            score_cutoff=threshold,
            limit=limit,
        )
        return [Match(entry, similarity) for _, similarity, entry in found]

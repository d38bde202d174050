"""Inflectional endings learned from a vocabulary (Skadiņš 2011, section 4.5.2).

The thesis splits off the longest suffix of a list. Here the list is learned: each word votes for
the suffix after which the most different letters follow its stem. Time is linear in the vocabulary.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable


def learn_suffixes(words: Iterable[str], count: int, min_stem: int, max_suffix: int) -> list[str]:
    """Up to `count` suffixes, commonest first."""
    vocabulary = {word.lower() for word in words if word.isalpha()}

    def cuts(word: str) -> range:
        return range(max(min_stem, len(word) - max_suffix), len(word) + 1)

    successors: dict[str, set[str]] = defaultdict(set)
    for word in vocabulary:
        for cut in cuts(word):
            successors[word[:cut]].add(word[cut : cut + 1])
    votes: Counter[str] = Counter()
    for word in vocabulary:
        variety, cut = max(((len(successors[word[:c]]), c) for c in cuts(word)), default=(0, 0))
        if variety > 1 and cut < len(word):
            votes[word[cut:]] += 1
    ranked = sorted(votes, key=lambda suffix: (-votes[suffix], suffix))
    return [suffix for suffix in ranked[:count] if votes[suffix] > 1]


class Splitter:
    """Splits off the longest suffix that leaves a stem."""

    def __init__(self, suffixes: Iterable[str], min_stem: int) -> None:
        self._suffixes, self._min_stem = frozenset(suffixes), min_stem
        self._longest = max(map(len, self._suffixes), default=0)

    def split(self, word: str) -> tuple[str, str]:
        """The stem and the suffix, which may be empty. Together they are the word."""
        if word.isalpha():
            for cut in range(max(self._min_stem, len(word) - self._longest), len(word)):
                if word[cut:] in self._suffixes:
                    return word[:cut], word[cut:]
        return word, ""

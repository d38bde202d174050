"""What the spelling transducer learns from: the corpus's cognates, as pairs of letters."""

import unicodedata
from collections import Counter
from collections.abc import Iterator
from functools import cache
from math import log
from pathlib import Path

from hybridmt.corpus import Lexicon
from hybridmt.files import write_table

_LEAST_SIMILARITY = 0.55
_MOST_SURPRISE = 10.0
_LEAST_SHARE = 0.25  # of a word's links, for a partner to count as its translation
_LONGEST_PIECE = 3


def letter_pairs(source: str, target: str) -> list[str]:
    """Each source letter followed by the target letters that it becomes."""
    from rapidfuzz.distance import Levenshtein

    pairs = list(source)
    for _, start, stop, first, last in Levenshtein.opcodes(_bare(source), _bare(target)).as_list():
        if start == stop:
            pairs[max(start - 1, 0)] += target[first:last]
        for place, letter in zip(range(start, stop), target[first:last], strict=False):
            pairs[place] += letter
    return pairs


def write_letter_pairs(lexicon: Lexicon, folder: Path) -> None:
    """Write the regular cognates to `words.tsv`, and the pairs in them to `pairs.tsv`."""
    words = [letter_pairs(*pair) for pair in sorted(set(_cognates(lexicon)))]
    words = _regular([pairs for pairs in words if max(map(len, pairs)) <= 1 + _LONGEST_PIECE])
    counts = Counter(pair for pairs in words for pair in pairs)
    least = 1 + len(words) // 5000  # Rarer pairs are noise, and would only slow the search.
    kept = {pair for pair, count in counts.items() if count >= least}
    regular = [pairs for pairs in words if kept.issuperset(pairs)] or [["aa"]]
    write_table(folder / "words.tsv", "spellings", 1, regular)
    write_table(folder / "pairs.tsv", "letter-pairs", 1, ([pair] for pair in sorted(kept)))


def _cognates(lexicon: Lexicon) -> Iterator[tuple[str, str]]:
    """Each word with its closest frequent partner, which is likeliest to be in the same form."""
    from rapidfuzz.distance import Levenshtein

    for word, partners in lexicon.links.items():
        source, least = word.lower(), _LEAST_SHARE * lexicon.source_totals[word]
        found = [
            (Levenshtein.normalized_similarity(_bare(source), _bare(target)), count, target)
            for partner, count in partners.items()
            if count >= least and (source + (target := partner.lower())).isalpha() and target
        ]
        if found and max(found)[0] >= _LEAST_SIMILARITY:
            yield source, max(found)[2]


def _regular(words: list[list[str]]) -> list[list[str]]:
    """Leave out the words with unusual changes of letters: most of them are no cognates."""
    changes = Counter(step for pairs in words for step in _steps(pairs))
    contexts: Counter[tuple[str, str]] = Counter()
    for (pair, following), count in changes.items():
        contexts[pair[0], following] += count

    def surprise(pairs: list[str]) -> float:
        return -sum(log(changes[step] / contexts[step[0][0], step[1]]) for step in _steps(pairs))

    return [pairs for pairs in words if surprise(pairs) <= _MOST_SURPRISE]


def _steps(pairs: list[str]) -> Iterator[tuple[str, str]]:
    """Each letter pair with the next source letter."""
    return zip(pairs, [pair[0] for pair in pairs[1:]] + [""], strict=True)


def _bare(word: str) -> str:
    return "".join(map(_bare_letter, word))


@cache
def _bare_letter(letter: str) -> str:
    return unicodedata.normalize("NFD", letter)[0]

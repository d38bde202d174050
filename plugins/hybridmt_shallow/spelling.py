"""A spelling transducer: a joint n-gram model of letter pairs (Bisani and Ney 2008).

It learns from aligned cognates. Its guesses are weighed by whether the target language has them,
and by how close their frequency is to the source word's.
"""

import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from math import exp, log
from pathlib import Path

from hybridmt import Context
from hybridmt.corpus import Lexicon
from hybridmt.files import read_table, write_table
from hybridmt.lm import train_language_model
from hybridmt_shallow.respelling import SpellingSearch
from hybridmt_shallow.wordlists import word_list

_VERSION = 4
_ORDER = 5
_LEAST_SIMILARITY = 0.55
_MOST_SURPRISE = 10.0
_LEAST_SHARE = 0.25  # of a word's links, for a partner to count as its translation
_LONGEST_WORD, _LONGEST_PIECE = 40, 3
_MOST_GUESSES, _LEAST_PROBABILITY = 4, 0.02
RARE = 2.0
"""The Zipf frequency that stands for a word too rare to have been counted."""

# Natural logs, added to the model's score once `_SHARPNESS` has scaled it.
_SHARPNESS = 0.8
_LISTED = 4.5
_PER_FREQUENCY_GAP = -1.8
_NAME_KEPT = 3.0


class SpellingTransducer:
    """Guesses a word's cognate in the target language. `files` are more target words."""

    def __init__(self, context: Context, files: Sequence[Path] = ()) -> None:
        self.source_words = word_list(context, "source")
        self.target_words = word_list(context, "target", files)
        inputs, lexicon = [_VERSION, context.train], context.lexicon
        folder = context.step("spelling", inputs, lambda out: _learn(lexicon, out))
        rewrites: dict[str, list[tuple[str, str]]] = {}
        for _, (token,) in read_table(folder / "pairs.tsv", "letter-pairs", 1):
            rewrites.setdefault(token[0], []).append((token[1:], token))

        def words() -> Iterator[list[str]]:
            return (pairs for _, pairs in read_table(folder / "words.tsv", "spellings", 1))

        model = train_language_model(context, "spelling-lm", folder, words, _ORDER)
        self._search = SpellingSearch(model, rewrites, self.target_words)
        self.guesses = lru_cache(1 << 16)(self._guesses)

    def _guesses(self, word: str) -> dict[str, float]:
        """Spellings in the word's own case with their probabilities, best first."""
        lowered = word.lower()
        if not word.isalpha() or word[1:] != lowered[1:] or not 2 < len(word) <= _LONGEST_WORD:
            return {word: 1.0}
        frequency = self.source_words.frequency(lowered) or RARE
        scores = {}
        for text, score in self._search.search(lowered):
            listed = self.target_words.frequency(text)
            gap = abs(frequency - max(listed or 0, RARE))
            bonus = _LISTED * (listed is not None) + _NAME_KEPT * (text == lowered != word)
            scores[text or lowered] = _SHARPNESS * score + bonus + _PER_FREQUENCY_GAP * gap
        best = sorted(scores, key=lambda text: -scores[text])[:_MOST_GUESSES]
        odds = {text: exp(scores[text] - scores[best[0]]) for text in best}
        total = sum(odds.values())
        return {
            text if word == lowered else text.capitalize(): odd / total
            for text, odd in odds.items()
            if odd / total >= _LEAST_PROBABILITY
        }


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


def _learn(lexicon: Lexicon, folder: Path) -> None:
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

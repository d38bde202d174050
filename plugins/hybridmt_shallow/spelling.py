"""A spelling transducer: a joint n-gram model of letter pairs (Bisani and Ney 2008).

It learns from aligned cognates. Its guesses are weighed by whether the target language has them,
and by how close their frequency is to the source word's.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from math import exp
from pathlib import Path

from hybridmt import Context
from hybridmt.files import read_table
from hybridmt.lm import LanguageModel, train_language_model
from hybridmt_shallow.caches import CACHE_SIZE
from hybridmt_shallow.letters import write_letter_pairs
from hybridmt_shallow.native import _spelling
from hybridmt_shallow.wordlists import WordList, word_list

_VERSION = 4
_ORDER = 5
_LONGEST_WORD = 40
_LISTED_BEAM, _FREE_BEAM, _MARGIN = 10, 2, 12.0
_MOST_GUESSES, _LEAST_PROBABILITY = 4, 0.02
RARE = 2.0
"""The Zipf frequency that stands for a word too rare to have been counted."""

# Natural logs, added to the model's score once `_SHARPNESS` has scaled it.
_SHARPNESS = 0.8
_LISTED = 4.5
_PER_FREQUENCY_GAP = -1.8
_NAME_KEPT = 3.0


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


class SpellingTransducer:
    """Guesses a word's cognate in the target language. `files` are more target words."""

    def __init__(self, context: Context, files: Sequence[Path] = ()) -> None:
        self.source_words = word_list(context, "source")
        self.target_words = word_list(context, "target", files)
        inputs, lexicon = [_VERSION, context.train], context.lexicon
        folder = context.step("spelling", inputs, lambda out: write_letter_pairs(lexicon, out))
        rewrites: dict[str, list[tuple[str, str]]] = {}
        for _, (token,) in read_table(folder / "pairs.tsv", "letter-pairs", 1):
            rewrites.setdefault(token[0], []).append((token[1:], token))

        def words() -> Iterator[list[str]]:
            return (pairs for _, pairs in read_table(folder / "words.tsv", "spellings", 1))

        model = train_language_model(context, "spelling-lm", folder, words, _ORDER)
        self._search = SpellingSearch(model, rewrites, self.target_words)
        self.guesses = lru_cache(CACHE_SIZE)(self._guesses)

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

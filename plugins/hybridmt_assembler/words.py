"""Lemmas of source words and frequencies of target words, from lists that are mapped, not read.

Both are kept as rules: from a form to its lemma, and from a word to nothing with its frequency.
"""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from pathlib import Path

from simplemma import Lemmatizer
from simplemma.strategies import DefaultStrategy

from hybridmt import Context, base_language, wordlists
from hybridmt_assembler.index import RuleIndex, write_index
from hybridmt_assembler.rules import ANY
from hybridmt_assembler.store import FORMAT

_VERSION = 1
_RAREST, _LISTED = 2.3, 3.0  # Zipf frequencies


class WordLists:
    """In a language that simplemma lacks, a word is its own lemma."""

    def __init__(self, context: Context) -> None:
        self._source, self._target = base_language(context.source), base_language(context.target)
        inputs = [_VERSION, FORMAT, self._source, self._target, wordlists.versions()]
        folder = context.step("assembler-words", inputs, self._write)
        self.fingerprint = folder.name
        self._frequencies = RuleIndex.load(folder / "frequencies.bin")
        lemmas = _Lemmas(RuleIndex.load(folder / "lemmas.bin"))
        strategy = DefaultStrategy(dictionary_factory=lemmas)
        self._lemmatiser = Lemmatizer(cache_max_size=0, lemmatization_strategy=strategy)
        self.lemma = lru_cache(1 << 15)(self._lemma)
        """A source word's lemma, in lower case."""

    def frequency(self, word: str) -> float:
        """A target word's Zipf frequency."""
        return next((rule.forward for rule in self._frequencies.rules(word.lower())), _RAREST)

    def _lemma(self, word: str) -> str:
        return self._lemmatiser.lemmatize(word, self._source).lower()

    def _write(self, folder: Path) -> None:
        lemmas = wordlists.lemmas(self._source).items()
        write_index(folder / "lemmas.bin", ((w, lemma, ANY, 1, 0, 0) for w, lemma in lemmas if w))
        listed = wordlists.frequencies(self._target, _LISTED).items()
        write_index(folder / "frequencies.bin", ((w, "", ANY, 1, zipf, 0) for w, zipf in listed))


class _Lemmas(Mapping[str, str]):
    """The mapped list as simplemma's dictionary and as its factory. simplemma only looks up."""

    def __init__(self, index: RuleIndex) -> None:
        self._entries = index.entries

    def get_dictionary(self, lang: str) -> Mapping[str, str]:
        return self

    def __getitem__(self, form: str) -> str:
        if found := self._entries(form, 1):
            return found[0][0]
        raise KeyError(form)

    def __iter__(self) -> Iterator[str]:
        raise TypeError("the list of lemmas keeps only hashes of its forms")

    def __len__(self) -> int:
        raise TypeError("the list of lemmas keeps only hashes of its forms")

"""A system's own models of its target language: of words, and of coarser views of them."""

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cache
from pathlib import Path

from hybridmt.config import LanguageModelOptions
from hybridmt.corpus.data import Data
from hybridmt.files import read_table, write_table
from hybridmt.lm.classes import induce_classes
from hybridmt.lm.model import LanguageModel, train_language_model
from hybridmt.store import Store

_VIEWS_VERSION = 1
_FUNCTION_WORDS = 150
_COARSE_CLASSES, _COARSE_ORDER = 40, 6
_PREFIX_LETTERS, _PREFIX_ORDER = 4, 4
_RARE = 2  # A word seen this often or less says too little to be clustered alone.


class TargetModels:
    """Each model is built on first use, from the corpus's target side and monolingual text."""

    def __init__(self, data: Data, options: LanguageModelOptions, store: Store) -> None:
        self._data, self._options, self._store = data, options, store
        self.get: Callable[[str], LanguageModel] = cache(self._load)

    def _load(self, view: str) -> LanguageModel:
        options, inputs = self._options, [self._data.target_text_inputs]
        orders = {"surface": options.order, "prefix": _PREFIX_ORDER, "coarse": _COARSE_ORDER}
        project: Callable[[str], str] | None = _prefix if view == "prefix" else None
        if view in ("suffix", "class", "coarse"):
            count = {"suffix": 0, "class": options.classes, "coarse": _COARSE_CLASSES}[view]

            def learn(folder: Path) -> None:
                known = self._classes(count) if count else self._function_words()
                write_table(folder / "view.tsv", "word-view", 1, known.items())

            folder = self._store.step(f"{view}-view", [_VIEWS_VERSION, count, inputs], learn)
            inputs.append(folder)
            project = _view(folder / "view.tsv", view)
        order = orders.get(view, options.view_order)
        return train_language_model(
            self._store, f"{view}-lm", inputs, self._data.target_text, order, project
        )

    def _frequencies(self) -> Counter[str]:
        return Counter(word for words in self._data.target_text() for word in words)

    def _function_words(self) -> dict[str, str]:
        common = self._frequencies().most_common(_FUNCTION_WORDS)
        return {word: word for word, _ in common if len(word) <= 4}

    def _classes(self, count: int) -> dict[str, str]:
        frequencies = self._frequencies()
        pooled = {
            word: word if seen > _RARE else _ending(word) for word, seen in frequencies.items()
        }
        text = [[pooled[word] for word in words] for words in self._data.target_text()]
        classes = induce_classes(text, count)
        by_ending: defaultdict[str, Counter[int]] = defaultdict(Counter)
        for word, key in pooled.items():
            by_ending[_ending(word)][classes[key]] += 1
        guesses = {ending: votes.most_common(1)[0][0] for ending, votes in by_ending.items()}
        return {word: f"c{number}" for word, number in (guesses | classes).items()}


def _prefix(word: str) -> str:
    return word[:_PREFIX_LETTERS].lower()


def _ending(word: str) -> str:
    """What stands for a rare word: its last two letters, or its shape."""
    if word[0].isdigit():
        return "~0"
    return "~A" if word[0].isupper() else f"~{word[-2:]}"


def _view(path: Path, view: str) -> Callable[[str], str]:
    known = {word: token for _, (word, token) in read_table(path, "word-view", 1)}
    if view != "suffix":
        other = known.get("~A", "c1")
        return lambda word: known.get(word) or known.get(_ending(word), other)
    return lambda word: known.get(word) or ("~0" if word[0].isdigit() else f"~{word[-2:].lower()}")

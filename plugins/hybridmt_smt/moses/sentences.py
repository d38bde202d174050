"""Turns Moses's input lines into queries."""

from functools import partial
from typing import NamedTuple

from hybridmt import Words
from hybridmt_smt.moses.markup import Forced, Marked, read_markup, split
from hybridmt_smt.moses.model import MosesModel
from hybridmt_smt.moses.settings import Settings
from hybridmt_smt.phrases import Phrase, Query

_POLICIES = ("pass-through", "ignore", "inclusive", "exclusive", "constraint")
_PUNCTUATION = frozenset(',.!?:;"')
_NO_FACTOR = "UNK"


class Request(NamedTuple):
    """A query, and the positions that the decoder finds unknown while it works on it."""

    query: Query
    unknown: set[int]


class Reader:
    """A word's extra factors are ignored, as in Moses. `constraint` markup acts as `exclusive`."""

    def __init__(self, settings: Settings, model: MosesModel) -> None:
        self._model = model
        expected = f"one of {', '.join(_POLICIES)}"
        self._policy = _POLICIES[settings.get("xml-input", _POLICIES.index, expected, 0)]
        self._drop = settings.flag("drop-unknown")
        self._punctuation = settings.flag("monotone-at-punctuation")

    def read(self, line: str) -> Request:
        """Raises `ValueError` with cause and remedy."""
        plain = self._policy == "pass-through"
        texts, forced, walls = Marked(split(line), [], []) if plain else read_markup(line)
        size = len(self._model.input_factors)
        words = [text.split("|") for text in texts]
        if short := [word for word in words if len(word) < size]:
            raise ValueError(f"'{'|'.join(short[0])}' needs {size} factors. Add them, as in a|b.")
        views = {
            name: tuple(["|".join([word[place] for place in places]) for word in words])
            for name, places in self._model.views.items()
        }
        if self._punctuation:
            marks = [i for i, word in enumerate(words) if word[0] in _PUNCTUATION]
            walls += [i for i in marks if 0 < i < len(words) - 1] + [i - 1 for i in marks if i > 1]
        forced = [] if self._policy == "ignore" else forced
        binding = [] if self._policy == "inclusive" else forced
        unknown: set[int] = set()
        query = Query(
            tuple(texts),
            views,
            [self._offer(choice, views) for choice in forced],
            {position for choice in binding for position in range(choice.start, choice.stop)},
            walls,
            partial(self._copy, words, unknown),
        )
        return Request(query, unknown)

    def _offer(self, forced: Forced, views: dict[str, Words]) -> Phrase:
        """Its score is shared among the first table's features; it reorders as in that table."""
        name, table = next(iter(self._model.tables.items()))
        words = tuple(self._target(dict(enumerate(word.split("|")))) for word in forced.words)
        known = table.lookup(views[name][forced.start : forced.stop])
        turns = next((turns for other, turns in known if _forms(other) == _forms(words)), ())
        features = dict.fromkeys(table.weights, forced.score / len(table.weights))
        return Phrase(forced.start, forced.stop, words, features, (), turns)

    def _copy(self, words: list[list[str]], unknown: set[int], position: int) -> Phrase:
        unknown.add(position)
        word = words[position]
        if self._drop and not any(sign in "0123456789" for sign in word[0]):
            return Phrase(position, position + 1, (), {"unknown": 1})
        copy = self._target(dict(zip(self._model.input_factors, word, strict=False)))
        return Phrase(position, position + 1, (copy,), {"unknown": 1}, ((0, 0),))

    def _target(self, factors: dict[int, str]) -> str:
        return "|".join([factors.get(factor, _NO_FACTOR) for factor in self._model.output_factors])


def _forms(words: Words) -> list[str]:
    return [word.partition("|")[0] for word in words]

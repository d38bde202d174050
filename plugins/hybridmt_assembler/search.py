"""Beam search through a chart of rules with slots, glued from left to right."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from operator import mul
from typing import NamedTuple

from hybridmt import Words
from hybridmt.lm import LanguageModel
from hybridmt_assembler.native import _chart
from hybridmt_assembler.rules import ANY, Scored, parse_label, parse_symbol

_OWN_FEATURES = ("pieces", "category_clash", "agreement_clash", "length")
_GLUE_BEAM = 10  # times the chart's
_FEATURE_BITS = 64


class Compiled(NamedTuple):
    """Rules with one input, for the search and for explaining its result."""

    input: str
    native: _chart.RuleSet
    rows: tuple[tuple[str, str, str], ...]
    """Each rule's body, labels and origin. Plain tuples cost the garbage collector nothing."""


Match = tuple[Compiled, Sequence[int]]
"""Rules and, for each place where they fit, its start and stop and then those of each slot."""


class ChartPath(NamedTuple):
    """`steps` lists each glued piece's rules in preorder.

    A step is the index of a match, that of its rule, and its start and stop. The match of a unary
    rule is -1, and it covers what the next step does.
    """

    words: Words
    features: dict[str, float]
    score: float
    steps: Sequence[tuple[int, int, int, int]]


class ChartSearch:
    """Cube pruning (Chiang 2007) with up to four `models`, keeping `beam` texts for each span.

    Beside the rules' `features` and the models it scores the glued `pieces`, each `category_clash`
    and `agreement_clash` in a slot, and `length` in words. Two labels agree if they have a value
    in common for each feature in `agreement`.
    """

    def __init__(
        self,
        features: Sequence[str],
        models: Mapping[str, LanguageModel],
        agreement: Sequence[str],
        beam: int,
    ) -> None:
        self._names = (*features, *_OWN_FEATURES, *models)
        self._indices = {name: index for index, name in enumerate(features)}
        self._models = list(models.values())
        self._natives = [model.native for model in self._models]
        self._beam = beam
        self._labels = LabelCodes(agreement)
        self._symbol = lru_cache(maxsize=1 << 16)(self._new_symbol)

    def compile(self, symbols: str, rules: Sequence[Scored]) -> Compiled:
        """Prepare the rules with this input, for any number of this object's searches."""
        labels = self._labels.encode
        native = _chart.compile(rules, self._symbol, labels, self._indices, self._natives)
        return Compiled(symbols, native, tuple([(r.body, r.labels, r.origin) for r in rules]))

    def search(
        self,
        length: int,
        matches: Sequence[Match],
        unary: Compiled,
        weights: Mapping[str, float],
        nbest: int = 1,
        derived: int = 1,
    ) -> list[ChartPath]:
        """The best paths with distinct words over positions 0 to `length`; none if none gets there.

        `unary` rules relabel a span and write no words. The first `derived` paths have `steps`.
        """
        vector = [weights.get(name, 0.0) for name in self._names]
        limits = self._beam, self._beam * _GLUE_BEAM, nbest, derived
        rows, fields = [(rules.native, places) for rules, places in matches], self._labels.fields
        found = _chart.search(length, rows, unary.native, self._natives, vector, fields, *limits)
        return [
            ChartPath(
                tuple(text.split(" ")[:-1]),
                dict(zip(self._names, totals, strict=True)),
                sum(map(mul, totals, vector)),
                steps,
            )
            for text, totals, steps in found
        ]

    def _new_symbol(self, text: str) -> _chart.Symbol:
        symbol = parse_symbol(text)
        if isinstance(symbol, int):
            return _chart.Symbol(symbol, "", [])
        return _chart.Symbol(-1, symbol, [model.index(symbol) for model in self._models])


class LabelCodes:
    """Numbers the categories, and gives each feature a field with a bit for each of its values."""

    def __init__(self, agreement: Sequence[str]) -> None:
        self._width = _FEATURE_BITS // max(1, len(agreement))
        self._places = {name: place * self._width for place, name in enumerate(agreement)}
        self._values: dict[str, dict[str, int]] = {name: {} for name in agreement}
        self._categories = {ANY: 0}
        self.fields = [(1 << self._width) - 1 << place for place in self._places.values()]
        self.encode = lru_cache(1 << 15)(self._encode)
        self._one = lru_cache(1 << 12)(self._encode_one)

    def _encode(self, labels: str) -> _chart.Labels:
        return _chart.Labels(list(map(self._one, labels.split())))

    def _encode_one(self, text: str) -> tuple[int, int, bool]:
        label, bits = parse_label(text), (1 << _FEATURE_BITS) - 1
        for name, values in label.features:
            if (known := self._values.get(name)) is not None:
                allowed = {1 << known.setdefault(v, len(known)) % self._width for v in values}
                bits &= ~(((1 << self._width) - 1 ^ sum(allowed)) << self._places[name])
        category = self._categories.setdefault(label.category, len(self._categories))
        return category, bits, label.shares

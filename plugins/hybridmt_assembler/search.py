"""Beam search through a chart of rules with slots, glued from left to right."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from operator import mul
from typing import NamedTuple

from hybridmt import Words
from hybridmt.lm import LanguageModel
from hybridmt_assembler.native import _chart

RuleSet = _chart.RuleSet
"""Compiled rules with one input."""

ChartMatch = tuple[RuleSet, int, int, tuple[int, ...]]
"""Rules, the start and stop of the span that they cover, and those of each of their slots."""

_OWN_FEATURES = ("pieces", "category_clash", "agreement_clash", "length")
_GLUE_BEAM = 10  # times the chart's


class ChartRule(NamedTuple):
    """`body` has words, and slots by their index from 0; there are at most 7 slots.

    `labels` are the root's and then each slot's: a category (for a slot, 0 takes any), a bit for
    each feature value that is possible, and whether the slot unifies its features with the root's.
    A `strict` rule does not apply where another would count a clash.
    """

    body: tuple[str | int, ...]
    labels: Sequence[tuple[int, int, bool]]
    values: Mapping[str, float]
    strict: bool = False


class ChartPath(NamedTuple):
    """`steps` lists each glued piece's rules in preorder, as indices of a match and of its rule.

    The match of a unary rule is -1.
    """

    words: Words
    features: dict[str, float]
    score: float
    steps: Sequence[tuple[int, int]]


class ChartSearch:
    """Cube pruning (Chiang 2007) with up to four `models`, keeping `beam` texts for each span.

    Beside the rules' `features` and the models it scores the glued `pieces`, each `category_clash`
    and `agreement_clash` in a slot, and `length` in words. Each of `fields` has the bits of one
    feature's values: labels agree if they have a value of every field in common.
    """

    def __init__(
        self,
        features: Sequence[str],
        models: Mapping[str, LanguageModel],
        fields: Sequence[int] = (),
        beam: int = 12,
    ) -> None:
        self._names = (*features, *_OWN_FEATURES, *models)
        self._indices = {name: index for index, name in enumerate(features)}
        self._models = list(models.values())
        self._natives = [model.native for model in self._models]
        self._fields, self._beam = fields, beam
        self._symbol = lru_cache(maxsize=1 << 17)(self._new_symbol)

    def compile(self, rules: Sequence[ChartRule]) -> RuleSet:
        """Prepare rules with the same number of slots, for any number of this object's searches."""
        indices = self._indices
        bodies: dict[tuple[str | int, ...], list[int]] = {}
        rows = []
        for index, (body, labels, values, strict) in enumerate(rules):
            bodies.setdefault(body, []).append(index)
            rows.append((index, labels, [(indices[k], v) for k, v in values.items()], strict))
        grouped = [
            (list(map(self._symbol, body)), [rows[index] for index in members])
            for body, members in bodies.items()
        ]
        return _chart.compile(grouped, self._natives)

    def search(
        self,
        length: int,
        matches: Sequence[ChartMatch],
        unary: RuleSet,
        weights: Mapping[str, float],
        nbest: int = 1,
        derived: int = 1,
    ) -> list[ChartPath]:
        """The best paths with distinct words over positions 0 to `length`; none if none gets there.

        `unary` rules relabel a span and write no words. The first `derived` paths have `steps`.
        """
        vector = [weights.get(name, 0.0) for name in self._names]
        limits = self._beam, self._beam * _GLUE_BEAM, nbest, derived
        found = _chart.search(length, matches, unary, self._natives, vector, self._fields, *limits)
        return [
            ChartPath(
                tuple(text.split(" ")[:-1]),
                dict(zip(self._names, totals, strict=True)),
                sum(map(mul, totals, vector)),
                steps,
            )
            for text, totals, steps in found
        ]

    def _new_symbol(self, symbol: str | int) -> _chart.Symbol:
        if isinstance(symbol, int):
            return _chart.Symbol(symbol, "", [])
        return _chart.Symbol(-1, symbol, [model.index(symbol) for model in self._models])

"""Beam search through a word lattice, so that ambiguity never multiplies out."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, chain
from operator import mul
from typing import Any, NamedTuple

from hybridmt.datatypes import Words
from hybridmt.lm import LanguageModel
from hybridmt.native import _lattice

__all__ = ["Edge", "LatticePath", "LatticeSearch"]


class Edge(NamedTuple):
    """Any number of words between two nodes, `start < end`.

    `values` has one number for each of the search's features. `note` is the caller's own.
    `labels` are what the search's label models read in place of the words.
    """

    start: int
    end: int
    words: Words
    values: Sequence[float]
    note: Any = None
    labels: Words = ()


class LatticePath(NamedTuple):
    """A path's words, its summed features, their weighted sum, and its edges in order."""

    words: Words
    features: dict[str, float]
    score: float
    edges: tuple[Edge, ...]


class LatticeSearch:
    """Scores paths by the named edge `features`, each of `models`, and `length` in words.

    `label_models` are n-gram models of the edges' labels, such as tags or word links.
    """

    def __init__(
        self,
        features: Sequence[str],
        models: Mapping[str, LanguageModel],
        beam: int = 30,
        label_models: Mapping[str, LanguageModel] | None = None,
    ) -> None:
        self._features = tuple(features)
        self._models = list(models.values())
        self._label_models = list((label_models or {}).values())
        self._names = (*features, *models, *(label_models or ()), "length")
        self._beam = beam

    def search(
        self, edges: Sequence[Edge], weights: Mapping[str, float], nbest: int = 1
    ) -> list[LatticePath]:
        """The best paths with distinct words, from node 0 to the highest node.

        There are none if no path gets there. A feature absent from `weights` counts for nothing.
        """
        if not edges:
            return []
        vector = [weights.get(name, 0.0) for name in self._names]
        width, per_word = len(self._features), vector[-1]
        starts, ends, phrases, values, _, labels = zip(*edges, strict=True)
        if set(map(len, values)) != {width}:
            raise ValueError(f"every edge needs {width} values, for {self._features}")
        words = list(chain.from_iterable(phrases))
        numbers = {word: number for number, word in enumerate(dict.fromkeys(words))}
        found = _lattice.search(
            starts,
            ends,
            list(accumulate(map(len, phrases), initial=0)),
            [numbers[word] for word in words],
            [sum(map(mul, e.values, vector)) + per_word * len(e.words) for e in edges],
            [list(map(model.index, words)) for model in self._models]
            + [list(map(model.index, chain.from_iterable(labels))) for model in self._label_models],
            [model.native for model in (*self._models, *self._label_models)],
            vector[width:-1],
            max(ends),
            self._beam,
            nbest,
            list(accumulate(map(len, labels), initial=0)) if self._label_models else (),
            len(self._label_models),
        )
        paths = []
        for indices, model_scores in found:
            path_words = tuple(chain.from_iterable([phrases[i] for i in indices]))
            sums = map(sum, zip(*[values[i] for i in indices], strict=True))
            totals = [*sums, *model_scores, len(path_words)]
            features = dict(zip(self._names, totals, strict=True))
            path = tuple([edges[i] for i in indices])
            paths.append(LatticePath(path_words, features, sum(map(mul, totals, vector)), path))
        return paths

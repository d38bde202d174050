"""Candidates gathered over the rounds of tuning, and MIRA over them."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hybridmt.native import _tuning

Metric = Literal["bleu", "chrf", "mean"]
Floats = NDArray[np.float32]

_CHRF_SHARE = {"bleu": 0.0, "chrf": 1.0, "mean": 0.5}
_VARIANCE_FLOOR = 0.1  # keeps rare features from being scaled up without bound


class Candidate(NamedTuple):
    """A translation, as tokens joined by spaces, with its features."""

    text: str
    features: Mapping[str, float]


def statistics(texts: Sequence[str], reference: str) -> Floats:
    """One row of BLEU and chrF statistics for each tokenised text."""
    rows = np.empty((len(texts), _tuning.STATISTICS), dtype=np.float32)
    _tuning.fill_statistics(texts, reference, rows)
    return rows


def corpus_score(rows: Sequence[Floats], metric: Metric) -> float:
    """The score, from 0 to 100, of one row of statistics for each sentence."""
    totals = sum(rows, np.zeros(_tuning.STATISTICS))
    return 100 * _tuning.objective(totals.tolist(), _CHRF_SHARE[metric])


class Pool:
    """For each reference, the distinct candidates seen so far, over the features in `names`."""

    def __init__(self, references: Sequence[str], names: Sequence[str], metric: Metric) -> None:
        self._references, self._names, self._metric = references, list(names), metric
        self._seen: list[set[int]] = [set() for _ in references]
        self._features: list[list[Floats]] = [[] for _ in references]
        self._statistics: list[list[Floats]] = [[] for _ in references]

    def __len__(self) -> int:
        return sum(map(len, self._seen))

    def add(self, lists: Sequence[Sequence[Candidate]]) -> None:
        """Merge one n-best list for each reference."""
        zeros = [0.0] * len(self._names)
        for index, (candidates, seen) in enumerate(zip(lists, self._seen, strict=True)):
            texts, rows = [], []
            for text, features in candidates:
                row = tuple(map(features.get, self._names, zeros))
                if (key := hash((text, row))) not in seen:
                    seen.add(key)
                    texts.append(text)
                    rows.append(row)
            if texts:
                self._features[index].append(np.array(rows, dtype=np.float32))
                self._statistics[index].append(statistics(texts, self._references[index]))

    def optimise(
        self,
        start: Mapping[str, float],
        fixed: frozenset[str] = frozenset(),
        subset: Sequence[int] | None = None,
        *,
        epochs: int = 30,
        rate: float = 0.01,
        seed: int = 1,
    ) -> dict[str, float]:
        """Weights learned from the sentences in `subset`, or all; `fixed` ones stay as they are."""
        indices = range(len(self._seen)) if subset is None else subset
        indices = [index for index in indices if self._seen[index]]
        if not indices:
            return dict(start)
        blocks = [np.concatenate(self._features[index]) for index in indices]
        # Only differences within a list matter. Scaling them makes one rate suit all features.
        centred = [block - block.mean(axis=0) for block in blocks]
        variance = np.mean([np.square(block).mean(axis=0) for block in centred], axis=0)
        scale = np.sqrt(variance + _VARIANCE_FLOOR)
        features = np.concatenate(centred)
        free = np.array([name not in fixed for name in self._names])
        weights = np.array([start[name] for name in self._names], dtype=np.float32)
        learned = _tuning.mira(
            np.ascontiguousarray(features[:, free] / scale[free], dtype=np.float32),
            (features[:, ~free] * weights[~free]).sum(axis=1, dtype=np.float32),
            np.concatenate([rows for index in indices for rows in self._statistics[index]]),
            np.cumsum([0, *map(len, blocks)]).tolist(),
            range(len(indices)),
            (weights * scale)[free].tolist(),
            _CHRF_SHARE[self._metric],
            epochs,
            rate,
            seed,
        )
        names = [name for name in self._names if name not in fixed]
        values = (np.array(learned) / scale[free]).tolist()
        return {**start, **{n: round(v, 6) for n, v in zip(names, values, strict=True)}}

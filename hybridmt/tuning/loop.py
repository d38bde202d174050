"""The outer loop of tuning: decode, merge the n-best lists, optimise, and again."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from hybridmt import progress
from hybridmt.config import TuningOptions
from hybridmt.tuning.pool import Candidate, Pool, corpus_score, statistics

Weights = Mapping[str, float]
Decode = Callable[[Weights, int], Sequence[Sequence[Candidate]]]
"""Given weights and n, the n best candidates for every reference."""

FOLDS = 4
RATE = 0.01
_SETTLED = 1.05  # Tuning stops when a round grows the pool by less than this factor.
_TOLERANCE = 0.5  # points by which the last weights may trail an earlier round's on dev


class Tuned(NamedTuple):
    """Weights for use, and for each fold the weights learned without it.

    Decoding each dev sentence with the weights that never saw it gives the next stage, and the
    build's report, output that is no better than on new text.
    """

    weights: Weights
    folds: Sequence[Weights]


def fold_of(index: int) -> int:
    """The fold of the dev sentence at `index`."""
    return index % FOLDS


def tune(
    decode: Decode,
    references: Sequence[str],
    start: Weights,
    fixed: frozenset[str],
    options: TuningOptions,
    rate: float = RATE,
) -> Tuned:
    """Tune `start` toward the tokenised references. The same seed gives the same weights.

    `rate` is MIRA's largest step; a smaller one keeps the weights nearer to `start`.
    """

    def score(lists: Sequence[Sequence[Candidate]]) -> float:
        pairs = zip(lists, references, strict=True)
        rows = [statistics([found[0].text if found else ""], ref)[0] for found, ref in pairs]
        return corpus_score(rows, options.metric)

    pool = Pool(references, list(start), options.metric)
    weights, tried = start, []
    for _ in progress.track(range(options.rounds)):
        lists = decode(weights, options.nbest)
        tried.append((score(lists), weights))
        size = len(pool)
        pool.add(lists)
        weights = pool.optimise(weights, fixed, rate=rate, seed=options.seed)
        if len(pool) < size * _SETTLED:
            break
    best_score, best = max(tried, key=lambda attempt: attempt[0])
    if score(decode(weights, 1)) < best_score - _TOLERANCE:
        weights = best
    subsets = ([i for i in range(len(references)) if fold_of(i) != fold] for fold in range(FOLDS))
    folds = [
        pool.optimise(start, fixed, subset, epochs=60, rate=rate, seed=options.seed)
        for subset in subsets
    ]
    return Tuned(weights, folds)

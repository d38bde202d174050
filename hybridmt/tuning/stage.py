"""Tunes one stage of a system on dev, and keeps its weights as text."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from hybridmt.config import TuningOptions
from hybridmt.datatypes import HYPHEN, Hypothesis, Words
from hybridmt.files import read_table, write_table
from hybridmt.roles import Ranker, Weighted

VERSION = 1
# A ranker's candidates are all good and its features overlap, so larger steps only fit noise.
_RANKER_RATE = 0.003
Run = Callable[[Sequence[int], int], list[list[Hypothesis]]]
"""Given indices into dev and n, the stage's n best hypotheses for those sentences."""


def as_scored(words: Words) -> str:
    """Tokens as the metrics should see them: sacreBLEU leaves hyphenated words whole."""
    return " ".join(words).replace(f" {HYPHEN} ", "-")


def tune_stage(
    part: Weighted, run: Run, references: Sequence[Words], options: TuningOptions, folder: Path
) -> None:
    """Write `weights.tsv`: for each feature, its weight and then its weight for each fold."""
    from hybridmt.tuning.loop import RATE, tune
    from hybridmt.tuning.pool import Candidate

    def decode(weights: Mapping[str, float], nbest: int) -> list[list[Candidate]]:
        with _trying(part, weights):
            lists = run(range(len(references)), nbest)
        return [[Candidate(as_scored(h.words), h.features) for h in found] for found in lists]

    texts = [as_scored(words) for words in references]
    rate = _RANKER_RATE if isinstance(part, Ranker) else RATE
    tuned = tune(decode, texts, part.weights, part.fixed_weights, options, rate)
    columns = [tuned.weights, *tuned.folds]
    rows = ([name, *(str(column[name]) for column in columns)] for name in tuned.weights)
    write_table(folder / "weights.tsv", "weights", 1, rows)


def read_weights(folder: Path) -> list[dict[str, float]]:
    """The tuned weights, followed by those of each fold."""
    names, *columns = zip(
        *(row for _, row in read_table(folder / "weights.tsv", "weights", 1)), strict=True
    )
    return [dict(zip(names, map(float, column), strict=True)) for column in columns]


def run_held_out(
    part: Weighted, run: Run, folds: Sequence[Mapping[str, float]], size: int, nbest: int
) -> list[list[Hypothesis]]:
    """The stage's output on dev, each sentence decoded with weights that did not learn from it."""
    results: list[list[Hypothesis]] = [[] for _ in range(size)]
    for fold, weights in enumerate(folds):
        with _trying(part, weights):
            results[fold :: len(folds)] = run(range(fold, size, len(folds)), nbest)
    return results


@contextmanager
def _trying(part: Weighted, weights: Mapping[str, float]) -> Iterator[None]:
    settled = part.weights
    part.weights = weights
    try:
        yield
    finally:
        part.weights = settled

"""Scores several outputs, with a paired bootstrap against the first (Koehn 2004)."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from hybridmt.evaluate.metrics import Metric, Statistics, Texts

SIGNIFICANT = 0.05


class Result(NamedTuple):
    """A score, its 95% confidence interval, and the p-value of its difference from the baseline."""

    score: float
    interval: tuple[float, float] | None = None
    p_value: float | None = None


class Report(NamedTuple):
    """`results[system][metric]`. The first system is the baseline."""

    metrics: Mapping[str, Metric]
    results: Mapping[str, Mapping[str, Result]]
    resamples: int
    seed: int

    def to_json(self) -> list[dict[str, Any]]:
        """One object for each system."""
        baseline = next(iter(self.results))
        test = {"baseline": baseline, "resamples": self.resamples, "seed": self.seed}
        return [
            {
                "system": system,
                **{name: result.score for name, result in row.items()},
                "intervals": {n: r.interval for n, r in row.items() if r.interval},
                "p_values": {n: r.p_value for n, r in row.items() if r.p_value is not None},
                "bootstrap": test if self.resamples else None,
                "signatures": {name: metric.signature for name, metric in self.metrics.items()},
            }
            for system, row in self.results.items()
        ]

    def to_text(self) -> list[str]:
        """A table, and the signatures below it."""
        table = [["System", *(metric.title for metric in self.metrics.values())]]
        table += [[system, *map(_cell, row.values())] for system, row in self.results.items()]
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
        lines.append("")
        if self.resamples and len(self.results) > 1:
            lines.append(
                f"p: paired bootstrap against {table[1][0]}, {self.resamples} resamples, "
                f"seed {self.seed}; * marks p < {SIGNIFICANT}"
            )
        return lines + [f"{metric.title}: {metric.signature}" for metric in self.metrics.values()]


def compare(
    outputs: Mapping[str, Texts], metrics: Mapping[str, Metric], resamples: int, seed: int
) -> Report:
    """Score each output by each metric. All are scored on the same resampled sets of segments."""
    results: dict[str, dict[str, Result]] = {system: {} for system in outputs}
    for name, metric in metrics.items():
        tables = [np.array(metric.statistics(texts), dtype=float) for texts in outputs.values()]
        scores = [metric.score(table.sum(axis=0).tolist()) for table in tables]
        samples = _resample(metric, tables, resamples, seed)
        for index, system in enumerate(outputs):
            result = Result(scores[index])
            if resamples:
                low, high = np.percentile(samples[index], [2.5, 97.5]).tolist()
                gap = scores[index] - scores[0]
                p_value = _p_value(gap, samples[index] - samples[0]) if index else None
                result = Result(scores[index], (low, high), p_value)
            results[system][name] = result
    return Report(metrics, results, resamples, seed)


def _resample(
    metric: Metric, tables: Sequence[Statistics], resamples: int, seed: int
) -> Statistics:
    random, size = np.random.default_rng(seed), len(tables[0])
    samples = np.empty((len(tables), resamples))
    for sample in range(resamples):
        drawn = np.bincount(random.integers(size, size=size), minlength=size).astype(float)
        samples[:, sample] = [metric.score((drawn @ table).tolist()) for table in tables]
    return samples


def _p_value(gap: float, gaps: Statistics) -> float:
    """Two-sided: how often chance alone, the resampled gaps about their mean, is as large."""
    return (int((np.abs(gaps - gaps.mean()) >= abs(gap) - 1e-9).sum()) + 1) / (len(gaps) + 1)


def _cell(result: Result) -> str:
    if result.p_value is None:
        return f"{result.score:.2f}"
    return f"{result.score:.2f} (p={result.p_value:.3f}){'*' * (result.p_value < SIGNIFICANT)}"

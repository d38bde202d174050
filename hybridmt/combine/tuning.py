"""Tunes the combination of files on a reference, and checks by cross-validation that it helps."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hybridmt import progress
from hybridmt.combine import estimate, features
from hybridmt.combine.confusion import Fluency, Lattice
from hybridmt.combine.inputs import Row
from hybridmt.combine.lines import LineCombiner, Parsed, parse
from hybridmt.combine.segment import Segment
from hybridmt.combine.surface import read
from hybridmt.combine.weights import Weights
from hybridmt.config import TuningOptions
from hybridmt.errors import InputError
from hybridmt.evaluate import metrics
from hybridmt.tuning.loop import FOLDS, fold_of, tune
from hybridmt.tuning.pool import Candidate

Indices = NDArray[np.int64]

LEAST_SEGMENTS = 2 * FOLDS
_RATE = 0.001  # MIRA's step. Small steps keep the weights near their defaults.
_SEGMENTS_A_SYSTEM = 100  # With fewer, tuning each system's own features only fits noise.
_BLOCK = 20  # Neighbouring segments share their topic, so they share a fold.


class Outcome(NamedTuple):
    """A way to translate, and its BLEU and chrF on segments that it did not learn from."""

    name: str
    weights: Weights
    bleu: float
    chrf: float


class Tuner:
    """Learns votes, preferences and marks from n-gram counts, and then feature weights by MIRA."""

    def __init__(
        self,
        rows: Sequence[Row],
        systems: Sequence[str],
        language: str,
        models: Mapping[str, Fluency],
        options: TuningOptions,
    ) -> None:
        self._language, self._models, self._options = language, models, options
        self._untuned = Weights.untuned(systems, len(models))
        parsed = [(row, parse(row, language)) for row in rows if (row.reference or "").strip()]
        usable = [(row, found) for row, found in parsed if found.offers and not found.too_long]
        if len(usable) < LEAST_SEGMENTS:
            raise InputError(
                f"tuning needs at least {LEAST_SEGMENTS} segments with a reference and a "
                f"translation, and there are {len(usable)}. Give more, or combine without weights."
            )
        order = _in_blocks(len(usable))
        self._rows = [usable[index][0] for index in order]
        self._parsed = [usable[index][1] for index in order]
        self._references = [row.reference or "" for row in self._rows]
        self._metrics = [metrics.create(n, [self._references], language) for n in ("bleu", "chrf")]
        self._words = [read(text, language).words for text in self._references]

    def run(self) -> list[Outcome]:
        """The tuned and untuned combinations and the best system, best first."""
        with progress.task("votes and preferences"):
            examples = list(map(self._example, self._parsed, self._words))
            whole = self._estimate(examples, None)
            folds = [self._estimate(examples, fold) for fold in range(FOLDS)]
        with progress.task("feature weights"):
            held_out = self._mira(folds)
        with progress.task("cross-validation"):
            folds = [replace(w, features=f) for w, f in zip(folds, held_out, strict=True)]
            whole = replace(
                whole, features={name: fmean(f[name] for f in held_out) for name in held_out[0]}
            )
            outcomes = [
                self._best_system(whole),
                self._outcome("untuned", self._untuned, [self._untuned] * FOLDS),
                self._outcome("tuned", whole, folds),
            ]
        return sorted(outcomes, key=lambda outcome: -self._merit(outcome.bleu, outcome.chrf))

    def _example(self, parsed: Parsed, reference: tuple[str, ...]) -> estimate.Example:
        segment = Segment(parsed.offers, list(self._untuned.systems.values()), parsed.source)
        return estimate.Example(segment, segment.items_of(reference))

    def _estimate(self, examples: Sequence[estimate.Example], without: int | None) -> Weights:
        kept = [index for index in range(len(examples)) if fold_of(index) != without]
        subset = [examples[index] for index in kept]
        outputs = [[texts[i] for i in kept] for texts in self._outputs()]
        return replace(
            self._untuned,
            systems=dict(zip(self._untuned.systems, estimate.estimate_trust(subset), strict=True)),
            preferences=estimate.estimate_preferences(subset),
            marks=estimate.estimate_marks([self._references[i] for i in kept], outputs),
        )

    def _mira(self, folds: Sequence[Weights]) -> Sequence[Mapping[str, float]]:
        """The feature weights learned without each fold. Their mean is steadier than one fit.

        Each lattice is built with estimates that never saw it, lest MIRA overrate them.
        """
        combiners = [LineCombiner(self._language, weights, self._models) for weights in folds]
        lattices = [combiners[fold_of(i)].lattice(parsed) for i, parsed in enumerate(self._parsed)]

        def decode(weights: Mapping[str, float], nbest: int) -> list[list[Candidate]]:
            return [_candidates(lattice, weights, nbest) for lattice in lattices]

        references = [" ".join(words) for words in self._words]
        start = self._untuned.features
        return tune(decode, references, start, self._fixed(), self._options, _RATE).folds

    def _fixed(self) -> frozenset[str]:
        """BLEU and chrF hardly see bad joins and doubled sense, so those penalties stay."""
        fixed = features.FIXED | {"joins", "seams", "clashes"}
        if len(self._rows) < _SEGMENTS_A_SYSTEM * len(self._untuned.systems):
            fixed |= {name for name in self._untuned.features if ":" in name}
        return fixed

    def _outcome(self, name: str, weights: Weights, folds: Sequence[Weights]) -> Outcome:
        combiners = [LineCombiner(self._language, fold, self._models) for fold in folds]
        texts = [combiners[fold_of(i)].combine(row).text for i, row in enumerate(self._rows)]
        return Outcome(name, weights, *(metric.corpus_score(texts) for metric in self._metrics))

    def _best_system(self, weights: Weights) -> Outcome:
        """Each fold is scored with the system that is best on the others: a win can be luck."""
        tables = [
            np.array([m.statistics(texts) for texts in self._outputs()]) for m in self._metrics
        ]
        segments = np.arange(len(self._rows))
        folds = np.array(list(map(fold_of, range(len(self._rows)))))

        def scores(systems: int | Indices, rows: Indices) -> list[float]:
            pairs = zip(self._metrics, tables, strict=True)
            return [m.score(table[systems, rows].sum(axis=0).tolist()) for m, table in pairs]

        def best(without: int | None) -> int:
            rows = segments[folds != without]
            return max(range(len(weights.systems)), key=lambda s: self._merit(*scores(s, rows)))

        name = list(weights.systems)[best(None)]
        chosen = np.array(list(map(best, range(FOLDS))))[folds]
        return Outcome(f"{name} alone", replace(weights, only=name), *scores(chosen, segments))

    def _outputs(self) -> list[list[str]]:
        systems = range(len(self._untuned.systems))
        return [[row.outputs[system][0] for row in self._rows] for system in systems]

    def _merit(self, bleu: float, chrf: float) -> float:
        return {"bleu": bleu, "chrf": chrf, "mean": (bleu + chrf) / 2}[self._options.metric]


def _candidates(lattice: Lattice, weights: Mapping[str, float], nbest: int) -> list[Candidate]:
    return [Candidate(" ".join(p.words), p.features) for p in lattice.decode(weights, nbest)]


def _in_blocks(count: int) -> list[int]:
    """An order of the segments in which `fold_of` gives runs of neighbours the same fold."""
    span = _BLOCK * FOLDS
    whole = count - count % span
    dealt = [i - i % span + i % FOLDS * _BLOCK + i % span // FOLDS for i in range(whole)]
    return [*dealt, *range(whole, count)]

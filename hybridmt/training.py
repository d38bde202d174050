"""Tunes a system stage by stage on dev, and reports what each stage scores there."""

import json
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from hybridmt.datatypes import Hypothesis, Proposals, Sentence, Words
from hybridmt.results import Writer
from hybridmt.roles import Combiner, Engine, Ranker
from hybridmt.stages import Lists, checked, combine, gather, put_approved_first
from hybridmt.tuning import stage
from hybridmt.tuning.attendance import Attendance, Dropped

if TYPE_CHECKING:
    from hybridmt.system import Loaded, System

_REPORT_VERSION = 2
COMBINED = "combined"


class Score(NamedTuple):
    """sacreBLEU's figures for one engine, or for the combination, on dev."""

    name: str
    bleu: float
    chrf: float


class Trainer:
    """Each stage learns from output that the stage before made with held-out weights."""

    def __init__(self, system: "System") -> None:
        self._system = system
        self._nbest = system.config.pipeline.nbest
        self._ranked: Lists = []
        self._outputs: dict[str, Lists] = {}
        self.attendance = Attendance(system.engine_names)
        self.on_dev = False
        """True while an engine translates dev."""

    def tune_engine(self, engine: "Loaded[Engine]") -> None:
        """Give an engine its tuned weights. One that fails on dev keeps its starting weights."""
        self._tune(engine, self._run_engine(engine), [])

    def tune_combiner(self, combiner: "Loaded[Combiner]") -> None:
        """Give the combiner its tuned weights."""
        self._tune(combiner, self._run_combiner(combiner.part), [self._engines, self._nbest])

    def tune_ranker(self, ranker: "Loaded[Ranker]") -> None:
        """Give the ranker its tuned weights."""
        inputs = [self._engines, self._nbest, self._system.combiner]
        self._tune(ranker, self._run_ranker(ranker.part), inputs)

    def report(self) -> list[Score]:
        """Cross-validated scores on dev; none without dev."""
        system = self._system
        if not self._has_dev:
            return []
        stages = [system.combiner, system.ranker] if len(system.engine_names) > 1 else []
        inputs = [_REPORT_VERSION, system.data.dev, system.tuning_enrichers, self._engines, stages]
        folder = self._step("report", inputs, self._write_report)
        return [Score(*row) for row in json.loads((folder / "scores.json").read_text())]

    @property
    def _engines(self) -> list[tuple[str, "Loaded[Engine]"]]:
        return [(name, self._system.engine(name)) for name in self._system.engine_names]

    @property
    def _has_dev(self) -> bool:
        data = self._system.config.data
        return bool(data.train or data.dev) and len(self._system.data.dev) > 0

    @cached_property
    def _sources(self) -> list[Sentence]:
        return self._system.prepare([source for source, _ in self._system.data.dev.texts], True)

    def _tune(self, loaded: "Loaded[Any]", run: stage.Run, inputs: object) -> None:
        system, part = self._system, loaded.part
        if (
            part.weights.keys() - part.fixed_weights
            and system.config.tuning.rounds
            and self._has_dev
        ):
            options, dev = system.config.tuning, system.data.dev
            start = [part.weights, part.fixed_weights]
            step = system.store.step if isinstance(part, Engine) else self._step
            with suppress(Dropped):
                folder = step(
                    f"tuning {loaded.name}",
                    [stage.VERSION, loaded, start, options, dev, system.tuning_enrichers, inputs],
                    lambda out: stage.tune_stage(part, run, self._references, options, out),
                )
                part.weights, *loaded.folds = stage.read_weights(folder)
        loaded.fingerprint = system.store.fingerprint([loaded, part.weights])

    def _step(self, name: str, inputs: list[object], build: Callable[[Path], object]) -> Path:
        """A step over all engines' output. Built without one, it is stored under another key."""
        while True:
            with suppress(Dropped):
                absent = sorted(self.attendance.absent)
                return self._system.store.step(name, [*inputs, *absent], build)

    @cached_property
    def _references(self) -> list[Words]:
        """Dev's target side, with a term's rendering masked as the engines' output will have it."""
        references = []
        for source, words in zip(self._sources, self._system.data.dev.target, strict=True):
            text = f" {' '.join(words)} "
            for term in source.terms:
                found = next((r for r in term.renderings if f" {r} " in text), None)
                text = text.replace(
                    f" {found} ", f" {source.tokens[term.start].form} ", bool(found)
                )
            references.append(tuple(text.split()))
        return references

    def _run_engine(self, engine: "Loaded[Engine]", batch_size: int = 64) -> stage.Run:
        def run(indices: Sequence[int], nbest: int) -> Lists:
            sentences = [self._sources[index] for index in indices]
            self.on_dev = True
            try:
                return checked(engine.name, engine.part.translate(sentences, nbest), sentences)
            finally:
                self.on_dev = False

        return self.attendance.guard(engine.name, run, batch_size)

    def _run_combiner(self, combiner: Combiner) -> stage.Run:
        def run(indices: Sequence[int], nbest: int) -> Lists:
            batch = [self._proposals[index] for index in indices]
            return combine(combiner, batch, nbest)

        return run

    def _run_ranker(self, ranker: Ranker) -> stage.Run:
        """A ranker's candidates do not depend on its weights, so they are scored only once."""

        def score(hypothesis: Hypothesis) -> float:
            return sum(ranker.weights.get(k, 0) * v for k, v in hypothesis.features.items())

        def run(indices: Sequence[int], _: int) -> Lists:
            if not self._ranked:
                self._ranked = ranker.rank(self._proposals, self._combined)
            if not ranker.weights:
                return [self._ranked[index] for index in indices]
            return [sorted(self._ranked[index], key=score, reverse=True) for index in indices]

        return run

    def _held_out(self, loaded: "Loaded[Any]", run: stage.Run) -> Lists:
        folds = loaded.folds or [loaded.part.weights]
        return stage.run_held_out(loaded.part, run, folds, len(self._sources), self._nbest)

    @cached_property
    def _proposals(self) -> list[Proposals]:
        waiting = [engine for name, engine in self._engines if name not in self._outputs]
        # Two sentences show an engine that is down, before the others have translated all of dev.
        for engine in waiting:
            probe, size = self._run_engine(engine, batch_size=1), min(2, len(self._sources))
            stage.run_held_out(engine.part, probe, [engine.part.weights], size, 1)
        for engine in waiting:
            self._outputs[engine.name] = self._held_out(engine, self._run_engine(engine))
        return gather(self._sources, self._outputs)

    @cached_property
    def _combined(self) -> Lists:
        combiner = self._system.combiner
        return self._held_out(combiner, self._run_combiner(combiner.part))

    def _write_report(self, folder: Path) -> None:
        from hybridmt.evaluate import metrics

        system = self._system
        outputs = {
            name: [item.outputs.get(name, ()) for item in self._proposals]
            for name in system.engine_names
        }
        if len(outputs) > 1:
            ranked = self._held_out(system.ranker, self._run_ranker(system.ranker.part))
            outputs[COMBINED] = list(map(put_approved_first, self._proposals, ranked))
        writer, references = Writer(system), [[target for _, target in system.data.dev.texts]]
        scorers = [metrics.create(n, references, system.config.target) for n in ("bleu", "chrf")]
        scores = []
        for name, lists in outputs.items():
            texts = [
                writer.render(found[0], item).text if found else ""
                for item, found in zip(self._proposals, lists, strict=True)
            ]
            scores.append([name, *(scorer.corpus_score(texts) for scorer in scorers)])
        (folder / "scores.json").write_text(json.dumps(scores))

"""The way of a batch: lines, sentences, enrichers, engines, combiner, ranker, text."""

import unicodedata
from collections.abc import Sequence

from hybridmt.datatypes import Hypothesis, Proposals, Sentence
from hybridmt.results import Piece, Translation, Writer
from hybridmt.runner import EngineRunner
from hybridmt.stages import Lists, combine, gather, put_approved_first
from hybridmt.system import System
from hybridmt.text.sentences import split_sentences, trimmed


class Pipeline:
    """Creating one builds, tunes and loads all that the run needs.

    With a single engine there is nothing to combine, and its own ranking stands.
    """

    def __init__(self, system: System, strict: bool) -> None:
        self._system = system
        system.trainer.attendance.strict = strict
        # The ranker comes first, so that its model trains while the engines are built.
        ranker = system.ranker.part if len(system.engine_names) > 1 else None
        engines = {name: system.engine(name).part for name in system.engine_names}
        self._runner = EngineRunner(engines, strict)
        self._whole_lines = any(engine.whole_lines for engine in engines.values())
        self._stages = None if ranker is None else (system.combiner.part, ranker)
        self._writer = Writer(system)
        system.prepare([])

    def translate(
        self, lines: Sequence[str], nbest: int, explain: bool, timeout: float | None
    ) -> list[Translation]:
        """One result for each line, whatever else is in the batch."""
        lines = [unicodedata.normalize("NFC", line) for line in lines]
        spans = [self._split(line) for line in lines]
        texts = [line[a:b] for line, found in zip(lines, spans, strict=True) for a, b in found]
        sentences = self._system.prepare(list(dict.fromkeys(texts)))
        wordy = [sentence for sentence in sentences if _has_words(sentence)]
        depth = max(nbest, self._system.config.pipeline.nbest) if self._stages else nbest
        outputs = self._runner.run(wordy, depth, explain, timeout) if wordy else {}
        batch = gather(wordy, outputs)
        batch += [Proposals(s, {}) for s in sentences if s.terms and not _has_words(s)]
        combined, ranked = self._choose(batch, depth, explain)
        done = {
            item.source.text: (item, paths, put_approved_first(item, best) or [_copy(item.source)])
            for item, paths, best in zip(batch, combined, ranked, strict=True)
        }
        return [
            self._writer.line(
                line,
                [Piece(a, b, *done[line[a:b]]) for a, b in found if line[a:b] in done],
                nbest,
                explain,
            )
            for line, found in zip(lines, spans, strict=True)
        ]

    def _split(self, line: str) -> list[tuple[int, int]]:
        if self._whole_lines:
            return trimmed(line, 0, len(line))
        config = self._system.config
        return split_sentences(line, config.source, config.pipeline.split_sentences)

    def _choose(self, batch: list[Proposals], depth: int, explain: bool) -> tuple[Lists, Lists]:
        if self._stages is None:
            return [[] for _ in batch], [list(next(iter(i.outputs.values()), ())) for i in batch]
        combiner, ranker = self._stages
        combined = combine(combiner, batch, depth, explain)
        return combined, ranker.rank(batch, combined)


def _has_words(sentence: Sentence) -> bool:
    return any(not t.protected and any(map(str.isalpha, t.form)) for t in sentence.tokens)


def _copy(source: Sentence) -> Hypothesis:
    return Hypothesis(source.words, origin="source", written=source)

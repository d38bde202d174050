"""Engine `ctranslate2`: a neural model in the folder layout of OPUS-MT or of Argos Translate."""

import json
import logging
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

import ctranslate2
from pydantic import Field

from hybridmt import Context, EngineError, InputError, InputPath, Options, base_language
from hybridmt.files import read_text
from hybridmt_wrappers.subwords import BytePairs, SentencePieces
from hybridmt_wrappers.text_engine import Scored, TextEngine

log = logging.getLogger(__name__)


class CTranslate2Options(Options):
    """A multilingual OPUS-MT model needs a `source_prefix` such as `>>slk<<`."""

    model: InputPath
    source_prefix: str = ""
    beam_size: int = Field(default=4, ge=1, le=100)
    batch_size: int = Field(default=32, ge=1)
    max_length: int = Field(default=500, ge=2)
    device: Literal["cpu", "cuda", "auto"] = "cpu"
    compute_type: str = "default"
    threads: int = Field(default=0, ge=0)


class CTranslate2Engine(TextEngine):
    """The beam's hypotheses are the n-best list, scored by their mean log probability."""

    options_model = CTranslate2Options

    def __init__(self, options: CTranslate2Options, context: Context) -> None:
        super().__init__(options, context)
        folder = options.model
        self._model = folder / "model" if (folder / "model/model.bin").is_file() else folder
        if not (self._model / "model.bin").is_file():
            raise InputError(
                f"{folder} has no model.bin. Name an unpacked Argos package, or an OPUS-MT model "
                "converted by ct2-opus-mt-converter or ct2-transformers-converter."
            )
        self._subwords = _subwords(folder, context)
        self._target_prefix = (
            _settings(folder / "metadata.json").get("target_prefix") or ""
        ).split()
        # Marian was trained with an end mark. A conversion from Transformers leaves it to us.
        adds_end = _settings(self._model / "config.json").get("add_source_eos", True)
        self._end = ["</s>"] if (folder / "source.spm").is_file() and not adds_end else []
        self._translators: dict[int, Any] = {}  # by process: its threads do not survive a fork

    def translate_texts(self, texts: Sequence[str]) -> list[Scored]:
        """A text of over `max_length` pieces gets no translation, rather than half of one."""
        prefix = self.options.source_prefix.split()
        sources = {text: prefix + self._subwords.encode(text) + self._end for text in texts}
        fitting = [text for text in texts if len(sources[text]) < self.options.max_length]
        results = dict(zip(fitting, self._decode([sources[t] for t in fitting]), strict=True))
        for text in texts:
            if not results.get(text):
                log.warning(
                    "engine '%s' skips %r: over `max_length`.", self.context.name, text[:60]
                )
        return [results.get(text, []) for text in texts]

    def close(self) -> None:
        """Free the model."""
        self._translators.pop(os.getpid(), None)

    def _decode(self, sources: list[list[str]]) -> list[Scored]:
        options, skipped = self.options, len(self._target_prefix)
        try:
            results = self._translator().translate_batch(
                sources,
                [self._target_prefix] * len(sources) if skipped else None,
                max_batch_size=options.batch_size,
                beam_size=options.beam_size,
                num_hypotheses=options.beam_size,
                max_input_length=0,
                max_decoding_length=options.max_length,
                replace_unknowns=True,
                return_scores=True,
            )
        except (RuntimeError, ValueError) as error:
            raise EngineError(f"CTranslate2 cannot run {self._model}: {error}") from error
        return [
            [
                (self._subwords.decode(pieces[skipped:]), score)
                for pieces, score in zip(result.hypotheses, result.scores, strict=True)
                if len(pieces) < options.max_length
            ]
            for result in results
        ]

    def _translator(self) -> Any:
        if os.getpid() not in self._translators:
            self._translators[os.getpid()] = ctranslate2.Translator(
                str(self._model),
                self.options.device,
                compute_type=self.options.compute_type,
                intra_threads=self.options.threads,
            )
        return self._translators[os.getpid()]


def _subwords(folder: Path, context: Context) -> SentencePieces | BytePairs:
    if (shared := folder / "sentencepiece.model").is_file():
        return SentencePieces(shared, shared)
    if (merges := folder / "bpe.model").is_file():
        source, target = (base_language(tag) for tag in (context.source, context.target))
        return BytePairs(merges, source, target)
    return SentencePieces(folder / "source.spm", folder / "target.spm")


def _settings(path: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(read_text(path))) if path.is_file() else {}
    except (ValueError, TypeError) as error:
        raise InputError(f"{path} is not a JSON object: {error}. Get a whole copy.") from error

"""Engine `precomputed`: a system's output, looked up by the source line that it translates."""

import logging
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from hybridmt import Context, Engine, Hypothesis, InputError, InputPath, Options, Sentence
from hybridmt.files import read_lines

log = logging.getLogger(__name__)


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


Files = Annotated[tuple[InputPath, ...], BeforeValidator(_as_list), Field(min_length=1)]


class PrecomputedOptions(Options):
    """Line n of each `output` file translates line n of the `source` file in the same place."""

    source: Files
    output: Files
    encoding: str | None = None

    @model_validator(mode="after")
    def _paired(self) -> Self:
        if len(self.source) != len(self.output):
            raise ValueError("give one `output` file for each `source` file")
        return self


class PrecomputedEngine(Engine):
    """Of several translations of one line, the first holds."""

    options_model = PrecomputedOptions
    whole_lines = True
    general = True

    def __init__(self, options: PrecomputedOptions, context: Context) -> None:
        super().__init__(options, context)
        self._outputs: dict[str, str] = {}
        for source, output in zip(options.source, options.output, strict=True):
            lines, texts = (list(read_lines(path, options.encoding)) for path in (source, output))
            _check_lengths(source, lines, output, texts)
            for line, text in zip(lines, texts, strict=False):
                if text.strip():
                    self._outputs.setdefault(_key(line), text)

    def translate(
        self, sentences: Sequence[Sentence], nbest: int = 1, explain: bool = False
    ) -> list[list[Hypothesis]]:
        """Nothing for a line that the files lack."""
        texts = [self._outputs.get(_key(sentence.text)) for sentence in sentences]
        if None in texts and not self.context.tuning:
            log.warning(
                "engine '%s' has no output for %d of %d lines, such as %r. Add their files.",
                self.context.name,
                texts.count(None),
                len(texts),
                sentences[texts.index(None)].text[:60],
            )
        return [
            [self.context.read_translation(_mask_terms(text, source), source)] if text else []
            for text, source in zip(texts, sentences, strict=True)
        ]


def _key(line: str) -> str:
    return " ".join(line.split())


def _check_lengths(source: Path, lines: list[str], output: Path, texts: list[str]) -> None:
    """Blank lines at the end of either file do not count."""
    shorter = min(len(lines), len(texts))
    if any(map(str.strip, lines[shorter:] + texts[shorter:])):
        raise InputError(
            f"{source} has {len(lines)} lines, but {output} has {len(texts)}. "
            "Give one line of output for each source line."
        )


def _mask_terms(text: str, source: Sentence) -> str:
    """The system saw no masks: where it wrote a binding term's rendering, that is the term."""
    for term in source.terms:
        token = source.tokens[term.start]
        spellings = sorted({*term.renderings, source.surface(token)}, key=lambda s: (-len(s), s))
        pattern = rf"(?<!\w)(?:{'|'.join(map(re.escape, spellings))})(?!\w)"
        text = re.sub(pattern, f"[X{token.form[1:-1]}X]", text, count=1, flags=re.IGNORECASE)
    return text

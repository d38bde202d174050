"""`hybridmt lm train` and `hybridmt lm score`."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from hybridmt.cli import common
from hybridmt.errors import InputError
from hybridmt.files import write_atomically
from hybridmt.languages import language_code
from hybridmt.lm import LanguageModel
from hybridmt.lm.estimate import write_arpa
from hybridmt.store import Store
from hybridmt.text.tokens import tokenise

_language_option = click.option(
    "--lang", "language", help="Tokenise as this language. Default: split at spaces."
)


@click.group()
def lm() -> None:
    """Train or query an n-gram language model."""


@lm.command()
@click.argument("texts", nargs=-1, type=common.FILE)
@click.option("-o", "--output", type=common.FILE, required=True, help="The ARPA file to write.")
@click.option("--order", type=click.IntRange(1, 64), default=5, show_default=True)
@_language_option
@common.encoding_option
def train(
    texts: tuple[Path, ...], output: Path, order: int, language: str | None, encoding: str | None
) -> None:
    """Estimate an interpolated modified Kneser-Ney model from TEXTS, or from stdin."""
    with write_atomically(output) as temporary:
        write_arpa(_sentences(texts or (None,), language, encoding), order, temporary)


@lm.command()
@click.argument("model", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@common.input_option
@_language_option
@common.encoding_option
@common.json_option
def score(
    model: Path, input_path: Path | None, language: str | None, encoding: str | None, as_json: bool
) -> None:
    """Print each line's log10 probability under an ARPA MODEL, and the perplexity on stderr."""
    scorer = LanguageModel(model, Store())
    total, events, unknown = 0.0, 0, 0
    with common.output_lines(None) as write:
        for words in _sentences([input_path], language, encoding):
            log10, missing = scorer.score(words) / math.log(10), sum(w not in scorer for w in words)
            total, events, unknown = total + log10, events + len(words) + 1, unknown + missing
            row = {"log10": log10, "words": len(words), "unknown": missing}
            write(common.json_line(row) if as_json else f"{log10:.4f}")
    if not events:
        raise InputError("there is no text to score. Give some with -i or on standard input.")
    click.echo(
        f"perplexity {10 ** (-total / events):.2f}, {unknown} unknown words included", err=True
    )


def _sentences(
    paths: Sequence[Path | None], language: str | None, encoding: str | None
) -> Iterator[Sequence[str]]:
    code = language_code(language) if language else None
    for path in paths:
        for line in common.input_lines(path, encoding):
            yield tokenise(line, code).words if code else line.replace("\0", " ").split()

"""`hybridmt enrich`."""

from contextlib import closing
from pathlib import Path
from typing import Any

import click

from hybridmt.cli import common
from hybridmt.datatypes import Sentence
from hybridmt.errors import InputError, unknown_name
from hybridmt.execution import batched
from hybridmt.files import escape_moses
from hybridmt.text.sentences import split_sentences
from hybridmt.translator import BATCH_SIZE, open_system


@click.command()
@common.config_option
@common.input_option
@common.output_option
@common.encoding_option
@common.json_option
@click.option("--factors", metavar="A,B", help="The factors to print. Default: all, by name.")
def enrich(
    config: str,
    input_path: Path | None,
    output_path: Path | None,
    encoding: str | None,
    as_json: bool,
    factors: str | None,
) -> None:
    """Print source text with its factors, as form|factor|factor or as JSON."""
    with closing(open_system(config)) as system, common.output_lines(output_path) as write:
        declared = {name for loaded in system.enrichers for name in loaded.part.factors}
        names = factors.split(",") if factors else sorted(declared)
        for name in set(names) - declared:
            raise InputError(unknown_name("factor", name, declared))
        for lines in batched(common.input_lines(input_path, encoding), BATCH_SIZE):
            spans = [split_sentences(line, system.config.source) for line in lines]
            texts = [line[a:b] for line, found in zip(lines, spans, strict=True) for a, b in found]
            enriched = iter(system.enrich([system.text.tokenise(t, "source") for t in texts]))
            for found in spans:
                tokens = [token for _ in found for token in _tokens(next(enriched))]
                if as_json:
                    write(common.json_line({"tokens": tokens}))
                else:
                    write(" ".join(_factored(token, names) for token in tokens))


def _tokens(sentence: Sentence) -> list[dict[str, Any]]:
    return [
        {"form": sentence.surface(t), "word": t.form, "factors": dict(t.factors)}
        for t in sentence.tokens
    ]


def _factored(token: dict[str, Any], names: list[str]) -> str:
    """Moses's format, in which every token has every factor."""
    values = [token["word"], *(token["factors"].get(name) or "-" for name in names)]
    return "|".join(escape_moses(value).replace(" ", "_") for value in values)

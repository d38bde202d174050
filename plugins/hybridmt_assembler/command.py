"""`hybridmt rules`."""

from itertools import chain
from pathlib import Path

import click

from hybridmt import InputError, Translator
from hybridmt.files import open_output
from hybridmt_assembler.engine import Assembler
from hybridmt_assembler.notation import HEADER, format_rule
from hybridmt_assembler.rules import escape

_KINDS = ("dictionary", "parsing", "mixed", "discard")


@click.command()
@click.option(
    "-c", "--config", required=True, metavar="CONFIG", help="A TOML file or a ready system's name."
)
@click.option("--engine", "name", default="assembler", help="The engine's name in the config.")
@click.option("--word", help="Only rules with this source word.")
@click.option("--kind", type=click.Choice(_KINDS), help="Only rules of this kind.")
@click.option("--min-count", type=click.IntRange(1), default=1, help="Only rules seen this often.")
@click.option(
    "-o", "--output", type=click.Path(dir_okay=False, path_type=Path), help="Default: stdout."
)
def rules(
    config: str, name: str, word: str | None, kind: str | None, min_count: int, output: Path | None
) -> None:
    """Print the assembler's learned rules, in the form that `imports` and `rules` read."""
    with Translator.load(config, engines=[name]) as translator:
        engine = translator.engine(name)
        if not isinstance(engine, Assembler):
            raise InputError(f"engine '{name}' is not an assembler. Name one with --engine.")
        chosen = (
            format_rule(rule)
            for rule in engine.learned_rules()
            if rule.seen >= min_count
            and (kind is None or rule.kind == kind)
            and (word is None or escape(word) in rule.input.split())
        )
        with open_output(output) as file:
            file.writelines(f"{line}\n".encode() for line in chain([HEADER], chosen))

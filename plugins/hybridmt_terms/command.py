"""`hybridmt terms`."""

from collections.abc import Iterator
from pathlib import Path

import click

from hybridmt import InputError, load_enricher
from hybridmt.files import open_output
from hybridmt_terms.enricher import Terms
from hybridmt_terms.export import learned_words, table
from hybridmt_terms.lexicon import Entry

_SEPARATORS = {"tsv": "\t", "csv": ","}


@click.command()
@click.option(
    "-c", "--config", required=True, metavar="CONFIG", help="A TOML file or a ready system's name."
)
@click.option(
    "-o", "--output", type=click.Path(dir_okay=False, path_type=Path), help="Default: stdout."
)
@click.option(
    "--format",
    "style",
    type=click.Choice(list(_SEPARATORS)),
    help="Default: csv for *.csv, or tsv.",
)
@click.option("--only", type=click.Choice(["expressions", "words"]), help="Default: both.")
@click.option(
    "--min-count", type=click.IntRange(1), default=2, show_default=True, help="Least times seen."
)
@click.option(
    "--min-percent",
    type=click.IntRange(0, 100),
    default=30,
    show_default=True,
    help="Least share of the source's occurrences.",
)
@click.option("--enricher", "name", default="terms", help="The enricher's name in the config.")
def terms(
    config: str,
    output: Path | None,
    style: str | None,
    only: str | None,
    min_count: int,
    min_percent: int,
    name: str,
) -> None:
    """Export the mined expressions and the learned dictionary, as a glossary to review."""
    style = style or ("csv" if output and ".csv" in map(str.lower, output.suffixes[-2:]) else "tsv")
    with load_enricher(config, name) as enricher:
        if not isinstance(enricher, Terms):
            raise InputError(f"enricher '{name}' mines no terms. Name another with --enricher.")
        chosen = (
            entry
            for entry in _entries(enricher, only, min_count)
            if round(100 * entry.probability) >= min_percent
        )
        text = table(chosen, (enricher.context.source, enricher.context.target), _SEPARATORS[style])
    on_disk = output is not None and str(output) != "-"
    with open_output(output) as file:
        file.write(text.encode("utf-8-sig" if on_disk else "utf-8"))  # Excel needs the mark.


def _entries(enricher: Terms, only: str | None, min_count: int) -> Iterator[Entry]:
    if only != "words":
        yield from enricher.mined(min_count)
    if only != "expressions":
        yield from (e for e in learned_words(enricher.context.lexicon) if e.seen >= min_count)

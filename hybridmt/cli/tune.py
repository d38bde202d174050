"""`hybridmt tune`."""

from pathlib import Path

import click

from hybridmt.cli import common
from hybridmt.cli.combine import files_argument, language_option, models_option, source_option
from hybridmt.combine.inputs import name_systems, read_rows
from hybridmt.combine.job import load_models
from hybridmt.combine.tuning import Tuner
from hybridmt.config import TuningOptions
from hybridmt.files import write_atomically
from hybridmt.languages import language_code
from hybridmt.tuning.pool import Metric


@click.command()
@files_argument
@language_option
@click.option("--reference", required=True, type=common.FILE, help="A good translation.")
@source_option
@models_option
@click.option("-o", "--output", required=True, type=common.FILE, help="The weights file to write.")
@click.option(
    "--metric", type=click.Choice(["bleu", "chrf", "mean"]), default="mean", show_default=True
)
@click.option("--seed", type=click.IntRange(0, 2**32 - 1), default=1, show_default=True)
@common.encoding_option
def tune(
    files: tuple[Path, ...],
    language: str,
    reference: Path,
    source: Path | None,
    models: tuple[Path, ...],
    output: Path,
    metric: Metric,
    seed: int,
    encoding: str | None,
) -> None:
    """Learn weights for `hybridmt combine` from FILES. Systems are known by file stem."""
    systems, language = name_systems(files), language_code(language)
    rows = list(read_rows(list(systems.values()), source, reference, encoding))
    options = TuningOptions(metric=metric, seed=seed, rounds=4, nbest=40)
    with write_atomically(output) as temporary:
        tuner = Tuner(rows, list(systems), language, load_models(models, language), options)
        outcomes = tuner.run()
        width = max(len(outcome.name) for outcome in outcomes)
        notes = [
            f"Cross-validated scores; the first is chosen (metric {metric}, seed {seed}):",
            *(f"  {o.name:{width}}  BLEU {o.bleu:5.2f}  chrF {o.chrf:5.2f}" for o in outcomes),
        ]
        temporary.write_text(outcomes[0].weights.to_toml(notes), encoding="utf-8")
    click.echo("\n".join(notes), err=True)

"""`hybridmt build`."""

import click

from hybridmt.cli import common
from hybridmt.translator import Translator, open_system


@click.command()
@common.config_option
@common.engines_option
def build(config: str, engines: tuple[str, ...] | None) -> None:
    """Train and tune all that a config names, and show what each engine scores on dev."""
    system = open_system(config, engines)
    with Translator(system):
        scores = system.trainer.report()
    if not scores:
        click.echo("Built. There is no dev set, so nothing is tuned or scored.")
        return
    width = max(len(score.name) for score in scores) + 2
    click.echo(f"Held-out scores on {len(system.data.dev):,} dev sentences:")
    click.echo(f"{'':{width}}{'BLEU':>6}{'chrF':>7}")
    for score in scores:
        click.echo(f"{score.name:{width}}{score.bleu:6.1f}{score.chrf:7.1f}")

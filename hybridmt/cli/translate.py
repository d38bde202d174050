"""`hybridmt translate`."""

import sys
from itertools import chain
from pathlib import Path

import click

from hybridmt.cli import common
from hybridmt.execution import batched, executor
from hybridmt.jobs import TranslateJob
from hybridmt.translator import BATCH_SIZE

_JSON_CANDIDATES = 5


@click.command()
@common.config_option
@common.engines_option
@common.input_option
@common.output_option
@common.encoding_option
@common.json_option
@common.jobs_option
@click.option("--nbest", type=click.IntRange(1), help="List this many candidates. Implies --json.")
@click.option("--strict", is_flag=True, help="Stop when an engine fails.")
def translate(
    config: str,
    engines: tuple[str, ...] | None,
    input_path: Path | None,
    output_path: Path | None,
    encoding: str | None,
    as_json: bool,
    jobs: int,
    nbest: int | None,
    strict: bool,
) -> None:
    """Translate text: one line out for each line in. The system is built on first use."""
    as_json = as_json or nbest is not None
    job = TranslateJob(
        config, engines, strict, nbest or (_JSON_CANDIDATES if as_json else 1), as_json
    )
    typed = input_path is None and sys.stdin.isatty()
    batches = batched(common.input_lines(input_path, encoding), 1 if typed else BATCH_SIZE)
    with common.output_lines(output_path) as write, executor(job, 1 if typed else jobs) as run:
        for result in chain.from_iterable(run(batches)):
            write(common.json_line(result.to_json()) if as_json else result.text)

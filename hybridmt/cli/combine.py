"""`hybridmt combine`."""

import logging
from contextlib import ExitStack
from itertools import chain
from pathlib import Path

import click

from hybridmt.cli import common
from hybridmt.combine.dot import to_dot
from hybridmt.combine.inputs import name_systems, read_rows
from hybridmt.combine.job import CombineJob
from hybridmt.combine.lines import COMBINERS
from hybridmt.combine.segment import MAX_TOKENS
from hybridmt.combine.weights import Weights, read_weights
from hybridmt.errors import InputError, unknown_name
from hybridmt.execution import batched, executor
from hybridmt.languages import language_code

log = logging.getLogger(__name__)

_BATCH_SIZE = 64

files_argument = click.argument("files", nargs=-1, required=True, type=common.FILE)
language_option = click.option(
    "--lang", "language", required=True, help="The language of the translations."
)
source_option = click.option("--source", type=common.FILE, help="The text that was translated.")
models_option = click.option(
    "--lm", "models", multiple=True, type=common.FILE, help="An ARPA model. May be repeated."
)


@click.command()
@files_argument
@language_option
@source_option
@click.option("--weights", "weights_path", type=common.FILE, help="What `hybridmt tune` wrote.")
@models_option
@click.option(
    "--combiner",
    default=COMBINERS[0],
    show_default=True,
    metavar="|".join(COMBINERS),
    help="Decode confusion networks, or select whole lines by MBR or by a language model.",
)
@click.option("--dot", type=common.FILE, help="Also write each line's network, for Graphviz.")
@common.output_option
@common.encoding_option
@common.json_option
@common.jobs_option
@common.scheduler_option
def combine(
    files: tuple[Path, ...],
    language: str,
    source: Path | None,
    weights_path: Path | None,
    models: tuple[Path, ...],
    combiner: str,
    dot: Path | None,
    output_path: Path | None,
    encoding: str | None,
    as_json: bool,
    jobs: int,
    scheduler: str | None,
) -> None:
    """Combine FILES, each one system's translation of the same lines, into a better one."""
    if combiner not in COMBINERS:
        raise InputError(unknown_name("combiner", combiner, COMBINERS))
    systems = name_systems(files)
    if weights_path is None:
        weights = Weights.untuned(list(systems), len(models))
    else:
        weights = read_weights(weights_path, list(systems), len(models))
    arpas = tuple(path.absolute() for path in models)
    job = CombineJob(language_code(language), weights, arpas, combiner, as_json or bool(dot))
    batches = batched(read_rows(list(systems.values()), source, None, encoding), _BATCH_SIZE)
    with ExitStack() as stack:
        write = stack.enter_context(common.output_lines(output_path))
        draw = stack.enter_context(common.output_lines(dot)) if dot else None
        run = stack.enter_context(executor(job, jobs, scheduler))
        for number, result in enumerate(chain.from_iterable(run(batches)), 1):
            if result.too_long:
                problem = "line %d is over %d tokens long, so it is selected whole. Split it."
                log.warning(problem, number, MAX_TOKENS)
            write(common.json_line(result.details) if as_json else result.text)
            if draw and result.details:
                draw(to_dot(result.details["network"], f"line {number}"))

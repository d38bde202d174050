"""`hybridmt translate`."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from functools import cache
from importlib.metadata import version
from itertools import chain
from pathlib import Path
from typing import Any

import click

from hybridmt.cli import common
from hybridmt.execution import batched, executor
from hybridmt.formats.base import Format, format_of
from hybridmt.formats.resume import Journal, Run, journal
from hybridmt.jobs import TranslateJob
from hybridmt.registry import Registry
from hybridmt.results import Link, Translation
from hybridmt.system import System
from hybridmt.translator import BATCH_SIZE, open_system

_JSON_CANDIDATES = 5
_LIST = click.Path(exists=True, dir_okay=False, path_type=Path)


@click.command()
@common.config_option
@common.engines_option
@common.input_option
@common.output_option
@common.encoding_option
@common.json_option
@common.jobs_option
@common.scheduler_option
@click.option(
    "--format",
    "format_name",
    metavar="NAME",
    help="text, po, xliff, html or srt. Default: by the input's ending.",
)
@click.option("--glossary", type=_LIST, multiple=True, help="Binding terms: TSV, CSV or TBX.")
@click.option("--do-not-translate", type=_LIST, multiple=True, help="Terms to keep, one a line.")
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
    scheduler: str | None,
    format_name: str | None,
    glossary: tuple[Path, ...],
    do_not_translate: tuple[Path, ...],
    nbest: int | None,
    strict: bool,
) -> None:
    """Translate text, one line out for each line in, or a document.

    The system is built on first use. An interrupted run into a file resumes where it stopped.
    """
    as_json = as_json or nbest is not None
    depth = nbest or (_JSON_CANDIDATES if as_json else 1)
    enrichers = _glossaries(glossary, do_not_translate, encoding)
    if scheduler and Path(config).is_file():  # The workers run in other folders.
        config = str(Path(config).absolute())
    job = TranslateJob(config, engines, strict, depth, as_json, enrichers)
    system = cache(lambda: open_system(config, engines, enrichers=enrichers))
    document = _document(input_path, format_name, encoding, system)
    if document and as_json:
        raise click.UsageError("--json and --nbest are for plain text. Drop them for a document.")
    typed = not document and input_path is None and sys.stdin.isatty()
    batches = batched(common.input_lines(input_path, encoding), 1 if typed else BATCH_SIZE)
    if input_path and not document:  # A wrong path or encoding shows before the build.
        first = next(batches, None)
        batches = chain([first] if first else [], batches)

    def stored(result: Translation) -> Any:
        if document:
            return result.text, result.links
        return common.json_line(result.to_json()) if as_json else result.text

    with ExitStack() as stack:
        kept = None
        if output_path and common.is_regular(output_path):
            run_key = [
                version("hybridmt"),
                system().settings,
                strict,
                depth,
                as_json,
                bool(document),
            ]
            kept = stack.enter_context(journal(output_path, system().store.fingerprint(run_key)))
        execute = stack.enter_context(executor(job, 1 if typed else jobs, scheduler))

        def run(batches: Iterable[list[str]]) -> Iterator[list[Any]]:
            return (list(map(stored, results)) for results in execute(batches))

        lines = _whole(document, run, kept) if document else _streamed(batches, run, kept)
        with common.output_lines(output_path) as write:
            for line in lines:
                write(line)


def _glossaries(
    files: Sequence[Path], lists: Sequence[Path], encoding: str | None
) -> dict[str, dict[str, Any]] | None:
    """An enricher's table. It comes after those of the config, so its terms win."""
    if not files and not lists:
        return None
    table = {"files": files, "do_not_translate": lists}
    paths = {key: [str(path.absolute()) for path in given] for key, given in table.items()}
    return {"--glossary": {"use": "glossary", "encoding": encoding, **paths}}


def _document(
    path: Path | None, format_name: str | None, encoding: str | None, system: Callable[[], System]
) -> Format | None:
    """The parsed input; None for plain text, which is streamed."""
    if path is None and format_name is None:
        return None
    registry = Registry()
    name = format_name or format_of(str(path), registry)
    if name == "text":
        return None
    cls: type[Format] = registry.load("format", name)
    text, place = common.input_document(path, encoding, cls.declaration)
    return cls(text, place, system().config.source, system().config.target)


def _streamed(batches: Iterable[list[str]], run: Run, kept: Journal | None) -> Iterable[str]:
    """With a journal the output is begun only at the end, so a killed run leaves nothing else."""
    if kept is None:
        return chain.from_iterable(run(batches))
    for _ in kept.run(run, batches):
        pass
    return kept.results()


def _whole(document: Format, run: Run, kept: Journal | None) -> list[str]:
    def translate_lines(lines: Sequence[str]) -> list[Translation]:
        batches = batched(lines, BATCH_SIZE)
        results = chain.from_iterable(kept.run(run, batches) if kept else run(batches))
        return [
            Translation(line, text, {}, (), tuple(Link(*link) for link in links))
            for line, (text, links) in zip(lines, results, strict=True)
        ]

    text = document.translate(translate_lines)
    return [text.removesuffix("\n")] if text else []

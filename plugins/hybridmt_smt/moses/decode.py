"""`hybridmt decode`: the built-in decoder as a stand-in for the `moses` program."""

import os
import sys
from collections import deque
from collections.abc import Iterator
from contextlib import nullcontext
from io import BufferedIOBase, BufferedReader, FileIO
from pathlib import Path

import click

from hybridmt import InputError, Store
from hybridmt.files import decode_lines, open_output, read_lines
from hybridmt_smt.moses.model import MosesModel
from hybridmt_smt.moses.printing import Printer
from hybridmt_smt.moses.searching import NbestList, nbest_list
from hybridmt_smt.moses.sentences import Reader
from hybridmt_smt.moses.settings import Settings, count
from hybridmt_smt.phrases import Query

_MOST_THREADS = 256


@click.command(context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]})
@click.argument("flags", nargs=-1, type=click.UNPROCESSED)
@click.pass_context
def decode(context: click.Context, flags: tuple[str, ...]) -> None:
    """Translate tokenised lines with a Moses model, taking Moses's own FLAGS.

    \b
    -f moses.ini                    the model: text tables and ARPA files
    -i FILE                         the input; default: stdin
    -n-best-list FILE N [distinct]  FILE may be - for stdout
    -xml-input exclusive|inclusive  obey <n translation="x">markup</n>
    -threads N|all  -dl N  -cbp N  -s N  -t  -mark-unknown  -print-alignment-info
    """
    if "-h" in flags:
        click.echo(context.get_help())
        return
    settings = Settings(flags)
    model = MosesModel(settings, Store())
    if settings.flag("show-weights"):
        for feature, *_ in model.columns:
            weights = " ".join(f"{weight:g}" for weight in feature.weights)
            click.echo(
                f"{feature.name}= {weights}" if feature.printed else f"{feature.name} UNTUNEABLE"
            )
        return
    nbest = nbest_list(settings)
    with open_output(nbest.path) if nbest.path else nullcontext() as listing:
        _translate(settings, model, nbest, listing)


def _translate(
    settings: Settings, model: MosesModel, nbest: NbestList, listing: BufferedIOBase | None
) -> None:
    reader, printer = Reader(settings, model), Printer(settings, model)
    name, lines = _input(settings)
    unknowns: deque[set[int]] = deque()

    def queries() -> Iterator[Query]:
        for number, line in enumerate(lines, 1):
            try:
                request = reader.read(line)
            except ValueError as error:
                raise InputError.at(name, number, str(error)) from error
            unknowns.append(request.unknown)
            yield request.query

    threads = settings.get("threads", _threads, "a number of threads, or all", 1)
    results = model.decoder.decode(
        queries(), model.weights, nbest.size, distinct=nbest.distinct, threads=threads
    )
    first, output = settings.count("start-translation-id", 0), sys.stdout.buffer
    for number, found in enumerate(results, first):
        unknown = unknowns.popleft()
        if not found:
            problem = "the marked spans overlap, so no translation obeys them all. Part them."
            raise InputError.at(name, number - first + 1, problem)
        if nbest.path != Path("-"):
            output.write(printer.best(number, found[0], unknown).encode())
        if listing is not None:
            listing.write("".join([printer.entry(number, one, unknown) for one in found]).encode())
            listing.flush()
        output.flush()


def _threads(text: str) -> int:
    return min(_MOST_THREADS, max(1, (os.cpu_count() or 1) if text == "all" else count(text)))


def _input(settings: Settings) -> tuple[str, Iterator[str]]:
    if path := settings.get("input-file", str, "a file's name", ""):
        return path, read_lines(Path(path))
    # Not `sys.stdin`: Python aborts if a thread still waits on that when the program ends.
    stream = BufferedReader(FileIO(sys.stdin.fileno(), closefd=False))
    return "standard input", decode_lines(stream, "standard input")

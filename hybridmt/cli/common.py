"""The options and streams that several commands share."""

import json
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BufferedIOBase
from pathlib import Path
from typing import cast

import click

from hybridmt.files import decode_lines, open_binary, open_output, read_lines
from hybridmt.files.reading import decode_document

FILE = click.Path(dir_okay=False, path_type=Path)

config_option = click.option(
    "-c", "--config", required=True, metavar="CONFIG", help="A TOML file or a ready system's name."
)
engines_option = click.option(
    "--engines",
    metavar="A,B",
    callback=lambda _context, _option, text: (
        tuple(text.replace(",", " ").split()) if text else None
    ),
    help="Use only these of the config's engines.",
)
input_option = click.option("-i", "--input", "input_path", type=FILE, help="Default: stdin.")
output_option = click.option("-o", "--output", "output_path", type=FILE, help="Default: stdout.")
encoding_option = click.option("--encoding", help="The input's encoding, if it is not Unicode.")
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line.")
jobs_option = click.option(
    "-j", "--jobs", type=click.IntRange(1), default=1, help="How many cores to use."
)
scheduler_option = click.option(
    "--scheduler", metavar="ADDRESS", help="Run on the Dask cluster with this scheduler."
)


def input_lines(path: Path | None, encoding: str | None = None) -> Iterator[str]:
    """The lines of a file, or of standard input for none or `-`."""
    if path is None or str(path) == "-":
        return decode_lines(cast(BufferedIOBase, sys.stdin.buffer), "standard input", encoding)
    return read_lines(path, encoding)


def input_document(
    path: Path | None, encoding: str | None, declaration: re.Pattern[bytes] | None
) -> tuple[str, str]:
    """The whole text of a file or of standard input, and its name for errors."""
    if path is None or str(path) == "-":
        stream, name = cast(BufferedIOBase, sys.stdin.buffer), "standard input"
        return decode_document(stream, name, encoding, declaration), name
    with open_binary(path) as file:
        return decode_document(file, str(path), encoding, declaration), str(path)


def is_regular(path: Path) -> bool:
    """Whether an output is a file, unlike `-`, a pipe or a device."""
    special = str(path) == "-" or path.absolute().parent in (Path("/dev"), Path("/dev/fd"))
    return not special and (path.is_file() or not path.exists())


@contextmanager
def output_lines(path: Path | None) -> Iterator[Callable[[str], None]]:
    """A function that writes one line of UTF-8. A file appears only when it is whole."""
    streamed = path is None or not is_regular(path)
    with open_output(path) as file:

        def write(line: str) -> None:
            file.write(f"{line}\n".encode())
            if streamed:
                file.flush()

        yield write


def json_line(value: object) -> str:
    """JSON that no reader can take for several lines."""
    text = json.dumps(value, ensure_ascii=False)
    return text.translate({0x85: "\\u0085", 0x2028: "\\u2028", 0x2029: "\\u2029"})

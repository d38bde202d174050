"""Reads uploaded text as the command line reads files."""

import io
import re
from collections.abc import Iterator

from fastapi import UploadFile

from hybridmt.errors import InputError
from hybridmt.files import decode_lines


def uploaded_name(file: UploadFile) -> str:
    """What errors call the file. It is never used as a path."""
    return (file.filename or "the file")[:200].encode(errors="replace").decode()


def uploaded_lines(file: UploadFile, encoding: str | None, limit: int) -> list[str]:
    """The lines of an upload, which may unpack to `limit` characters."""
    name, lines, size = uploaded_name(file), [], 0
    for line in _decoded(file, name, encoding or None):
        size += len(line) + 1
        if size > limit:
            raise InputError(f"{name} is over {limit:,} characters long. Split it.")
        lines.append(line.encode(errors="replace").decode())
    return lines


def _decoded(file: UploadFile, name: str, encoding: str | None) -> Iterator[str]:
    try:
        yield from decode_lines(io.BufferedReader(io.BytesIO(file.file.read())), name, encoding)
    except InputError as error:  # A client has no command line and no config.
        message = re.sub(r"with --encoding.*", "in the encoding field.", str(error))
        raise InputError(message) from error

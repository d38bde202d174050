"""Reads text whatever its compression, byte-order mark, line ends and normal form."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from io import BufferedIOBase
from pathlib import Path

from hybridmt.errors import InputError
from hybridmt.files.decoding import decode
from hybridmt.files.unpacking import open_binary, unpacked

MAX_LINE_LENGTH = 1_000_000
MAX_DOCUMENT_LENGTH = 200_000_000


def read_lines(path: Path, encoding: str | None = None) -> Iterator[str]:
    """Stream a file's lines in NFC, without their ends.

    Only LF and CRLF end a line, except in a file that has CRs and no LF at all.
    """
    with open_binary(path) as file:
        yield from _lines(decode(file, str(path), encoding), str(path))


def read_text(path: Path, encoding: str | None = None) -> str:
    """A whole file in NFC, each line ended by LF."""
    return _joined((f"{line}\n" for line in read_lines(path, encoding)), str(path))


def decode_lines(stream: BufferedIOBase, name: str, encoding: str | None = None) -> Iterator[str]:
    """The lines of a binary stream, as `read_lines` gives them; errors call it `name`."""
    yield from _lines(decode(unpacked(stream, name), name, encoding), name)


def decode_document(
    stream: BufferedIOBase,
    name: str,
    encoding: str | None = None,
    declaration: re.Pattern[bytes] | None = None,
) -> str:
    """A whole stream with LF for its line ends. It is not normalised, since it may hold keys."""
    text = _joined(decode(unpacked(stream, name), name, encoding, declaration), name)
    if "\n" not in text:
        return text.replace("\r", "\n")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n")


def _joined(pieces: Iterable[str], name: str) -> str:
    kept, length = [], 0
    for piece in pieces:
        kept.append(piece)
        length += len(piece)
        if length > MAX_DOCUMENT_LENGTH:
            raise InputError(f"{name} is over {MAX_DOCUMENT_LENGTH:,} characters long. Split it.")
    return "".join(kept)


def _lines(pieces: Iterable[str], name: str) -> Iterator[str]:
    for number, line in enumerate(_split(pieces), 1):
        if len(line) > MAX_LINE_LENGTH:
            problem = f"the line is over {MAX_LINE_LENGTH:,} characters long. Split it."
            raise InputError.at(name, number, problem)
        # Files that were joined with `cat` have a byte-order mark at each joint.
        yield unicodedata.normalize("NFC", line.rstrip("\r").removeprefix("\ufeff"))


def _split(pieces: Iterable[str]) -> Iterator[str]:
    """Lines; one that is too long is cut short and ends the stream."""
    pending, end, first = "", "\n", True
    for piece in pieces:
        pending += piece
        if first and len(pending) > MAX_LINE_LENGTH and "\n" not in pending:
            end = "\r"
        *lines, pending = pending.split(end)
        first = first and not lines
        yield from lines
        if len(pending) > MAX_LINE_LENGTH:
            break
    if first and (pending.endswith("\r") or pending.count("\r") > 1):
        yield from pending.removesuffix("\r").split("\r")
    elif pending:
        yield pending

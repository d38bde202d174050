"""Reads text whatever its compression, byte-order mark, line ends and normal form."""

import bz2
import codecs
import gzip
import lzma
import unicodedata
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BufferedIOBase
from pathlib import Path
from typing import BinaryIO, cast

from hybridmt.errors import InputError

MAX_LINE_LENGTH = 1_000_000
_PIECE = 1 << 16
_PACKERS: dict[bytes, Callable[[BufferedIOBase], BufferedIOBase]] = {
    b"\x1f\x8b": lambda file: gzip.GzipFile(fileobj=file),
    b"\xfd7zXZ\x00": lambda file: lzma.LZMAFile(cast(BinaryIO, file)),
    b"BZh91AY": bz2.BZ2File,
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


@contextmanager
def open_binary(path: Path) -> Iterator[BufferedIOBase]:
    """Open a file, unpacking gzip, xz and bzip2. Failures to read become `InputError`."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}. Check the path.") from error
    with file:
        head = file.peek(8)
        unpack = next((use for magic, use in _PACKERS.items() if head.startswith(magic)), None)
        try:
            yield unpack(file) if unpack else file
        except (EOFError, gzip.BadGzipFile, lzma.LZMAError, zlib.error) as error:
            raise InputError(f"cannot unpack {path}: {error}. Get a whole copy.") from error


def read_lines(path: Path, encoding: str | None = None) -> Iterator[str]:
    """Stream a file's lines in NFC, without their ends. Only LF and CRLF end a line."""
    with open_binary(path) as file:
        yield from decode_lines(file, str(path), encoding)


def read_text(path: Path, encoding: str | None = None) -> str:
    """A whole file in NFC, each line ended by LF."""
    return "".join(f"{line}\n" for line in read_lines(path, encoding))


def decode_lines(stream: BufferedIOBase, name: str, encoding: str | None = None) -> Iterator[str]:
    """The lines of a binary stream, as `read_lines` gives them; errors call it `name`."""
    piece = stream.read1(_PIECE)
    decoder = _decoder(piece, encoding)
    number, pending = 0, ""
    while True:
        try:
            *lines, pending = (pending + decoder.decode(piece, not piece)).split("\n")
        except UnicodeDecodeError as error:
            line = number + error.object[: error.start].count(b"\n") + 1
            raise InputError.at(name, line, _undecodable(error)) from error
        if not piece and pending:
            lines.append(pending)
        for text in lines:
            number += 1
            yield unicodedata.normalize("NFC", text.removesuffix("\r"))
        if len(pending) > MAX_LINE_LENGTH:
            problem = f"the line is over {MAX_LINE_LENGTH:,} characters long. Split it."
            raise InputError.at(name, number + 1, problem)
        if not piece:
            return
        piece = stream.read1(_PIECE)


def _decoder(head: bytes, encoding: str | None) -> codecs.IncrementalDecoder:
    marked = next((codec for mark, codec in _MARKS if head.startswith(mark)), None)
    try:
        return codecs.getincrementaldecoder(marked or encoding or "utf-8")()
    except LookupError as error:
        raise InputError(f"unknown encoding '{encoding}'. Use a name like cp1250.") from error


def _undecodable(error: UnicodeDecodeError) -> str:
    return (
        f"this is not {error.encoding.upper()} text (byte 0x{error.object[error.start]:02x}). "
        "Save it as UTF-8, or name its encoding with --encoding or the config's `encoding` key."
    )

"""Writes a file whole or not at all."""

import bz2
import gzip
import lzma
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedIOBase
from pathlib import Path

from hybridmt.errors import InputError


@contextmanager
def write_atomically(path: Path) -> Iterator[Path]:
    """Yield a temporary path that replaces `path` if the block ends without an error."""
    if path.exists() and not path.is_file() and not path.is_dir():  # a pipe or a device
        yield path
        return
    final = path.resolve()
    temporary = final.with_name(f".{final.name}.{os.getpid()}.tmp")
    try:
        if final.is_dir():
            raise IsADirectoryError(0, "it is a folder")
        temporary.touch()
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}. Choose another path.") from error
    try:
        yield temporary
        if final.exists():
            shutil.copymode(final, temporary)
        temporary.replace(final)
    finally:
        temporary.unlink(missing_ok=True)


@contextmanager
def packed_as(path: Path, name: str) -> Iterator[BufferedIOBase]:
    """Open `path` for writing, with the compression that the ending of `name` promises."""
    with path.open("wb") as file:
        if name.endswith(".gz"):
            with gzip.GzipFile("", "wb", 6, file, mtime=0) as packed:
                yield packed
        elif name.endswith((".xz", ".bz2")):
            with (lzma.LZMAFile if name.endswith(".xz") else bz2.BZ2File)(file, "wb") as other:
                yield other
        else:
            yield file

"""Writes a file whole or not at all."""

import bz2
import gzip
import lzma
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedIOBase
from pathlib import Path
from typing import cast

from hybridmt.errors import InputError


def unwritable(path: Path, error: OSError) -> InputError:
    """The error for an output that cannot be created."""
    remedy = "Create its folder" if isinstance(error, FileNotFoundError) else "Choose another path"
    return InputError(f"cannot write {path}: {error.strerror}. {remedy}.")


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
        raise unwritable(path, error) from error
    try:
        yield temporary
        if final.exists():
            shutil.copymode(final, temporary)
        temporary.replace(final)
    finally:
        temporary.unlink(missing_ok=True)


@contextmanager
def open_output(path: Path | None) -> Iterator[BufferedIOBase]:
    """A command's output: standard output for none or `-`, else a file that appears when whole.

    A name that ends in `.gz`, `.xz` or `.bz2` gets that compression.
    """
    if path is None or str(path) == "-":
        yield cast(BufferedIOBase, sys.stdout.buffer)
        sys.stdout.buffer.flush()
        return
    with write_atomically(path) as temporary, temporary.open("wb") as file:
        if path.suffix == ".gz":
            with gzip.GzipFile("", "wb", 6, file, mtime=0) as packed:
                yield packed
        elif path.suffix in (".xz", ".bz2"):
            with (lzma.LZMAFile if path.suffix == ".xz" else bz2.BZ2File)(file, "wb") as other:
                yield other
        else:
            yield file

"""Memory-mapped files that the kernels read in place: see native/phrases/image.hpp."""

import mmap
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

from hybridmt.errors import InputError

T = TypeVar("T")


def write_image(path: Path, sections: Iterable[bytes]) -> None:
    """The first section names the format and its version."""
    with path.open("wb") as file:
        for section in sections:
            file.writelines([len(section).to_bytes(8, "little"), section, bytes(-len(section) % 8)])


def mapped(path: Path) -> memoryview:
    """A file's bytes, which all processes share."""
    if not path.stat().st_size:
        return memoryview(b"")
    with path.open("rb") as file:
        return memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))


def open_image(path: Path, kernel: Callable[[memoryview], T]) -> T:
    """The kernel's object over a file that `write_image` wrote."""
    try:
        return kernel(mapped(path))
    except ValueError as error:
        raise InputError(f"{path.parent} is damaged: {error}. Delete it to rebuild it.") from error

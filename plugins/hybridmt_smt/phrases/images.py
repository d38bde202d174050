"""Writes the files that the kernels read in place: see native/phrases/image.hpp."""

from collections.abc import Iterable
from pathlib import Path


def write_image(path: Path, sections: Iterable[bytes]) -> None:
    """The first section names the format and its version."""
    with path.open("wb") as file:
        for section in sections:
            file.writelines([len(section).to_bytes(8, "little"), section, bytes(-len(section) % 8)])

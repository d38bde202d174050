"""Opens files and streams, unpacking gzip, xz and bzip2 within limits."""

import bz2
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from hybridmt.errors import InputError

MAX_UNPACKED_BYTES = 8 << 30
MAX_RATIO = 300
"""Text packs about 4 to 1, and repetitive XML about 30 to 1."""
ANY_RATIO_BYTES = 64 << 20
"""Up to this unpacked size the ratio does not matter."""

_PACKERS: dict[bytes, Callable[[Any], io.BufferedIOBase]] = {
    rb"\x1f\x8b": lambda file: gzip.GzipFile(fileobj=file),
    rb"\xfd7zXZ\x00": lzma.LZMAFile,
    rb"BZh[1-9]1AY": bz2.BZ2File,
}


def check_unpacked_size(name: object, packed: int, unpacked: int) -> None:
    """Refuse a size that no real text has."""
    if unpacked > MAX_UNPACKED_BYTES:
        problem = f"over {MAX_UNPACKED_BYTES >> 30} GiB"
    elif unpacked > max(ANY_RATIO_BYTES, MAX_RATIO * packed):
        problem = f"over {MAX_RATIO} times its size"
    else:
        return
    raise InputError(f"{name} unpacks to {problem}. If it is sound, unpack it yourself.")


def plain_suffix(name: str) -> str:
    """A file name's ending in lower case, without that of its compression: `.po` for `a.PO.gz`."""
    return Path(re.sub(r"\.(gz|xz|bz2)$", "", name.lower())).suffix


@contextmanager
def open_binary(path: Path) -> Iterator[io.BufferedIOBase]:
    """Open a file, unpacking gzip, xz and bzip2. Failures to read become `InputError`."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}. Check the path.") from error
    with file:
        yield unpacked(file, str(path))


def unpacked(stream: io.BufferedIOBase, name: str) -> io.BufferedIOBase:
    """The stream itself, or its content if it is packed."""
    head = stream.peek(8) if isinstance(stream, io.BufferedReader) else b""
    unpack = next((use for magic, use in _PACKERS.items() if re.match(magic, head)), None)
    if unpack is None:
        return stream
    if stream.seekable():  # Refuse before any work is done on the content.
        start, trial = stream.tell(), _Unpacker(stream, unpack, name)
        while trial.packed.count * MAX_RATIO <= ANY_RATIO_BYTES and trial.read(1 << 20):
            pass
        stream.seek(start)
    return io.BufferedReader(_Unpacker(stream, unpack, name))


class _Counted(io.RawIOBase):
    def __init__(self, stream: io.BufferedIOBase) -> None:
        self._stream, self.count = stream, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        size = self._stream.readinto1(buffer)
        self.count += size
        return size


class _Unpacker(_Counted):
    def __init__(
        self, stream: io.BufferedIOBase, unpack: Callable[[Any], io.BufferedIOBase], name: str
    ) -> None:
        self.packed, self._name = _Counted(stream), name
        super().__init__(unpack(self.packed))

    def readinto(self, buffer: Any) -> int:
        try:
            size = super().readinto(buffer)
        except (EOFError, OSError, lzma.LZMAError, zlib.error) as error:
            raise InputError(f"cannot unpack {self._name}: {error}. Get a whole copy.") from error
        check_unpacked_size(self._name, self.packed.count, self.count)
        return size

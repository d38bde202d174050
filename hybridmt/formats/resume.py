"""Keeps the finished batches of a run beside its output, so that an interrupted run resumes."""

import fcntl
import hashlib
import json
import logging
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

from hybridmt.errors import InputError
from hybridmt.files.writing import unwritable

log = logging.getLogger(__name__)

FORMAT = 1
Run = Callable[[Iterable[list[str]]], Iterator[list[Any]]]
"""Gives a list of JSON values for each batch of lines."""


class Journal:
    """A header line, then for each batch the hash of its input, a space and its results.

    A batch is taken from the journal only while the run asks for the same lines in the same order.
    """

    def __init__(self, file: BinaryIO, fingerprint: str) -> None:
        self._file = file
        self._header = f"# hybridmt resume {FORMAT} {fingerprint}\n".encode()
        file.seek(0)
        if file.readline() != self._header:
            file.truncate(0)
            file.write(self._header)
        self._replaying, self._replayed = True, 0

    def run(self, run: Run, batches: Iterable[list[str]]) -> Iterator[list[Any]]:
        """What `run(batches)` gives."""
        stream = iter(batches)
        while self._replaying and (batch := next(stream, None)):
            if (results := self._recall(batch)) is None:
                stream = chain([batch], stream)
            else:
                yield results
        keys: deque[bytes] = deque()

        def noted() -> Iterator[list[str]]:
            for batch in stream:
                keys.append(_key(batch))
                yield batch

        for results in run(noted()):
            self._file.write(keys.popleft() + json.dumps(results).encode() + b"\n")
            self._file.flush()
            yield results

    def results(self) -> Iterator[Any]:
        """All that this run has given so far."""
        self._file.truncate()
        self._file.seek(len(self._header))
        for line in self._file:
            yield from json.loads(line.partition(b" ")[2])

    def _recall(self, batch: list[str]) -> list[Any] | None:
        start, line, key = self._file.tell(), self._file.readline(), _key(batch)
        try:
            whole = line.startswith(key) and line.endswith(b"\n")
            results: list[Any] | None = json.loads(line[len(key) :]) if whole else None
        except ValueError:
            results = None
        if results is None:
            self._replaying = False
            self._file.seek(start)
            self._file.truncate()
            if self._replayed:
                log.info("Resuming after %s segments.", f"{self._replayed:,}")
        self._replayed += len(batch)
        return results


@contextmanager
def journal(output: Path, fingerprint: str) -> Iterator[Journal]:
    """The journal for an output file. It is deleted when the block ends well, or if it is empty."""
    path = output.with_name(f".{output.name}.resume")
    try:
        file = path.open("a+b")
    except OSError as error:
        raise unwritable(output, error) from error
    with file:
        try:
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError) as error:
            raise InputError(f"another run is writing {output}. Wait, or stop it.") from error
        try:
            yield Journal(file, fingerprint)
        except BaseException:
            file.seek(0)
            if not (file.readline() and file.readline()):
                path.unlink(missing_ok=True)
            raise
        path.unlink(missing_ok=True)


def _key(batch: list[str]) -> bytes:
    return hashlib.blake2b(json.dumps(batch).encode(), digest_size=12).hexdigest().encode() + b" "

"""A long-lived lttoolbox program that answers each NUL-ended request with a NUL-ended reply."""

import os
import select
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Sequence

from hybridmt import EngineError, InputError

MAX_REQUEST = 500
"""Characters. With `_CHUNK` it keeps a write within a pipe's buffer, so a write never blocks."""
_CHUNK = 2000
_TIMEOUT = 60


class _Child:
    def __init__(self, command: Sequence[str]) -> None:
        self.lock = threading.Lock()
        self.errors = tempfile.TemporaryFile()  # noqa: SIM115, `stop` closes it
        self.process = subprocess.Popen(
            command,
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.errors,
            env=os.environ | {"LC_ALL": "C.UTF-8"},
        )

    def exchange(self, requests: Sequence[bytes]) -> list[str]:
        """Raises `OSError` if the program ends, hangs or answers out of step."""
        assert self.process.stdin
        assert self.process.stdout
        self.process.stdin.write(b"".join(requests))
        poll, reply = select.poll(), b""
        poll.register(self.process.stdout, select.POLLIN)
        while reply.count(0) < len(requests):
            if not poll.poll(_TIMEOUT * 1000):
                raise OSError(f"no answer in {_TIMEOUT} s")
            if not (piece := self.process.stdout.read(1 << 16)):
                raise OSError("it ended")
            reply += piece
        *replies, rest = reply.decode(errors="replace").split("\0")
        if rest or len(replies) != len(requests):
            raise OSError("it answered out of step")
        return replies

    def stop(self) -> str:
        """End the program, and give the last of its complaints."""
        with self.process, self.errors:
            self.process.kill()
            self.errors.seek(0)
            return " ".join(self.errors.read().decode(errors="replace").split())[-300:]


class NullFlushed:
    """Starts on first use, once in each process: a fork never shares its parent's pipes."""

    def __init__(self, *command: str) -> None:
        self._command = command
        self._children: dict[int, _Child] = {}

    def ask(self, requests: Sequence[str]) -> list[str]:
        """A reply for each request; an empty one if it is unprintable or over `MAX_REQUEST`."""
        replies: list[str] = []
        sound = [text.isprintable() and 0 < len(text) <= MAX_REQUEST for text in requests]
        chunk: list[bytes] = []
        size = 0
        for text in (text for text, good in zip(requests, sound, strict=True) if good):
            chunk.append(f"{text}\n\0".encode())
            size += len(chunk[-1])
            if size >= _CHUNK:
                replies += self._exchange(chunk)
                chunk, size = [], 0
        answers = iter(replies + self._exchange(chunk) if chunk else replies)
        return [next(answers).strip() if good else "" for good in sound]

    def _exchange(self, requests: Sequence[bytes]) -> list[str]:
        if os.getpid() not in self._children:
            if not shutil.which(self._command[0]):
                raise InputError(
                    f"{self._command[0]} is missing. Install lttoolbox and lttoolbox-dev."
                )
            self._children[os.getpid()] = _Child(self._command)
        child = self._children[os.getpid()]
        with child.lock:
            try:
                return child.exchange(requests)
            except OSError as error:
                self._children.pop(os.getpid(), None)
                raise EngineError(
                    f"{' '.join(self._command)} failed: {child.stop() or error}. "
                    "Check that the file is a transducer made by lt-comp."
                ) from error

    def close(self) -> None:
        """End this process's program."""
        if child := self._children.pop(os.getpid(), None):
            child.stop()

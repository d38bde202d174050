"""One run of an outside program: writes to it and reads from it without ever blocking."""

import os
import select
import signal
import subprocess
import time
import weakref
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from io import FileIO
from pathlib import Path

from hybridmt.errors import EngineError

Command = Sequence[str | os.PathLike[str]]

MAX_OUTPUT = 1 << 28
"""The bytes that a program may write for one batch."""
_PIECE = 1 << 16
_KEPT_LINES, _KEPT_BYTES = 6, 1500  # of standard error
_GRACE = 2.0  # seconds for a program to exit when it has answered everything
_TICK = 0.25  # seconds between looks at whether a silent program still runs


class Ended(EngineError):
    """The program ended before it had answered."""


class Pipes:
    """Running commands, each reading the output of the one before. They die with this object."""

    def __init__(
        self,
        commands: Sequence[Command],
        separator: str,
        cwd: Path | None,
        env: Mapping[str, str] | None,
    ) -> None:
        self.used = False
        self._names = [Path(command[0]).name for command in commands]
        self._separator = separator.encode()
        self._unread, self._said = bytearray(), b""
        self._children: list[subprocess.Popen[bytes]] = []
        ends = [_pipe() for _ in range(len(commands) + 2)]
        *links, (self._stderr, errors) = ends
        self._stdin, self._stdout = links[0][1], links[-1][0]
        files = [file for pair in ends for file in pair]
        self.stop = weakref.finalize(self, _stop, os.getpid(), self._children, files)
        try:
            for command, (source, _), (_, sink) in zip(commands, links, links[1:], strict=False):
                self._children.append(_start(command, (source, sink, errors), cwd, env))
        except EngineError:
            self.stop()
            raise
        for file in files:
            if file in (self._stdin, self._stdout, self._stderr):
                os.set_blocking(file.fileno(), False)
            else:
                file.close()

    def exchange(
        self, requests: Sequence[str], complete: Callable[[list[str]], bool], timeout: float
    ) -> list[str]:
        """Send the requests, and read replies until `complete` holds for them."""
        if self.has_output():
            raise self.error("wrote a reply that nothing asked for")
        replies: list[str] = []
        for reply in self._replies(requests, lambda: timeout, last=False):
            if reply is None:
                raise self.error(f"gave no answer for {timeout:g} s", _SILENT)
            replies.append(reply)
            if complete(replies):
                self.used = True
                return replies
        raise Ended(str(self._crash() or self.error("ended before it had answered")))

    def finish(self, requests: Sequence[str], timeout: float) -> list[str]:
        """Send the requests and the end of input, and read one reply for each."""
        replies: list[str] = []
        size = len(requests)

        def patience() -> float:
            return timeout if len(replies) < size else _GRACE

        for reply in self._replies(requests, patience, last=True):
            if reply is None and len(replies) < size:
                raise self.error(f"gave no answer for {timeout:g} s", "Raise `timeout`.")
            if reply is None:  # a server that waits for more
                return replies
            replies.append(reply)
            if len(replies) > size:
                raise self.error(f"gave more than {size} replies to {size} requests")
        if crash := self._crash():
            raise crash
        if len(replies) < size:
            raise self.error(f"gave {len(replies)} replies to {size} requests")
        return replies

    def has_output(self) -> bool:
        """Whether the program has written text that nobody has read."""
        self._unread += self._stdout.read(_PIECE) or b""
        return bool(self._unread.replace(b"\0", b"").strip(b"" if self._lines else None))

    def error(self, problem: str, remedy: str = "", child: int = 0) -> EngineError:
        """An error that names the program and quotes the end of its standard error."""
        self._listen()
        lines = filter(None, map(str.strip, self._said.decode(errors="replace").splitlines()))
        said = " / ".join(list(lines)[-_KEPT_LINES:])
        quote = f' It said: "{said}".' if said else ""
        return EngineError(f"{self._names[child]} {problem}.{quote} {remedy}".strip())

    @property
    def _lines(self) -> bool:
        return self._separator == b"\n"

    def _replies(
        self, requests: Sequence[str], patience: Callable[[], float], last: bool
    ) -> Iterator[str | None]:
        """Replies up to the end of the output, and None after a silence of `patience()`."""
        end = self._separator
        pieces = (text.encode(errors="replace").replace(end, b" ") + end for text in requests)
        unsent, total, heard = memoryview(b"".join(pieces)), 0, time.monotonic()
        self._unread.clear()
        while True:
            if last and not unsent:
                self._stdin.close()
            dead = any(child.poll() for child in self._children)
            self._wait(bool(unsent), 0 if dead else min(_TICK, patience()))
            self._listen()
            unsent = self._send(unsent)
            piece = self._stdout.read(_PIECE)
            if piece == b"" or (piece is None and dead):
                break
            total += len(piece or b"")
            if total > MAX_OUTPUT:
                raise self.error(f"wrote over {MAX_OUTPUT >> 20} MB for one batch")
            self._unread += piece or b""
            while piece and (at := self._unread.find(end, max(0, self._searched(piece)))) >= 0:
                yield self._take(at)
                heard = time.monotonic()
            if time.monotonic() - heard > patience():
                yield None
        if last and self._unread:
            yield self._take(len(self._unread))

    def _searched(self, piece: bytes) -> int:
        """How much of the unread output is known to hold no separator."""
        return len(self._unread) - len(piece) - len(self._separator)

    def _take(self, size: int) -> str:
        reply = self._unread[:size]
        del self._unread[: size + len(self._separator)]
        try:
            return reply.decode().removesuffix("\r" if self._lines else "")
        except UnicodeDecodeError as error:
            raise self.error("wrote text that is not UTF-8", "Make it write UTF-8.") from error

    def _wait(self, writing: bool, seconds: float) -> None:
        poll = select.poll()
        poll.register(self._stdout, select.POLLIN)
        if not self._stderr.closed:
            poll.register(self._stderr, select.POLLIN)
        if writing:
            poll.register(self._stdin, select.POLLOUT)
        poll.poll(seconds * 1000)

    def _send(self, unsent: memoryview) -> memoryview:
        try:
            return unsent[self._stdin.write(unsent[:_PIECE]) or 0 :] if unsent else unsent
        except BrokenPipeError:  # its output and exit status tell the rest
            return unsent[:0]

    def _listen(self) -> None:
        said = None if self._stderr.closed else self._stderr.read(_PIECE)
        if said == b"":
            self._stderr.close()
        self._said = (self._said + (said or b""))[-_KEPT_BYTES:]

    def _crash(self) -> EngineError | None:
        """When the output has ended: the last command that failed, if one did."""
        with suppress(subprocess.TimeoutExpired):
            self._children[-1].wait(_GRACE)
        for index, child in reversed(list(enumerate(self._children))):
            if status := child.poll():
                how = f"with status {status}" if status > 0 else f"({signal.strsignal(-status)})"
                return self.error(f"crashed {how}", child=index)
        return None


_SILENT = "Raise `timeout`, or check that it flushes its output after each request."


def _pipe() -> tuple[FileIO, FileIO]:
    source, sink = os.pipe()
    return FileIO(source, "r"), FileIO(sink, "w")


def _start(
    command: Command, files: Sequence[FileIO], cwd: Path | None, env: Mapping[str, str] | None
) -> subprocess.Popen[bytes]:
    try:
        return subprocess.Popen(
            command,
            stdin=files[0],
            stdout=files[1],
            stderr=files[2],
            cwd=cwd,
            env={**os.environ, **env} if env else None,
            start_new_session=True,
        )
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise EngineError(
            f"cannot start {command[0]}: {reason}. Install it or correct its path."
        ) from error


def _stop(owner: int, children: list[subprocess.Popen[bytes]], files: list[FileIO]) -> None:
    """End each command's whole process group, unless a fork inherited them."""
    for child in children:
        if os.getpid() != owner:
            child.returncode = 0
            continue
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(child.pid, signal.SIGKILL)
        child.wait()
    for file in files:
        file.close()

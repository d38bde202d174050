"""An outside program that answers each request with one reply, and is never out of step."""

import logging
import os
import threading
import weakref
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Self

from hybridmt.pipes import Command, Ended, Pipes

log = logging.getLogger(__name__)

_FENCE = "7391046285"


class Process:
    """A program, or several joined by pipes, started on first use and without a shell.

    Requests and replies are UTF-8, each ended by `separator`. A crash, a silence of `timeout`
    seconds (`start_timeout` while the program loads) or a wrong number of replies stops the
    program and raises `EngineError` with the end of its standard error; the next call starts it
    again. Threads take turns, and a forked process starts a program of its own.
    """

    def __init__(
        self,
        *commands: Command,
        separator: str = "\n",
        timeout: float = 60.0,
        start_timeout: float | None = None,
        cwd: Path | None = None,
        env: Mapping[str, str] | None = None,
    ) -> None:
        self._commands, self._separator, self._cwd, self._env = commands, separator, cwd, env
        self._timeout, self._start_timeout = timeout, max(timeout, start_timeout or 0)
        self._lock = threading.Lock()
        self._pipes: Pipes | None = None
        # Apertium's tools hold back a word that stands right before a NUL.
        self._fence = _FENCE if separator == "\n" else f"{_FENCE} "
        self._fence_reply = ""
        _ALL.add(self)

    def ask(self, requests: Sequence[str]) -> list[str]:
        """One reply for each request, from a program that stays alive and flushes its replies.

        A long number is sent first and after each batch. Its reply, which must hold that number
        or be the same each time, shows that no reply is missing or extra.
        """
        size, telling = len(requests), not any(_FENCE in request for request in requests)

        def complete(replies: list[str]) -> bool:
            return len(replies) > size or (telling and _FENCE in replies[-1])

        def exchange(pipes: Pipes) -> list[str]:
            if not pipes.used:
                self._fence_reply = pipes.exchange([self._fence], bool, self._start_timeout)[0]
            *replies, last = pipes.exchange([*requests, self._fence], complete, self._timeout)
            if len(replies) < size:
                raise pipes.error(f"gave {len(replies)} replies to {size} requests")
            if (_FENCE not in last and last != self._fence_reply) or pipes.has_output():
                raise pipes.error(f"gave more than {size} replies to {size} requests")
            return replies

        return self._call(exchange) if requests else []

    def ask_until(self, requests: Sequence[str], is_last: Callable[[str], bool]) -> list[str]:
        """The replies up to the one that `is_last` accepts, for protocols that number them."""

        def exchange(pipes: Pipes) -> list[str]:
            timeout = self._timeout if pipes.used else self._start_timeout
            return pipes.exchange(requests, lambda replies: is_last(replies[-1]), timeout)

        return self._call(exchange)

    def run(self, requests: Sequence[str]) -> list[str]:
        """One reply for each request, from a fresh run that sees the end of its input."""

        def exchange(pipes: Pipes) -> list[str]:
            replies = pipes.finish(requests, self._start_timeout)
            self.close()
            return replies

        return self._call(exchange) if requests else []

    def close(self) -> None:
        """Stop the program and whatever it started."""
        pipes, self._pipes = self._pipes, None
        if pipes is not None:
            pipes.stop()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _call(self, exchange: Callable[[Pipes], list[str]]) -> list[str]:
        with self._lock:
            if self._pipes is not None:
                try:
                    return self._attempt(self._pipes, exchange)
                except Ended as error:  # its age may be the cause, and not these requests
                    log.warning("%s It is restarted.", error)
            pipes = self._pipes = Pipes(self._commands, self._separator, self._cwd, self._env)
            return self._attempt(pipes, exchange)

    def _attempt(self, pipes: Pipes, exchange: Callable[[Pipes], list[str]]) -> list[str]:
        try:
            return exchange(pipes)
        except BaseException:
            self.close()
            raise

    def _forget(self) -> None:
        """After a fork, the program and the lock are the parent's."""
        self._lock = threading.Lock()
        self.close()


_ALL: weakref.WeakSet[Process] = weakref.WeakSet()


def _after_fork() -> None:
    for process in _ALL:
        process._forget()


os.register_at_fork(after_in_child=_after_fork)

"""Lets tuning go on when an engine fails on dev."""

import logging
from collections.abc import Sequence

from hybridmt.errors import EngineError, InputError
from hybridmt.execution import batched
from hybridmt.runner import describe_failure
from hybridmt.stages import Lists
from hybridmt.tuning.stage import Run

log = logging.getLogger(__name__)


class Dropped(Exception):
    """An engine has just become absent, so the step under way would be stored under a false key."""


class Attendance:
    """Which engines answer on dev.

    A failed batch counts as no output. An engine that loses most of its sentences is `absent`.
    With `strict`, or when all engines are absent, a failure is an error.
    """

    def __init__(self, engines: Sequence[str]) -> None:
        self.strict = False
        self.absent: set[str] = set()
        self._engines = frozenset(engines)

    def guard(self, name: str, run: Run, batch_size: int = 64) -> Run:
        """`run` in batches. It raises `Dropped` once, and then gives empty lists."""

        def guarded(indices: Sequence[int], nbest: int) -> Lists:
            if name in self.absent:
                return [[] for _ in indices]
            lists: Lists = []
            lost, failure = 0, ""
            for batch in batched(indices, batch_size):
                try:
                    lists += run(batch, nbest)
                except InputError:
                    raise
                except (Exception, SystemExit) as error:  # a plugin can raise anything
                    lists += [[] for _ in batch]
                    lost, failure = lost + len(batch), describe_failure(name, error)
                    if self.strict:
                        raise EngineError(failure) from error
                    if 2 * lost > len(indices):
                        raise self._drop(name, failure) from error
            if lost:
                log.warning("%s It is left out for %d dev sentences.", failure, lost)
            return lists

        return guarded

    def _drop(self, name: str, failure: str) -> Exception:
        self.absent.add(name)
        if self.absent >= self._engines:
            return EngineError(failure)
        log.warning("%s The system is tuned without it, and again when it answers.", failure)
        return Dropped()

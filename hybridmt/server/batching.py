"""Joins the lines of concurrent requests into batches, and gives each request its own results.

No request waits for company: a batch takes what is there when a worker falls free. Requests take
turns line by line, so a long document does not hold up a single sentence.
"""

import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import NamedTuple

from hybridmt.results import Translation
from hybridmt.server.settings import Refusal
from hybridmt.translator import BATCH_SIZE

BATCH_CHARACTERS = 3000
"""A batch ends when it holds this many. The deadline is for a batch of this size."""


class Detail(NamedTuple):
    """The arguments of `Translator.results` that the lines of one batch must share."""

    nbest: int = 1
    explain: bool = False


Work = Callable[[list[str], Detail, float], list[Translation]]


@dataclass(eq=False)
class _Request:
    lines: Sequence[str]
    detail: Detail
    taken: int = 0
    results: dict[int, Translation] = field(default_factory=dict)
    answer: Future[list[Translation]] = field(default_factory=Future)


_Batch = list[tuple[_Request, int]]


class Batcher:
    """Calls `work(lines, detail, timeout)` from `workers` threads."""

    def __init__(self, work: Work, deadline: float, workers: int = 1) -> None:
        self._work, self._deadline = work, deadline
        self._waiting: deque[_Request] = deque()
        self._changed = threading.Condition()
        self._closed = False
        for _ in range(workers):
            threading.Thread(target=self._serve, daemon=True).start()

    def submit(self, lines: Sequence[str], detail: Detail) -> Future[list[Translation]]:
        """Queue the lines, to get one result for each."""
        request = _Request(lines, detail)
        with self._changed:
            if not lines:
                request.answer.set_result([])
            elif self._closed:
                request.answer.set_exception(_stopping())
            else:
                self._waiting.append(request)
                self._changed.notify_all()
        return request.answer

    def close(self) -> None:
        """Refuse what still waits, and end the threads."""
        with self._changed:
            self._closed = True
            for request in list(self._waiting):
                self._fail(request, _stopping())
            self._changed.notify_all()

    def _serve(self) -> None:
        while batch := self._take():
            self._run(batch)

    def _take(self) -> _Batch:
        with self._changed:
            self._changed.wait_for(lambda: self._waiting or self._closed)
            batch: _Batch = []
            size, passed = 0, []
            while self._waiting and len(batch) < BATCH_SIZE and size < BATCH_CHARACTERS:
                request = self._waiting.popleft()
                if batch and request.detail != batch[0][0].detail:
                    passed.append(request)
                    continue
                batch.append((request, request.taken))
                size += len(request.lines[request.taken])
                request.taken += 1
                if request.taken < len(request.lines):
                    self._waiting.append(request)
            self._waiting.extendleft(reversed(passed))
            return batch

    def _run(self, batch: _Batch) -> None:
        lines = [request.lines[index] for request, index in batch]
        timeout = self._deadline * max(1, sum(map(len, lines)) / BATCH_CHARACTERS)
        started = time.monotonic()
        try:
            results = self._work(lines, batch[0][0].detail, timeout)
        except Exception as error:
            requests = dict.fromkeys(request for request, _ in batch)
            # One client's text must not fail the others. After a timeout, more tries only delay.
            retry = len(requests) > 1 and time.monotonic() - started < timeout
            for request in requests:
                if retry:
                    self._run([entry for entry in batch if entry[0] is request])
                else:
                    self._fail(request, error)
            return
        with self._changed:
            for (request, index), result in zip(batch, results, strict=True):
                request.results[index] = result
                if len(request.results) == len(request.lines):
                    request.answer.set_result([r for _, r in sorted(request.results.items())])

    def _fail(self, request: _Request, error: Exception) -> None:
        with self._changed:
            if request in self._waiting:
                self._waiting.remove(request)
            if not request.answer.done():
                request.answer.set_exception(error)


def _stopping() -> Refusal:
    return Refusal(503, "the service is stopping. Send the request again later.")

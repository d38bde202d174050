"""Runs engines side by side, and carries on without one that fails or is late."""

import logging
import threading
import time
from collections.abc import Mapping, Sequence
from concurrent.futures import Future

from hybridmt.datatypes import Sentence
from hybridmt.errors import EngineError, HybridMTError, InputError
from hybridmt.roles import Engine
from hybridmt.stages import Lists, checked

log = logging.getLogger(__name__)


class EngineRunner:
    """Each engine works on one batch at a time, in a thread of its own."""

    def __init__(self, engines: Mapping[str, Engine], strict: bool) -> None:
        self._engines, self._strict = engines, strict
        self._locks = {name: threading.Lock() for name in engines}

    def run(
        self, sentences: Sequence[Sentence], nbest: int, explain: bool, timeout: float | None
    ) -> dict[str, Lists]:
        """The answers of the engines that gave one within `timeout` seconds; at least one must."""
        deadline = None if timeout is None else time.monotonic() + timeout

        def remaining() -> float | None:
            return None if deadline is None else max(0.0, deadline - time.monotonic())

        def work(name: str, future: Future[Lists]) -> None:
            # An engine still busy with an earlier, late batch is not entered twice.
            if not self._locks[name].acquire(timeout=-1 if deadline is None else remaining() or 0):
                return
            try:
                lists = self._engines[name].translate(sentences, nbest, explain)
                future.set_result(checked(name, lists, sentences))
            except BaseException as error:  # a plugin can raise anything; the caller sorts it out
                future.set_exception(error)
            finally:
                self._locks[name].release()

        futures = {name: Future[Lists]() for name in self._engines}
        for name, future in futures.items():
            threading.Thread(target=work, args=(name, future), daemon=True).start()
        outputs, failures = {}, []
        for name, future in futures.items():
            try:
                outputs[name] = future.result(remaining())
            except InputError:
                raise
            except Exception as error:
                failures.append(_describe(name, error if future.done() else None))
        if failures and (self._strict or not outputs):
            raise EngineError(" ".join(failures))
        for failure in failures:
            log.warning("%s It is left out for this batch.", failure)
        return outputs


def _describe(name: str, error: Exception | None) -> str:
    if error is None:
        return f"engine '{name}' missed its deadline."
    reason = str(error) if isinstance(error, HybridMTError) else f"{type(error).__name__}: {error}"
    named = reason if f"'{name}'" in reason else f"engine '{name}' failed: {reason}"
    return named.rstrip(".") + "."

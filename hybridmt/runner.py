"""Runs engines side by side, and carries on without one that fails or is late."""

import logging
import threading
import time
from collections.abc import Mapping, Sequence
from concurrent.futures import Future, wait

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

        def work(name: str, future: Future[Lists]) -> None:
            # An engine still busy with an earlier, late batch is not entered twice.
            patience = -1 if deadline is None else max(0.0, deadline - time.monotonic())
            if not self._locks[name].acquire(timeout=patience):
                return
            try:
                lists = self._engines[name].translate(sentences, nbest, explain)
                future.set_result(checked(name, lists, sentences))
            except BaseException as error:  # a plugin can raise anything, even SystemExit
                future.set_exception(error)
            finally:
                self._locks[name].release()

        futures = {name: Future[Lists]() for name in self._engines}
        for name, future in futures.items():
            threading.Thread(target=work, args=(name, future), daemon=True).start()
        done, _ = wait(futures.values(), timeout)
        return self._settle({name: f if f in done else None for name, f in futures.items()})

    def _settle(self, futures: Mapping[str, Future[Lists] | None]) -> dict[str, Lists]:
        outputs, failures, cause = {}, [], None
        for name, future in futures.items():
            if future is None:
                failures.append(f"engine '{name}' missed its deadline.")
            elif (error := future.exception()) is None:
                outputs[name] = future.result()
            elif isinstance(error, InputError):
                raise error
            else:
                failures.append(describe_failure(name, error))
                cause = cause or error
        if failures and (self._strict or not outputs):
            raise EngineError(" ".join(failures)) from cause
        for failure in failures:
            log.warning("%s It is left out for this batch.", failure)
        return outputs


def share(engine: Engine) -> None:
    """Make an engine's callers take turns, now that another engine's thread calls it too."""
    if "translate" in vars(engine):
        return
    translate, lock = engine.translate, threading.RLock()

    def in_turn(sentences: Sequence[Sentence], nbest: int = 1, explain: bool = False) -> Lists:
        with lock:
            return translate(sentences, nbest, explain)

    vars(engine)["translate"] = in_turn


def describe_failure(name: str, error: BaseException) -> str:
    """A sentence that names the engine and what went wrong."""
    reason = str(error) if isinstance(error, HybridMTError) else f"{type(error).__name__}: {error}"
    named = reason if f"engine '{name}'" in reason else f"engine '{name}' failed: {reason}"
    return named.rstrip(".") + "."

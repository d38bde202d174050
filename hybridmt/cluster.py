"""Runs a job's batches on the workers of a Dask cluster.

Each task carries the job, which is small. A worker loads the job's models for its first task and
keeps them until the run ends, so workers may come and go, and Dask repeats what a lost one held.
"""

import gc
import logging
import threading
import time
import uuid
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from typing import Any

from hybridmt.errors import HybridMTError, InputError
from hybridmt.execution import Batch, Job, Result, in_order

log = logging.getLogger(__name__)

PATIENCE = 120.0
"""Seconds that a run waits while the cluster has no worker."""
_CONNECT_TIMEOUT = "10s"
_POLL = 2.0
_ABANDONED = 600.0  # A worker drops the models of a run that has been silent for this long.


@dataclass(frozen=True)
class _Run:
    """A job, and what a worker must find on its own machine to give the client's results."""

    name: str
    job: Job[Any, Any]
    release: str
    fingerprint: str


@dataclass(frozen=True)
class _Reply:
    result: Any
    warnings: list[str]


@contextmanager
def cluster_executor(
    job: Job[Batch, Result], address: str
) -> Iterator[Callable[[Iterable[Batch]], Iterator[Result]]]:
    """What `execution.executor` gives, for the scheduler at `address`. Nothing is loaded here."""
    run = _Run(uuid.uuid4().hex, job, version("hybridmt"), job.fingerprint)
    with _connect(address) as client:

        def submit(batch: Batch) -> _Task:
            # Dask looks into arguments, and would take a line that equals a key for that task.
            work = partial(_work, run, batch)
            return _Task(client, address, client.submit(work, key=f"hybridmt-{uuid.uuid4().hex}"))

        try:
            ahead = max(16, 3 * len(client.nthreads()))
            yield lambda batches: in_order(submit, batches, ahead)
        finally:
            if client.status == "running":
                with suppress(OSError):
                    client.run(_release, run.name, on_error="ignore")


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError as error:
        raise InputError("--scheduler needs Dask. Install hybridmt's `cluster` extra.") from error
    connect: Any = distributed.Client
    try:
        return connect(address, timeout=_CONNECT_TIMEOUT, set_as_default=False)
    except (ValueError, TypeError) as error:
        problem = f"'{address}' is not a scheduler's address ({error})."
        raise InputError(f"{problem} Write it like tcp://127.0.0.1:8786.") from error
    except OSError as error:
        raise HybridMTError(
            f"no Dask scheduler answers at {address}. Start one with `dask scheduler`."
        ) from error


@dataclass(frozen=True)
class _Task:
    client: Any
    address: str
    future: Any

    def result(self) -> Any:
        from distributed import KilledWorker

        try:
            reply = self._wait()
        except KilledWorker as error:
            raise HybridMTError(
                "several workers died on one batch, perhaps for lack of memory. "
                "Look at their logs, and raise their --memory-limit."
            ) from error
        except (CancelledError, OSError) as error:
            raise HybridMTError(
                f"the scheduler at {self.address} dropped the run. Check it, and run this again."
            ) from error
        except ImportError as error:
            raise HybridMTError(f"a worker failed: {error}. Install hybridmt there.") from error
        for warning in reply.warnings:
            log.warning("%s", warning)
        return reply.result

    def _wait(self) -> _Reply:
        deserted = 0.0
        while deserted < PATIENCE:
            with suppress(TimeoutError):
                reply: _Reply = self.future.result(timeout=_POLL)
                return reply
            if self.client.status != "running":
                raise CancelledError
            if self.client.nthreads():
                deserted = 0.0
                continue
            if not deserted:
                log.warning("the scheduler at %s has no worker. Waiting for one.", self.address)
            deserted += _POLL
        raise HybridMTError(
            f"no worker joined in {PATIENCE:.0f} s. Start one with `dask worker {self.address}`."
        )


# The rest runs in a worker process, which works on one batch at a time.


@dataclass
class _Opened:
    work: Callable[[Any], Any]
    resources: ExitStack
    used: float


_opened: dict[str, _Opened] = {}
_turn = threading.RLock()


class _Warnings(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        if record.name.startswith("hybridmt"):
            self.messages.append(record.getMessage())


def _work(run: _Run, batch: Any) -> _Reply:
    from distributed import get_worker

    with _turn:
        warnings = _Warnings()
        logging.getLogger().addHandler(warnings)
        try:
            opened = _opened.get(run.name) or _open(run)
            result = opened.work(batch)
            opened.used = time.monotonic()
            return _Reply(result, warnings.messages)
        except (HybridMTError, OSError) as error:
            kind = InputError if isinstance(error, InputError) else HybridMTError
            raise kind(f"on the worker {get_worker().address}: {error}") from error
        finally:
            logging.getLogger().removeHandler(warnings)


def _open(run: _Run) -> _Opened:
    for name, opened in list(_opened.items()):
        if time.monotonic() - opened.used > _ABANDONED:
            _release(name)
    if (own := version("hybridmt")) != run.release:
        raise HybridMTError(f"it has hybridmt {own}, not {run.release}. Install the same version.")
    if run.job.fingerprint != run.fingerprint:
        raise HybridMTError("its config, data or plugins differ from the client's. Copy them over.")
    resources = ExitStack()
    work = resources.enter_context(run.job.open())
    _opened[run.name] = _Opened(work, resources, time.monotonic())
    return _opened[run.name]


def _release(name: str) -> None:
    """This runs in the worker's event loop, which must not wait for a batch to end."""

    def close() -> None:
        with _turn:
            if name in _opened:
                _opened.pop(name).resources.close()
        gc.collect()  # A system refers to itself, and an idle worker would keep its models.

    threading.Thread(target=close, daemon=True).start()

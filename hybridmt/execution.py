"""Runs a job over batches, here, on several cores or on a cluster, keeping their order."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import AbstractContextManager, contextmanager
from itertools import islice
from typing import Any, Protocol, TypeVar

from hybridmt.errors import HybridMTError, InputError

T = TypeVar("T")
Batch = TypeVar("Batch")
Result = TypeVar("Result")
Batch_contra = TypeVar("Batch_contra", contravariant=True)
Result_co = TypeVar("Result_co", covariant=True)


class Job(Protocol[Batch_contra, Result_co]):
    """A small value that can be sent to another machine, and says what to load there."""

    @property
    def fingerprint(self) -> str:
        """A hash of the files that it reads, which must be the same on every machine."""

    def open(self) -> AbstractContextManager[Callable[[Batch_contra], Result_co]]:
        """Load the models and give the function to apply to each batch."""


class Pending(Protocol[Result_co]):
    """A batch that is under way."""

    def result(self) -> Result_co:
        """Wait for it."""


def batched(items: Iterable[T], size: int) -> Iterator[list[T]]:
    """Lists of `size` items, and a shorter last one."""
    stream = iter(items)
    while batch := list(islice(stream, size)):
        yield batch


@contextmanager
def executor(
    job: Job[Batch, Result], jobs: int = 1, scheduler: str | None = None
) -> Iterator[Callable[[Iterable[Batch]], Iterator[Result]]]:
    """A function that streams batches through `job` on `jobs` cores, or on a Dask cluster.

    Local workers are forked after the job has loaded, so they share its models' memory.
    """
    if scheduler is not None:
        from hybridmt.cluster import cluster_executor

        if jobs != 1:
            raise InputError("-j is for local cores, and --scheduler for a cluster. Give one.")
        with cluster_executor(job, scheduler) as run:
            yield run
        return
    with job.open() as work:
        if jobs == 1:
            yield lambda batches: map(work, batches)
            return
        pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("fork"), _adopt, (work,))
        try:
            gc.freeze()  # A worker's collector would write to every object, and so copy its page.
            pool.submit(int).result()  # Fork now, before the caller starts any thread.
            gc.unfreeze()
            yield lambda batches: in_order(lambda b: pool.submit(_work, b), batches, 2 * jobs)
        except BrokenProcessPool as error:
            raise HybridMTError(
                "a worker process died, perhaps for lack of memory. Try a smaller -j."
            ) from error
        finally:
            pool.shutdown(cancel_futures=True)


def in_order(
    submit: Callable[[Batch], Pending[Result]], batches: Iterable[Batch], ahead: int
) -> Iterator[Result]:
    """Keep `ahead` batches under way, so that memory stays flat however many there are."""
    pending: deque[Pending[Result]] = deque()
    for batch in batches:
        pending.append(submit(batch))
        if len(pending) >= ahead:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()


_adopted: list[Callable[[Any], Any]] = []  # in a worker process, its one function


def _adopt(work: Callable[[Any], Any]) -> None:
    _adopted.append(work)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is the parent's to act on.
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(batch: Any) -> Any:
    return _adopted[0](batch)

"""Runs a job over batches, here or on several cores, with the results in the batches' order."""

import multiprocessing
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import AbstractContextManager, contextmanager
from itertools import islice
from typing import Any, Protocol, TypeVar

from hybridmt.errors import HybridMTError

T = TypeVar("T")
Batch = TypeVar("Batch")
Result = TypeVar("Result")
Batch_contra = TypeVar("Batch_contra", contravariant=True)
Result_co = TypeVar("Result_co", covariant=True)


class Job(Protocol[Batch_contra, Result_co]):
    """A small value that can be sent to another machine, and says what to load there."""

    def open(self) -> AbstractContextManager[Callable[[Batch_contra], Result_co]]:
        """Load the models and give the function to apply to each batch."""


def batched(items: Iterable[T], size: int) -> Iterator[list[T]]:
    """Lists of `size` items, and a shorter last one."""
    stream = iter(items)
    while batch := list(islice(stream, size)):
        yield batch


@contextmanager
def executor(
    job: Job[Batch, Result], jobs: int = 1
) -> Iterator[Callable[[Iterable[Batch]], Iterator[Result]]]:
    """A function that streams batches through `job` on `jobs` cores.

    Workers are forked after the job has loaded, so they share its models' memory.
    """
    with job.open() as work:
        if jobs == 1:
            yield lambda batches: map(work, batches)
            return
        pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("fork"), _adopt, (work,))
        try:
            yield lambda batches: in_order(lambda b: pool.submit(_work, b), batches, 2 * jobs)
        except BrokenProcessPool as error:
            raise HybridMTError(
                "a worker process died, perhaps for lack of memory. Try a smaller -j."
            ) from error
        finally:
            pool.shutdown(cancel_futures=True)


def in_order(
    submit: Callable[[Batch], Future[Result]], batches: Iterable[Batch], ahead: int
) -> Iterator[Result]:
    """Keep `ahead` batches under way, so that memory stays flat however many there are."""
    pending: deque[Future[Result]] = deque()
    for batch in batches:
        pending.append(submit(batch))
        if len(pending) >= ahead:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()


_adopted: list[Callable[[Any], Any]] = []  # in a worker process, its one function


def _adopt(work: Callable[[Any], Any]) -> None:
    _adopted.append(work)


def _work(batch: Any) -> Any:
    return _adopted[0](batch)

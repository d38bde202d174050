"""Maps a function over a stream in several threads."""

from collections.abc import Callable, Iterable, Iterator
from queue import SimpleQueue
from threading import Event, Lock, Semaphore, Thread
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_AHEAD = 32  # results that each thread may be ahead of the reader


def ordered_map(
    function: Callable[[Item], Result], items: Iterable[Item], threads: int
) -> Iterator[Result]:
    """Results in the items' order, each as soon as it is ready.

    Unlike an executor's `map`, it does not wait for the stream to end, so a caller at the other
    end of a pipe may wait for each answer. A failure is raised in its item's place.
    """
    slots: SimpleQueue[SimpleQueue[Result | BaseException]] = SimpleQueue()
    stream, reading, room, stopped = iter(items), Lock(), Semaphore(_AHEAD * threads), Event()

    def work() -> None:
        while room.acquire() and not stopped.is_set():
            slot: SimpleQueue[Result | BaseException] = SimpleQueue()
            try:
                with reading:
                    slots.put(slot)
                    item = next(stream)
                slot.put(function(item))
            except BaseException as error:
                slot.put(error)
                return

    for _ in range(threads):
        Thread(target=work, daemon=True).start()
    try:
        while not isinstance(result := slots.get().get(), StopIteration):
            if isinstance(result, BaseException):
                raise result
            room.release()
            yield result
    finally:
        stopped.set()
        room.release(threads)

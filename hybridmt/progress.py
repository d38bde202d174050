"""Progress of long work. It is silent unless the caller is inside `shown()`."""

import sys
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

__all__ = ["track"]

T = TypeVar("T")


class _Display:
    """Bars on standard error while tasks run, and one line for each task that ends."""

    def __init__(self) -> None:
        self.bars: Progress | None = None
        self.running: list[TaskID] = []

    def start(self, name: str) -> None:
        from rich import progress
        from rich.console import Console

        if self.bars is None:
            self.bars = progress.Progress(
                progress.TextColumn("{task.description}", markup=False),
                progress.BarColumn(),
                progress.TaskProgressColumn(),
                progress.TimeElapsedColumn(),
                console=Console(stderr=True),
                transient=True,
                redirect_stdout=False,
                disable=not sys.stderr.isatty(),
            )
            self.bars.start()
        self.running.append(self.bars.add_task(name, total=None))

    def stop(self, summary: str | None) -> None:
        assert self.bars is not None
        self.bars.remove_task(self.running.pop())
        if summary:
            self.bars.console.print(summary, markup=False, highlight=False)
        if not self.running:
            if not self.bars.disable:
                self.bars.stop()
            self.bars = None


_display: ContextVar[_Display | None] = ContextVar("progress", default=None)


@contextmanager
def shown() -> Iterator[None]:
    """Show the progress of everything inside the block on standard error."""
    token = _display.set(_Display())
    try:
        yield
    finally:
        _display.reset(token)


@contextmanager
def task(name: str) -> Iterator[None]:
    """Show a bar while the block runs. Every build step is a task already."""
    display = _display.get()
    if display is None:
        yield
        return
    started, summary = time.monotonic(), None
    display.start(name)
    try:
        yield
        summary = f"{name}: {time.monotonic() - started:.1f} s"
    finally:
        display.stop(summary)


def track(items: Collection[T]) -> Iterator[T]:
    """Yield the items, moving the bar of the innermost task."""
    display = _display.get()
    if display is None or display.bars is None:
        yield from items
        return
    bars, current, stride = display.bars, display.running[-1], max(1, len(items) // 100)
    for done, item in enumerate(items):
        if done % stride == 0:
            bars.update(current, completed=done, total=len(items))
        yield item

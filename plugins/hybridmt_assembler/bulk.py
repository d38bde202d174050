"""For work that makes a great many small objects."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_SELDOM = (200_000, 1000, 1000)


@contextmanager
def seldom_collected() -> Iterator[None]:
    """Look for garbage cycles rarely, and only among new objects."""
    usual = gc.get_threshold()
    gc.set_threshold(*_SELDOM)
    try:
        yield
    finally:
        if usual != _SELDOM:  # Otherwise the thread that came first restores it.
            gc.set_threshold(*usual)

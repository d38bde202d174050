"""Keeps Python's cycle collector out of bulk work, where it finds nothing and takes a fifth."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_RARELY = (100_000, 20, 20)


@contextmanager
def rare_collections() -> Iterator[None]:
    """Collect rarely inside the block. Of overlapping blocks, the first undoes the setting."""
    usual = gc.get_threshold()
    gc.set_threshold(*_RARELY)
    try:
        yield
    finally:
        if usual != _RARELY:
            gc.set_threshold(*usual)

"""A pair of segments as a corpus reader finds it."""

from typing import NamedTuple


class RawPair(NamedTuple):
    """`origin` is the file and line, for the cleaning report."""

    source: str
    target: str
    origin: str

"""A pair of segments as a corpus reader finds it, and tokenised."""

from typing import NamedTuple

from hybridmt.datatypes import Sentence

Pair = tuple[Sentence, Sentence]


class RawPair(NamedTuple):
    """`origin` is the file and line, for the cleaning report."""

    source: str
    target: str
    origin: str

"""What goes into the decoder for one sentence, and what comes out."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from hybridmt import Alignment, Words


class Phrase(NamedTuple):
    """A translation of `words[start:stop]` that the caller offers.

    `links` count from the start of both phrases. `reordering` has natural logs in the order of
    the decoder's `Reordering`; without any, the phrase scores as the decoder's `usual_turns`.
    """

    start: int
    stop: int
    words: Words
    features: Mapping[str, float]
    links: Alignment = ()
    reordering: Sequence[float] = ()


class Query(NamedTuple):
    """A sentence to decode.

    `views` has other keys for the words, such as a factor, by the name that a table or index knows.
    No table translates a `blocked` word, so `phrases` must. No reordering crosses the end of a word
    in `walls`. A word that has no translation of its own gets `unknown(position)`, else a copy.
    """

    words: Words
    views: Mapping[str, Words] = {}
    phrases: Sequence[Phrase] = ()
    blocked: Collection[int] = ()
    walls: Collection[int] = ()
    unknown: Callable[[int], Phrase] | None = None


class Derivation(NamedTuple):
    """A translation. Each segment is a source span's start and stop, and its target's length."""

    words: Words
    features: dict[str, float]
    score: float
    alignment: Alignment
    segments: tuple[tuple[int, int, int], ...]

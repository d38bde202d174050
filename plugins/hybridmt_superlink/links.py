"""A link from source tokens to a target token, and the features that the search weighs."""

from typing import NamedTuple

from hybridmt import Words
from hybridmt_superlink.conditions import CONDITIONS, SUPERLINKS
from hybridmt_superlink.tags import Supertag

Values = tuple[float, ...]

_OWN = {
    "forward": 0.7,  # log p(target token | source token)
    "backward": 0.25,
    "lexical_forward": 0.1,
    "lexical_backward": 0.15,
    "rare": -0.5,  # 1 / the link's count
    "links": 0.0,
    "joined": 0.3,
    "null": 0.0,
    "dropped": -1.0,  # a null token for a content word
    "attached": -0.5,
    "formed": -1.0,  # made by analogy
    "analogy": 0.5,
    "copied": -1.0,
    "hint": 0.3,
    "listed": 0.0,  # a written entry with a count
    "unseen": 0.0,  # words that the language model lacks
}
_CONTEXT = dict.fromkeys(CONDITIONS, 0.12) | dict.fromkeys(SUPERLINKS, 0.2)
_ORDER = {"swaps": 0.0, "swap": 0.6, "suggested": 1.0, "violations": -1000.0}
WEIGHTS = _OWN | _CONTEXT | _ORDER
"""The starting weight of each feature. `violations` counts broken written rules."""
FEATURES = tuple(WEIGHTS)
OWN, NO_CONTEXT, NO_ORDER = len(_OWN), (0.0,) * len(_CONTEXT), (0.0,) * len(_ORDER)
_PLACES = {name: place for place, name in enumerate(FEATURES)}
VIOLATIONS = _PLACES["violations"]


def values(**named: float) -> Values:
    """One value for each of `FEATURES`."""
    row = [0.0] * len(FEATURES)
    for name, value in named.items():
        row[_PLACES[name]] = value
    return tuple(row)


def plus(row: Values, name: str, amount: float = 1) -> Values:
    """`row` with one feature raised."""
    place = _PLACES[name]
    return (*row[:place], row[place] + amount, *row[place + 1 :])


class Link(NamedTuple):
    """One translation of `size` source tokens.

    `promise` is a rough log probability, for pruning. `labels` are what the n-gram model of links
    reads. `origin` is `written`, `listed`, `learned`, `analogy`, `hint` or `copied`.
    """

    promise: float
    values: Values
    token: str
    words: Words
    supertag: Supertag
    labels: Words
    origin: str
    size: int = 1

"""A link from source tokens to a target token, and the features that the search weighs."""

from typing import NamedTuple

from hybridmt import Words
from hybridmt_superlink.conditions import SUPERLINKS, Conditions
from hybridmt_superlink.notation import attaches
from hybridmt_superlink.tags import Supertag

Values = tuple[float, ...]


class Own(NamedTuple):
    """The features that a link has in any context."""

    links: float = 0
    joined: float = 0  # source tokens beyond the first
    null: float = 0
    attached: float = 0
    unseen: float = 0  # words that the language model lacks
    listed: float = 0  # those of them that a written entry vouches for
    forward: float = 0  # log p(target token | source token)
    backward: float = 0
    lexical_forward: float = 0
    lexical_backward: float = 0
    rare: float = 0  # 1 / the link's count
    formed: float = 0  # made by an analogy that is not regular
    analogy: float = 0  # the log probability of that form
    dropped: float = 0  # a null token for a content word
    stray: float = 0  # a word that seldom has the null token has it beside an unfamiliar one
    copied: float = 0
    name: float = 0  # a capitalised word copied
    renamed: float = 0  # a capitalised word translated beside an unknown one
    hint: float = 0


_OWN = (
    dict.fromkeys(Own._fields, 0.0)
    | {"links": 0.3, "null": -1.1, "attached": -4.0, "unseen": -1.3, "listed": 5.0}
    | {"forward": 1.3, "backward": 0.6, "lexical_forward": 0.4, "lexical_backward": 0.2}
    | {"rare": -0.4, "formed": -3.0, "analogy": 1.0, "dropped": -3.0, "stray": -5.0}
    | {"copied": -6.0, "name": -4.0, "renamed": -6.0, "hint": 0.5}
)
_CONTEXT = dict.fromkeys(Conditions._fields, 0.65) | dict.fromkeys(SUPERLINKS, 0.7)
_ORDER = {"swaps": 3.5, "swap": 1.6, "suggested": 3.0, "violations": -1000.0}
WEIGHTS: dict[str, float] = _OWN | _CONTEXT | _ORDER
"""The starting weight of each feature. `violations` counts broken written rules."""
FEATURES = tuple(WEIGHTS)
OWN, NO_CONTEXT, NO_ORDER = len(_OWN), (0.0,) * len(_CONTEXT), (0.0,) * len(_ORDER)
_PLACES = {name: place for place, name in enumerate(FEATURES)}
FORWARD, VIOLATIONS = _PLACES["forward"], _PLACES["violations"]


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

    @property
    def is_stem(self) -> bool:
        """Whether this is only offered as a compound's first part, and cannot stand alone."""
        return self.origin != "written" and attaches(self.token)

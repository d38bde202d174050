"""Rules and their labels, in the form that the store keeps them."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

SLOT = "[]"
"""A slot in a rule's input. The body refers to the slots as `[1]`, `[2]` and so on."""

ANY = "X"
"""The category of what is no phrase. As a slot's category, it takes everything."""

MAX_SLOTS = 7
_RESERVED = re.compile(r"\\|\[.|->$|@\d")
_UNSAFE = re.compile(r"[\s()\[\]*=|,]")
_LABEL = re.compile(r"([^\s()\[\]*]+)(\*?)(?:\(([^\s()]+)\))?")
_FEATURE = re.compile(r"([^=|]+)=([^=|]+(?:\|[^=|]+)*)")

Features = tuple[tuple[str, tuple[str, ...]], ...]
"""Each feature with the values that are possible. A feature left out may have any."""


class Rule(NamedTuple):
    """`input`, `body` and `labels` (the root's, then each slot's) are separated by spaces.

    `forward` and `backward` are the logs of its words' translation probabilities.
    """

    input: str
    body: str
    labels: str
    seen: int = 1
    forward: float = 0.0
    backward: float = 0.0

    @property
    def kind(self) -> str:
        """The papers' `discard`, `dictionary`, `parsing` or `mixed`."""
        slots = self.labels.count(" ")
        if not slots:
            return "dictionary" if self.body else "discard"
        return "parsing" if slots == self.input.count(" ") + 1 else "mixed"


Row = tuple[str, str, str, int, float, float]
"""A rule as a plain tuple, which is quicker to make and to store by the million."""


class Scored(NamedTuple):
    """A rule for a known input, with its features. `origin` says where it comes from.

    A `strict` rule does not apply where another would count a clash.
    """

    body: str
    labels: str
    values: dict[str, float]
    origin: str
    strict: bool = False


class Label(NamedTuple):
    """A slot that `shares` must agree with the root and the other sharing slots."""

    category: str
    features: Features = ()
    shares: bool = False

    def __str__(self) -> str:
        values = ",".join(f"{name}={'|'.join(values)}" for name, values in self.features)
        return self.category + "*" * self.shares + (f"({values})" if values else "")


@lru_cache(maxsize=1 << 14)
def parse_label(text: str) -> Label:
    """Read `NP`, `NP*` or `NP(Case=Acc|Nom,Number=Sing)`. Raises `ValueError`."""
    found = _LABEL.fullmatch(text)
    items = [_FEATURE.fullmatch(item) for item in found[3].split(",")] if found and found[3] else []
    if not found or None in items:
        raise ValueError(f"'{text}' is not a label. Write one like NP, NP* or NP(Case=Gen|Acc).")
    features = tuple((item[1], tuple(item[2].split("|"))) for item in items if item)
    return Label(found[1], features, bool(found[2]))


@lru_cache(maxsize=1 << 12)
def safe_name(name: str) -> str:
    """A treebank's category or feature value, without the characters that labels reserve."""
    return _UNSAFE.sub("_", name) or ANY


def possible(readings: Iterable[Mapping[str, str]], names: tuple[str, ...]) -> Features:
    """The values of `names` in the readings that have the first of them."""
    inflected = [reading for reading in readings if names and names[0] in reading]
    return tuple(
        (name, tuple(sorted({safe_name(v) for r in inflected for v in r[name].split(",")})))
        for name in names
        if inflected and all(name in reading for reading in inflected)
    )


def unify(first: Features, second: Features) -> Features:
    """The values that both allow; the first's where they have none in common."""
    others = dict(second)
    merged = [
        (name, tuple(v for v in values if v in others.get(name, values)) or values)
        for name, values in first
    ]
    own = dict(first)
    return (*merged, *(item for item in second if item[0] not in own))


@lru_cache(maxsize=1 << 17)
def escape(word: str) -> str:
    """A word as a rule has it: with a backslash if it could be taken for a slot or a sign."""
    return f"\\{word}" if _RESERVED.match(word) else word


def unescape(symbol: str) -> str:
    """The word that a rule's symbol stands for."""
    return symbol[1:] if symbol[0] == "\\" and len(symbol) > 1 else symbol


def parse_symbol(symbol: str) -> str | int:
    """A body's word, or its slot's index from 0."""
    return int(symbol[1]) - 1 if symbol[0] == "[" and symbol[1:] else unescape(symbol)


def parse_body(body: str) -> tuple[str | int, ...]:
    """A body's words and slots."""
    return tuple(map(parse_symbol, body.split()))


def reference(index: int) -> str:
    """How a body refers to the slot at `index`."""
    return f"[{index + 1}]"

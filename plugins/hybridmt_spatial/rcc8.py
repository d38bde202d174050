"""The Region Connection Calculus of Randell, Cui and Cohn (1992).

A relation is a set of the eight base relations, one bit each: those that may still hold.
"""

from functools import cache, reduce
from operator import or_

NAMES = ("DC", "EC", "PO", "TPP", "NTPP", "TPPi", "NTPPi", "EQ")
DC, EC, PO, TPP, NTPP, TPPi, NTPPi, EQ = BASE = tuple(1 << bit for bit in range(8))
ANY = 255
PP, PPi = TPP | NTPP, TPPi | NTPPi
_APART = DC | EC | PO

_CONVERSES = (DC, EC, PO, TPPi, NTPPi, TPP, NTPP, EQ)
# The row is the relation of a to b, the column that of b to c, the entry that of a to c.
_TABLE = (
    (ANY, _APART | PP, _APART | PP, _APART | PP, _APART | PP, DC, DC, DC),
    (_APART | PPi, _APART | TPP | TPPi | EQ, _APART | PP, EC | PO | PP, PO | PP, DC | EC, DC, EC),
    (_APART | PPi, _APART | PPi, ANY, PO | PP, PO | PP, _APART | PPi, _APART | PPi, PO),
    (DC, DC | EC, _APART | PP, PP, NTPP, _APART | TPP | TPPi | EQ, _APART | PPi, TPP),
    (DC, DC, _APART | PP, NTPP, NTPP, _APART | PP, ANY, NTPP),
    (_APART | PPi, EC | PO | PPi, PO | PPi, PO | TPP | TPPi | EQ, PO | PP, PPi, NTPPi, TPPi),
    (_APART | PPi, PO | PPi, PO | PPi, PO | PPi, PO | PP | PPi | EQ, NTPPi, NTPPi, NTPPi),
    BASE,
)


def _bits(relation: int) -> list[int]:
    return [bit for bit in range(8) if relation >> bit & 1]


@cache
def compose(first: int, second: int) -> int:
    """What may hold of a and c, when `first` holds of a and b, and `second` of b and c."""
    return reduce(or_, (_TABLE[row][column] for row in _bits(first) for column in _bits(second)), 0)


@cache
def converse(relation: int) -> int:
    """The relation with its two regions exchanged."""
    return sum(_CONVERSES[bit] for bit in _bits(relation))


def within(relation: int, allowed: int) -> bool:
    """Whether `relation` leaves nothing possible but what is `allowed`."""
    return not relation & ~allowed


def describe(relation: int) -> str:
    """Such as `TPP or NTPP`."""
    return " or ".join(NAMES[bit] for bit in _bits(relation))


def certain(relation: int) -> str:
    """The name of the one base relation that is left, or nothing."""
    return describe(relation) if relation in BASE else ""

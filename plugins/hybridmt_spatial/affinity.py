"""How much likelier, in powers of ten, two places are to be named together than apart."""

from collections.abc import Callable, Container
from enum import Enum
from math import log10

from hybridmt_spatial.ontology import Sense
from hybridmt_spatial.regions import CITY, CONTINENT, COUNTRY, DIVISION, FEATURE, Region, distance

SAME_COUNTRY = 1.5
_INSIDE = {CONTINENT: 1.0, COUNTRY: 2.6, DIVISION: 3.4, CITY: 3.4, FEATURE: 2.6}
_BORDER, _SAME_DIVISION, _NEIGHBOURING, _SAME_CONTINENT = 2.4, 2.4, 0.8, 0.3
_SAME_KIND, _QUALIFIER = 0.5, 3.0
_CLOSE = 50  # kilometres


class Link(Enum):
    """How the text joins a mention to the next."""

    NONE = 0
    QUALIFIES = 1
    """`Paris, Texas`, `Paris in Texas` or `Paris (Texas)`."""
    CONJOINS = 2
    """`Georgia and the USA`: neither is meant as a part of the other."""


class Affinity:
    """`facts` gives the regions of which something is stated together with a country."""

    def __init__(self, facts: Callable[[str], Container[str]]) -> None:
        self._facts = facts

    def between(self, ours: Sense, theirs: Sense, link: Link, scale: float) -> float:
        """For two places in the text's order. `scale` is how much closeness counts there."""
        first, second = ours.region, theirs.region
        if first.id == second.id:
            return SAME_COUNTRY if link is Link.NONE else 0.0
        inside = second.id in ours.wholes
        if inside or first.id in theirs.wholes:
            if link is Link.CONJOINS:
                return 0.0
            qualified = inside and link is Link.QUALIFIES
            return _INSIDE[(second if inside else first).kind] + _QUALIFIER * qualified
        if first.kind != second.kind:
            if may_lie_in(first, second) or may_lie_in(second, first):
                qualified = link is Link.QUALIFIES and first.kind == CITY
                return _SAME_DIVISION * scale + _QUALIFIER * qualified
            return self._closeness(ours, theirs) * scale
        value = self._closeness(ours, theirs)
        if first.kind != CITY:
            value += _SAME_KIND * (1 + (link is Link.CONJOINS))
        return value if first.kind == COUNTRY else value * scale

    def _closeness(self, ours: Sense, theirs: Sense) -> float:
        """For two regions of which neither holds the other."""
        first, second, facts = ours.region, theirs.region, self._facts
        if second.id in ours.adjacent:
            return _BORDER if first.kind == second.kind or not first.country else SAME_COUNTRY
        abroad = first.country != second.country
        if first.country and not abroad:
            together = first.admin1 and first.admin1 == second.admin1
            value = _SAME_DIVISION if together else SAME_COUNTRY
        elif second.id in facts(first.country) or first.id in facts(second.country):
            value = SAME_COUNTRY
        elif second.country in facts(first.country):
            value = _NEIGHBOURING
        else:
            value = _SAME_CONTINENT * (ours.wholes[-1] == theirs.wholes[-1])
        if (kilometres := distance(first, second)) is None:
            return value
        nearness = 3.0 - 1.6 * log10(max(kilometres, _CLOSE) / _CLOSE)
        return max(value, nearness - 0.4 * abroad)


def may_lie_in(part: Region, whole: Region) -> bool:
    """Whether a city may lie in a division whose cities are not known."""
    unmapped = whole.kind == DIVISION and not whole.admin1
    return unmapped and part.kind == CITY and part.country == whole.country

"""What is known of one region, and the distance between two."""

from math import acos, cos, radians, sin
from typing import NamedTuple

CONTINENT, COUNTRY, DIVISION, CITY, FEATURE = KINDS = (
    "Continent",
    "Country",
    "Division",
    "City",
    "Feature",
)
PLACE = "urn:hybridmt:place:"
VOCABULARY = "urn:hybridmt:spatial:"
_EARTH_RADIUS = 6371


class Region(NamedTuple):
    """`id` is a GeoNames id, an ISO 3166 code or a word; for a user's region, its whole IRI."""

    id: str
    kind: str = FEATURE
    name: str = ""
    country: str = ""
    population: int = 0
    latitude: float | None = None
    longitude: float | None = None
    capital: bool = False
    lists_all_borders: bool = False
    admin1: str = ""

    @property
    def partition(self) -> tuple[str, str] | None:
        """Two regions with the same one are DC, unless a relation between them is stated."""
        if not self.lists_all_borders:
            return None
        return self.kind, "" if self.kind in (CONTINENT, COUNTRY) else self.country


def distance(first: Region, second: Region) -> float | None:
    """Kilometres along the great circle, if both regions have a position."""
    if first.latitude is None or first.longitude is None:
        return None
    if second.latitude is None or second.longitude is None:
        return None
    one, two = radians(first.latitude), radians(second.latitude)
    turn = radians(first.longitude - second.longitude)
    cosine = sin(one) * sin(two) + cos(one) * cos(two) * cos(turn)
    return _EARTH_RADIUS * acos(max(-1.0, min(1.0, cosine)))

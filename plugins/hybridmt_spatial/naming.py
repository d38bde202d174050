"""Names regions in a language: from CLDR and ISO 3166, and from GeoNames's untagged names."""

import gettext
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress

import pycountry
from babel import Locale, UnknownLocaleError
from rapidfuzz.fuzz import ratio

from hybridmt_spatial.declension import LOCATIVE, Declension
from hybridmt_spatial.geonames import Entry, GeoNames
from hybridmt_spatial.keys import fold
from hybridmt_spatial.regions import CITY, COUNTRY, DIVISION, Region
from hybridmt_spatial.world import Rank, World

_POSTAL = ("US", "CA", "AU")
_REMARK = re.compile(r"\s*[\[(,].*")
_MIDDLING, _LARGE = 50_000, 200_000
_SIMILAR, _ALIKE, _VERY_ALIKE = 55, 62, 75
_IN_USE = 2.3  # on the Zipf scale: once in five million words


def add_divisions(world: World) -> None:
    """Add the divisions of ISO 3166-2, but for those that go by a city's or a country's name."""
    taken = {(r.country, fold(r.name)) for r in world.regions.values()}
    countries = {fold(r.name) for r in world.regions.values() if r.kind == COUNTRY}
    for division in sorted(pycountry.subdivisions, key=lambda found: found.code):
        name, country = _REMARK.sub("", division.name), division.country_code
        known = world.regions.get(division.code)
        if known or not ((country, fold(name)) in taken or fold(name) in countries):
            name = known.name if known and known.name else name
            world.describe(division.code, kind=DIVISION, name=name, country=country)
            taken.add((country, fold(name)))


class Namer:
    """Adds the names of one language. GeoNames's own names count as English."""

    def __init__(self, world: World, geonames: GeoNames, language: str) -> None:
        self._world, self._geonames, self._language = world, geonames, language
        self._vocabulary = world.vocabularies[language]
        words = world.words[language]
        self._declension = Declension(words)
        self._endings = tuple(words.get("nameEndings", ()))
        self._kept = tuple(words.get("keptEndings", ()))
        letters = re.escape("".join(words.get("alphabet", ())))
        word = f"[{letters.upper()}][{letters}]+"
        self._spelled = re.compile(f"{word}([ -]{word})*" if letters else "(?!)").fullmatch
        self._locale: Locale | None = None
        with suppress(UnknownLocaleError, ValueError):
            self._locale = Locale(language)

    def run(self) -> None:
        """Name every region that these sources know."""
        for key, name, rank in (*self._countries(), *self._divisions()):
            self._world.name(key, self._language, name, rank)
        by_size = sorted(self._world.regions.values(), key=lambda region: region.population)
        largest = {region.name.lower(): region.population for region in by_size}
        for key, region in self._world.regions.items():
            entry = self._geonames.entries.get(key) or Entry([])
            if self._language == "en":
                self._world.name(key, "en", region.name, Rank.STANDARD)
                found = self._english(region, entry, largest)
            else:
                found = self._foreign(region, entry)
            for name, rank in found:
                self._world.name(key, self._language, name, rank)

    def _countries(self) -> Iterator[tuple[str, str, Rank]]:
        translated = self._catalogue("iso3166-1")
        for key, region in self._world.regions.items():
            if region.kind == COUNTRY:
                if self._locale and (name := self._locale.territories.get(key)):
                    rank = Rank.ALIAS if self._language == "en" else Rank.STANDARD
                    yield key, _REMARK.sub("", name), rank
                country = pycountry.countries.get(alpha_2=key)
                for field in ("common_name", "name", "official_name"):
                    name = translated(getattr(country, field, ""))
                    if name and not _REMARK.search(name):
                        yield key, name, Rank.ALIAS

    def _divisions(self) -> Iterator[tuple[str, str, Rank]]:
        translated = self._catalogue("iso3166-2")
        for division in pycountry.subdivisions:
            if division.code in self._world.regions:
                if name := translated(division.name):
                    yield division.code, _REMARK.sub("", name), Rank.STANDARD
                if division.country_code in _POSTAL:
                    yield division.code, division.code[3:], Rank.ABBREVIATION

    def _catalogue(self, domain: str) -> Callable[[str], str]:
        found = gettext.translation(domain, pycountry.LOCALES_DIR, [self._language], fallback=True)
        if self._language != "en":
            found.add_fallback(_Untranslated())
        return lambda name: name and found.gettext(name)

    def _english(
        self, region: Region, entry: Entry, largest: Mapping[str, int]
    ) -> Iterator[tuple[str, Rank]]:
        """The start or end of a long name, and other spellings that English text uses.

        A spelling that is a `largest` place's own name counts only for smaller places, which
        then need context to win it: Syracuse for Siracusa.
        """
        size, large = region.population, region.population >= _LARGE
        for name in entry.alternates if " " in region.name or size >= _MIDDLING else ():
            if len(name) < 4 or not name[0].isupper() or name == region.name:
                continue
            key = name.lower()
            if region.name.startswith(f"{name} ") or (large and region.name.endswith(f" {name}")):
                yield name, Rank.GUESSED
            elif key in largest:
                if largest[key] > size and ratio(key, fold(region.name)) >= _ALIKE:
                    yield name, Rank.GUESSED
            elif large and self._vocabulary.zipf(key) >= _IN_USE:
                is_word = key in self._vocabulary.words
                if not is_word and ratio(key, fold(region.name)) >= _VERY_ALIKE:
                    yield name, Rank.GUESSED

    def _foreign(self, region: Region, entry: Entry) -> Iterator[tuple[str, Rank]]:
        zone = self._locale.time_zones.get(entry.timezone, {}) if self._locale else {}
        exemplar = fold(entry.timezone.rpartition("/")[2])
        if "city" in zone and fold(region.name) in (exemplar, f"{exemplar} city"):
            yield _REMARK.sub("", zone["city"]), Rank.STANDARD
        if self._geonames.spoken.get(region.country) == self._language:
            if region.kind != COUNTRY and (not self._endings or self._spelled(region.name)):
                yield region.name, Rank.ALIAS
        elif region.kind == CITY and (name := self._guess(region, entry)):
            yield name, Rank.GUESSED

    def _guess(self, region: Region, entry: Entry) -> str | None:
        """The likeliest name with the language's letters. A locative in use marks a place name."""
        scored = []
        for name in filter(self._spelled, entry.alternates):
            locative = self._declension.form(name, LOCATIVE)
            if locative == name:
                continue
            used = region.population >= _LARGE and self._vocabulary.zipf(locative.lower()) > 0
            typical = name.endswith(self._endings) and not region.name.endswith(name[-2:])
            similarity = ratio(fold(name), fold(region.name)) if used or typical else 0
            if similarity >= _SIMILAR and not _is_stripped(name, entry.alternates):
                scored.append((used, typical, not name.isascii(), similarity, name))
        if scored:
            return max(scored)[-1]
        kept = region.name.endswith(self._kept) and (region.capital or region.population >= _LARGE)
        return region.name if kept and self._spelled(region.name) else None


def _is_stripped(name: str, others: list[str]) -> bool:
    """GeoNames repeats each name without its accents."""
    key = fold(name)
    return name.isascii() and any(not o.isascii() and fold(o) == key for o in others)


class _Untranslated(gettext.NullTranslations):
    def gettext(self, message: str) -> str:
        return ""

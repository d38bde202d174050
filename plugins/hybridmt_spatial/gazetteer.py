"""The names to look for in source text, each with how much else it is likely to mean."""

from collections import defaultdict
from collections.abc import Iterator
from math import log10

from hybridmt_spatial.declension import Declension
from hybridmt_spatial.keys import Keys
from hybridmt_spatial.ontology import Doubt
from hybridmt_spatial.regions import CITY, CONTINENT, COUNTRY, Region
from hybridmt_spatial.vocabulary import Vocabulary
from hybridmt_spatial.world import Rank, World

_WELL_KNOWN, _FAMOUS = 100_000, 1_000_000
_COMMON_WORD = 3.7  # on the Zipf scale
# A city of a million is named about ten times in a million words: Zipf 4, or log10(1e6) - 2.
_USE_BY_SIZE = -2.0
_EXCESS_USE = 1.3


def spellings(world: World, vocabulary: Vocabulary) -> Iterator[tuple[str, str, int, int]]:
    """Rows of a key, a region that it can name, the name's `Rank` and its `Doubt`."""
    language = world.languages[0]
    keys = Keys(world.words[language].get("shortForms", ()))
    declension = Declension(world.words[language])
    found: defaultdict[str, dict[str, Rank]] = defaultdict(dict)
    capitals, other_names = set(), set(world.words[language].get("otherNames", ()))
    for region in world.regions.values():
        names = world.names[language].get(region.id) or {region.name: Rank.GUESSED}
        for name, rank in names.items():
            for key in filter(None, map(keys.of, declension.forms(name))):
                found[key][region.id] = min(rank, found[key].get(region.id, rank))
                if name.isupper() and rank < Rank.GUESSED:
                    capitals.add(key)
    for key, ranks in found.items():
        named = [(world.regions[i], rank) for i, rank in ranks.items() if rank <= Rank.GUESSED]
        doubt = min((_doubt(key, *entry, vocabulary) for entry in named), default=Doubt.WORD)
        if key in other_names and all(r.kind == CITY or not r.population for r, _ in named):
            doubt = max(doubt, Doubt.NAME)
        for region_id, rank in ranks.items():
            yield key, region_id, int(rank), int(Doubt.CAPITALS if key in capitals else doubt)


def _doubt(key: str, region: Region, rank: Rank, vocabulary: Vocabulary) -> Doubt:
    """A name that is used far more often than its place's size explains has other meanings."""
    words = key.split()
    is_word = all(word in vocabulary.words for word in words)
    common = is_word and min(map(vocabulary.zipf, words)) >= _COMMON_WORD
    if rank <= Rank.USER:
        return Doubt.NAME if common and len(words) == 1 else Doubt.NONE
    major = region.kind in (CONTINENT, COUNTRY) or (region.kind != CITY and region.population)
    if major and not (is_word and region.id.isdecimal()):  # A dump has provinces called Central.
        return Doubt.NONE
    excess = vocabulary.zipf(key) - log10(max(region.population, 5000)) - _USE_BY_SIZE
    if region.population >= _WELL_KNOWN and rank < Rank.GUESSED:
        if common and excess > _EXCESS_USE:
            return Doubt.WORD
        doubtful = excess > _EXCESS_USE or (is_word and region.population < _FAMOUS)
        return Doubt.NAME if doubtful and not region.capital else Doubt.NONE
    if region.capital and not is_word:
        return Doubt.NONE
    return Doubt.WORD if is_word or excess > _EXCESS_USE + 1 or len(key) < 4 else Doubt.NAME

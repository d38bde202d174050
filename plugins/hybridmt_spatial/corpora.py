"""The two corpora that Skadiņš (2011), section 4.6.3, makes from the ontology."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from hybridmt import InputError
from hybridmt.files import open_output
from hybridmt_spatial.declension import Declension
from hybridmt_spatial.ontology import Ontology
from hybridmt_spatial.rcc8 import DC, certain
from hybridmt_spatial.reasoner import Reasoner
from hybridmt_spatial.regions import CITY, COUNTRY, DIVISION
from hybridmt_spatial.world import Rank

FILES = ("names.tsv", "relations.tsv")
_LARGE = 100_000
Pair = tuple[str, str]


def write_corpora(ontology: Ontology, folder: Path) -> None:
    """Write the name dictionary and the relation dictionary, as parallel text."""
    if ontology.source == ontology.target:
        raise InputError("the ontology's corpora need two languages. Give a pair such as en-lt.")
    entries = dict(_entries(ontology))
    dictionaries = _names(ontology, entries), _relations(ontology, entries)
    for name, pairs in zip(FILES, dictionaries, strict=True):
        rows = dict.fromkeys([(ontology.source, ontology.target), *pairs])
        with open_output(folder / name) as file:
            file.write("".join(f"{a}\t{b}\n" for a, b in rows).encode())


def _entries(ontology: Ontology) -> Iterator[tuple[str, Pair]]:
    """The regions with a name in both languages, but for small ones that a user has not named."""
    named = "id IN (SELECT region FROM names WHERE language = ?)"
    for region in ontology.regions(named, ontology.target):
        ours, theirs = (ontology.names(region.id, x) for x in (ontology.source, ontology.target))
        if ours and theirs:
            sized = region.population >= (_LARGE if region.kind == CITY else 1)
            if sized or region.capital or theirs[0][1] <= Rank.PREFERRED:
                yield region.id, (ours[0][0], theirs[0][0])


def _names(ontology: Ontology, entries: dict[str, Pair]) -> Iterable[Pair]:
    """Each name with its translation; for a country, a division or a capital, in every case."""
    declension = Declension(ontology.words[ontology.target])
    for key, (_, target) in entries.items():
        region = ontology.region(key)
        major = region and (region.kind != CITY or region.capital)
        for place, (source, rank) in enumerate(ontology.names(key, ontology.source)):
            if rank < Rank.GUESSED:
                forms = declension.forms(target) if major and not place else (target,)
                yield from ((source, form) for form in forms)


def _relations(ontology: Ontology, entries: dict[str, Pair]) -> Iterator[Pair]:
    """`Georgia, Florida`, which training tags as `Georgia|EC.Florida , Florida|EC.Georgia`.

    A region is paired with those that hold or touch it. If its name has another translation, it is
    also paired with every town in it, since those are the factors that tell the two apart.
    """
    reasoner, meanings = Reasoner(ontology), Counter(source for source, _ in set(entries.values()))
    for key, entry in entries.items():
        related = dict.fromkeys([*ontology.facts(key), *ontology.wholes(key)[1:]])
        others = [entries[k] for k in related if k in entries and _tells(reasoner.relation(key, k))]
        if meanings[entry[0]] > 1:
            others += _towns(ontology, key)
        for other in others:
            yield f"{entry[0]}, {other[0]}", f"{entry[1]}, {other[1]}"


def _tells(relation: int) -> bool:
    return bool(certain(relation)) and relation != DC


def _towns(ontology: Ontology, key: str) -> Iterator[Pair]:
    region = ontology.region(key)
    if region and (region.kind == COUNTRY or (region.kind == DIVISION and region.admin1)):
        query = "SELECT id, name FROM regions WHERE kind = ? AND country = ? AND ? IN (admin1, '')"
        for town, name in ontology.rows(query, CITY, region.country, region.admin1):
            yield name, next((n for n, _ in ontology.names(town, ontology.target)), name)

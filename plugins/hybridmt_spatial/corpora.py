"""The two corpora that Skadiņš (2011), section 4.6.3, makes from the ontology."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from hybridmt import InputError
from hybridmt.files import write_atomically
from hybridmt_spatial.declension import Declension
from hybridmt_spatial.ontology import Ontology
from hybridmt_spatial.rcc8 import DC, certain
from hybridmt_spatial.regions import CITY, Region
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
        with write_atomically(folder / name) as temporary:
            temporary.write_bytes("".join(f"{a}\t{b}\n" for a, b in rows).encode())


def _entries(ontology: Ontology) -> Iterator[tuple[str, Pair]]:
    """The regions with a name in both languages, but for small ones that a user has not named."""
    query = "SELECT * FROM regions WHERE id IN (SELECT region FROM names WHERE language = ?)"
    for region in map(Region._make, ontology.rows(f"{query} ORDER BY id", ontology.target)):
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
    """`Georgia, Florida`, which training tags as `Georgia|EC.Florida , Florida|EC.Georgia`."""
    for key, (source, target) in entries.items():
        for other, relation in ontology.facts(key).items():
            if other in entries and certain(relation) and relation != DC:
                yield f"{source}, {entries[other][0]}", f"{target}, {entries[other][1]}"

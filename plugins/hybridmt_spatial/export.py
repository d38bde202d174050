"""Writes the built ontology as one Turtle document, which the build step can read back."""

import json
from collections import defaultdict
from collections.abc import Iterator
from urllib.parse import quote

from hybridmt import shipped
from hybridmt_spatial.ontology import Ontology
from hybridmt_spatial.rcc8 import PP, certain, converse
from hybridmt_spatial.regions import PLACE, Region
from hybridmt_spatial.world import Rank

_CREDIT = """
# Places from GeoNames (https://www.geonames.org, CC BY 4.0). Names also from the Unicode CLDR
# and from ISO 3166 as Debian's iso-codes translates it.
"""
_SPECIAL = {Rank.ABBREVIATION: "hasAbbreviation", Rank.ADJECTIVE: "hasAdjective"}


def turtle(ontology: Ontology) -> Iterator[str]:
    """The base ontology, the word lists, then each region with its facts and names."""
    yield (shipped("ontologies") / "base.ttl").read_text(encoding="utf-8")
    yield f"{_CREDIT}\n@prefix : <{PLACE}> .\n\n"
    for language, lists in ontology.words.items():
        for name, words in lists.items():
            subject = _iri(name) if ":" in name else f"sp:{name}"
            yield f"{subject} sp:words {_text(' '.join(words))}@{language} .\n"
    said = defaultdict(list)
    for first, second, relation in ontology.rows("SELECT * FROM facts"):
        if converse(relation) != PP:
            said[first].append(f"sp:{certain(relation) or 'properPartOf'} {_iri(second)}")
    for key, language, place, name, rank in ontology.rows("SELECT * FROM names"):
        said[key].append(f"sp:{_SPECIAL.get(rank, 'hasLexrep')} {_text(name)}@{language}")
        if not place and rank < Rank.GUESSED and _has_rivals(ontology, key, language):
            said[key].append(f"sp:preferredLexrep {_text(name)}@{language}")
    for region in ontology.regions():
        statements = " ;\n    ".join([*_values(region), *said[region.id]])
        yield f"\n{_iri(region.id)} {statements} .\n"


def _has_rivals(ontology: Ontology, key: str, language: str) -> bool:
    return len(ontology.names(key, language)) > 1


def _values(region: Region) -> Iterator[str]:
    yield f"a sp:{region.kind}"
    values = {
        "sp:country": region.country and _text(region.country),
        "sp:admin1Code": region.admin1 and _text(region.admin1),
        "sp:population": region.population,
        "sp:isCapital": region.capital and "true",
        "sp:listsAllBorders": region.lists_all_borders and "true",
        "wgs:lat": region.latitude is not None and f"{region.latitude:.5f}",
        "wgs:long": region.longitude is not None and f"{region.longitude:.5f}",
    }
    yield from (f"{link} {value}" for link, value in values.items() if value)


def _iri(key: str) -> str:
    if key.isascii() and key[0].isalnum() and key.replace("-", "").isalnum():
        return f":{key}"
    whole = key if ":" in key else PLACE + key
    return "<" + "".join(quote(c) if c <= " " or c in '<>"{}|^`\\' else c for c in whole) + ">"


def _text(value: str) -> str:
    """Turtle has the same escapes as JSON."""
    return json.dumps(value, ensure_ascii=False)

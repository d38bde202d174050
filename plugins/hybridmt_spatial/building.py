"""The build step: GeoNames, the shipped ontologies and the user's become one checked database."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from hybridmt import shipped
from hybridmt_spatial import naming
from hybridmt_spatial.declension import Declension
from hybridmt_spatial.gazetteer import spellings
from hybridmt_spatial.geonames import GeoNames
from hybridmt_spatial.ontology import FORMAT, SEPARATOR
from hybridmt_spatial.options import OntologyOptions
from hybridmt_spatial.rcc8 import EQ, PP, NTPPi, PPi, within
from hybridmt_spatial.rdf import Reader, Schema, read_graph
from hybridmt_spatial.regions import CITY, Region
from hybridmt_spatial.world import Rank, World

_SCHEMA = f"""
PRAGMA journal_mode = OFF;
PRAGMA user_version = {FORMAT};
CREATE TABLE regions ({", ".join(Region._fields)}, wholes, adjacent,
    PRIMARY KEY (id)) WITHOUT ROWID;
CREATE TABLE facts (first, second, relation, PRIMARY KEY (first, second)) WITHOUT ROWID;
CREATE TABLE names (region, language, place, name, rank,
    PRIMARY KEY (region, language, place)) WITHOUT ROWID;
CREATE TABLE spellings (key, region, rank, doubt, PRIMARY KEY (key, region)) WITHOUT ROWID;
CREATE TABLE vocabulary (word PRIMARY KEY) WITHOUT ROWID;
CREATE TABLE lists (language PRIMARY KEY, words);
"""


def assemble(options: OntologyOptions, languages: tuple[str, ...]) -> World:
    """The whole ontology. A later source's values replace an earlier one's; facts add up."""
    folder = shipped("ontologies")
    ours = [folder / f"{name}.ttl" for name in ("geography", *languages)]
    graphs = {path: read_graph(path) for path in ours if path.exists()}
    theirs = {path: read_graph(path) for path in options.ontologies}
    schema = Schema(read_graph(folder / "base.ttl"), list(theirs.values()))
    written = [Reader(path, graph, schema, by_user=False) for path, graph in graphs.items()]
    users = [Reader(path, graph, schema, by_user=True) for path, graph in theirs.items()]

    world = World(languages)
    geonames = GeoNames(world, options)
    geonames.add_cache()
    for reader in written:
        reader.describe(world)
    naming.add_divisions(world)
    for path in options.geonames:
        geonames.add_dump(path)
    for reader in written:
        reader.state(world)
    geonames.relate()
    geonames.place_divisions()
    for reader in users:
        reader.describe(world)
    for reader in users:
        reader.state(world)
    world.check()
    world.inherit_countries()
    for path in options.alternate_names:
        geonames.add_alternate_names(path)
    for language in languages:
        Declension(world.words[language])  # reports a faulty paradigm
        naming.Namer(world, geonames, language).run()
    _label(world)
    return world


def _label(world: World) -> None:
    """A region that GeoNames does not know goes by its first name."""
    for key in [key for key, region in world.regions.items() if not region.name]:
        for names in (world.names[language].get(key, {}) for language in world.languages):
            if names and (name := min(names, key=names.__getitem__)):
                world.describe(key, name=name if names[name] <= Rank.GUESSED else "")
                break


def write_database(world: World, path: Path) -> None:
    """Store what `Ontology` reads."""
    vocabulary = world.vocabularies[world.languages[0]]
    tables: dict[str, Sequence[tuple[Any, ...]]] = {
        "regions": list(_regions(world)),
        "facts": list(_facts(world)),
        "names": list(_names(world)),
        "spellings": list(spellings(world, vocabulary)),
        "vocabulary": [(word,) for word in vocabulary.words],
        "lists": [(language, json.dumps(words)) for language, words in world.words.items()],
    }
    with closing(sqlite3.connect(path)) as database, database:
        database.executescript(_SCHEMA)
        for table, rows in tables.items():
            if rows:
                slots = ", ".join("?" * len(rows[0]))
                database.executemany(f"INSERT INTO {table} VALUES ({slots})", sorted(rows))


def _regions(world: World) -> Iterator[tuple[Any, ...]]:
    """Each region with its `wholes` and those `adjacent`, so that a sense takes one read."""
    above = {
        key: sorted(other for other, relation in facts.items() if within(relation, PP | EQ))
        for key, facts in world.facts.items()
    }
    for key, region in world.regions.items():
        wholes = [key]
        for member in wholes:
            wholes += [other for other in above.get(member, ()) if other not in wholes]
        facts = world.facts.get(key, {}).items()
        adjacent = sorted(k for k, found in facts if k not in wholes and not within(found, PPi))
        yield *region, SEPARATOR.join(wholes), SEPARATOR.join(adjacent)


def _facts(world: World) -> Iterator[tuple[str, str, int]]:
    """A city that is merely inside a region tells nothing of it, so the region does not list it."""
    for first, facts in world.facts.items():
        for second, relation in facts.items():
            plain = world.regions[second].kind == CITY and len(world.facts[second]) == 1
            if not (plain and relation == NTPPi):
                yield first, second, relation


def _names(world: World) -> Iterator[tuple[str, str, int, str, int]]:
    for language, regions in world.names.items():
        for key, names in regions.items():
            if key in world.regions:
                for place, name in enumerate(sorted(names, key=names.__getitem__)):
                    yield key, language, place, name, int(names[name])

"""Users' ontologies, GeoNames dumps and the export. All rows are model-written."""

import socket
import zipfile

import pytest

from hybridmt import InputError, Store, shipped
from hybridmt_spatial import get_spatial_relations, rcc8
from hybridmt_spatial.atlas import Atlas
from hybridmt_spatial.geonames import GeoNames
from hybridmt_spatial.ontology import Ontology
from hybridmt_spatial.options import OntologyOptions
from hybridmt_spatial.rdf import Reader, Schema, read_graph
from hybridmt_spatial.world import World

PREFIXES = """@prefix : <urn:hybridmt:place:> . @prefix sp: <urn:hybridmt:spatial:> .
@prefix my: <urn:example:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix geo: <http://www.opengis.net/ont/geosparql#> .
"""
OWN = """
:GE sp:preferredLexrep "Sakartvelas"@lt .
my:holds owl:inverseOf geo:rcc8ntpp .
:US-GA my:holds my:farm .
my:farm a sp:City ; sp:hasLexrep "Quillet \\"Farm\\""@en, "Kviletas"@lt .
"""
XML = """<?xml version="1.0" encoding="windows-1257"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:sp="urn:hybridmt:spatial:">
  <sp:Feature rdf:about="urn:example:pond">
    <sp:TPP rdf:resource="urn:example:farm"/>
    <sp:hasLexrep xml:lang="en-GB">Quillet Pond</sp:hasLexrep>
    <sp:hasLexrep xml:lang="lt">Kvileto kūdra</sp:hasLexrep>
  </sp:Feature>
</rdf:RDF>"""
SMALL = 3_000_000


def row(key, name, kind, country, admin1, population):
    cells = [key, name, name, "", 55.0, 24.0, *kind.split("."), country, "", admin1, "", "", ""]
    return "\t".join(map(str, [*cells, population, "", 0, "Europe/Vilnius", "2020-01-01"])) + "\n"


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    (folder / "own.ttl").write_text(PREFIXES + OWN, encoding="utf-16")
    (folder / "own.owl").write_text(XML, encoding="cp1257")
    with zipfile.ZipFile(folder / "LT.zip", "w") as archive:
        archive.writestr("readme.txt", "About")
        rows = [
            row(99000001, "Upper Zorbia", "A.ADM1", "LT", "99", 10),
            row(99000002, "Zorbton", "P.PPL", "LT", "99", SMALL),
            row(99000003, "Zorbthorpe", "P.PPL", "LT", "99", 12),
            row(99000004, "Zorb", "H.STM", "LT", "99", 0),
        ]
        archive.writestr("LT.txt", "".join(rows))
    names = "1\t99000002\tlt\tZorbava\t1\t\t\t\n2\t99000002\tlt\tZorbė\t\t\t\t1\n"
    (folder / "names.txt").write_text(names, encoding="utf-8")
    return {
        "ontologies": [folder / "own.ttl", folder / "own.owl"],
        "geonames": [folder / "LT.zip"],
        "alternate_names": [folder / "names.txt"],
        "feature_codes": ["STM"],
        "min_population": SMALL,
    }


@pytest.fixture(scope="module")
def merged(sources):
    return Ontology.load(Store(), OntologyOptions(**sources), "en", "lt")


def test_own_regions_and_names_are_used_and_win(merged, sources, enricher):
    assert Atlas(merged).relation("Quillet Pond", "Florida") == "DC"
    sentence = enricher(**sources)("Quillet Pond, Georgia")
    assert sentence.tokens[0].factors["country"] == "US"
    assert [term.renderings[0] for term in sentence.terms] == ["Kvileto kūdra", "Džordžija"]
    assert merged.names("GE", "lt")[0][0] == "Sakartvelas"


def test_a_dump_adds_towns_divisions_features_and_names(merged):
    atlas = Atlas(merged)
    assert [atlas.relation("Zorbton", b) for b in ("Upper Zorbia", "Europe")] == ["NTPP"] * 2
    assert [len(atlas.senses(name)) for name in ("Zorb", "Zorbthorpe")] == [1, 0]
    assert [name for name, _ in merged.names("99000002", "lt")] == ["Zorbava", "Zorbton"]


def read(*paths):
    world, graphs = World(("en", "lt")), [read_graph(path) for path in paths]
    schema = Schema(read_graph(shipped("ontologies") / "base.ttl"), graphs)
    for path, graph in zip(paths, graphs, strict=True):
        reader = Reader(path, graph, schema, by_user=True)
        reader.describe(world)
        reader.state(world)
    world.check()
    return world


def test_the_export_reads_back(merged, sources, cli, tmp_path):
    flags = [part for path in sources["ontologies"] for part in ("--merge", path)]
    flags += ["--geonames", *sources["geonames"], "--alternate-names", *sources["alternate_names"]]
    flags += ["--feature-code", "STM", "--min-population", SMALL]
    cli("ontology", "export", *flags, "-o", tmp_path / "all.ttl")
    world = read(tmp_path / "all.ttl")
    assert len(world.regions) == merged.rows("SELECT count(*) FROM regions")[0][0]
    assert world.facts["US-GA"]["US-FL"] == rcc8.EC
    assert world.facts["urn:example:pond"] == {"urn:example:farm": rcc8.TPP}
    assert 'Quillet "Farm"' in world.names["en"]["urn:example:farm"]
    assert min(world.names["lt"]["GE"], key=world.names["lt"]["GE"].get) == "Sakartvelas"


def test_the_corpora_go_into_a_new_folder(cli, ontology, tmp_path):
    cli("ontology", "corpora", tmp_path / "new")
    assert "Georgia\tGruzija\n" in (tmp_path / "new/names.tsv").read_text(encoding="utf-8")


def test_the_query_commands(cli, ontology):
    assert cli("ontology", "relation", "Georgia", "Armenia").stdout == "EC\n"
    assert cli("ontology", "find", "Georgia").stdout.startswith("US-GA\tDivision\tUS\t")
    assert "Mordor" in cli("ontology", "relation", "Mordor", "GE", status=2).stderr
    assert "Mordor" in cli("ontology", "find", "Mordor", status=2).stderr


def test_the_function_answers_and_reports_an_inconsistent_ontology(tmp_path, ontology):
    assert get_spatial_relations("Georgia", "Tbilisi") == "NTPPi"
    path = tmp_path / "wrong.ttl"
    path.write_text(PREFIXES + ":611717 sp:NTPP :AM .")
    with pytest.raises(InputError, match=r"wrong\.ttl: the ontology is inconsistent.*Tbilisi"):
        get_spatial_relations("Georgia", "Tbilisi", [path])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("my:a sp:EC my:b .\nmy:a sp:EC ; ; my:b my:c", r"own\.ttl:5: this is not Turtle"),
        ("my:a sp:EC my:b . my:b sp:DC my:a .", "inconsistent"),
        ("my:a sp:NTPP my:a .", "inconsistent"),
        ("my:a sp:NTPP my:b . my:b sp:EC my:c . my:c sp:EC my:a .", "by way of"),
        ("my:a sp:NTTP my:b .", "Did you mean 'NTPP'"),
        ("my:a sp:EC :Gorgia .", "no place <urn:hybridmt:place:Gorgia>"),
        ('my:a sp:EC "Georgia" .', "Give a region's IRI"),
        ('my:a sp:population "many" .', "a whole number"),
        ("my:a sp:format 2 .", "Upgrade"),
    ],
)
def test_faults_in_an_ontology(tmp_path, text, message):
    (tmp_path / "own.ttl").write_text(PREFIXES + text + "\n")
    with pytest.raises(InputError, match=message):
        read(tmp_path / "own.ttl")


def test_imports_are_not_fetched(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/more.ttl"
        text = f"{PREFIXES} my:o owl:imports <{address}> . my:a sp:EC my:b ."
        (tmp_path / "own.ttl").write_text(text)
        assert len(read(tmp_path / "own.ttl").regions) == 2
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_a_faulty_dump_row_is_pointed_at(tmp_path):
    (tmp_path / "dump.txt").write_text(row(1, "A", "P.PPL", "LT", "", 1) + "2\tB\n")
    with pytest.raises(InputError, match=r"dump\.txt:2: this is no GeoNames row"):
        GeoNames(World(("en",)), OntologyOptions()).add_dump(tmp_path / "dump.txt")

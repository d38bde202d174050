"""Spotting, resolution, factors and names, on model-written sentences."""

import json
import multiprocessing

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import Translator
from hybridmt.translator import open_system
from hybridmt_spatial.declension import Declension


def factor(sentence, name):
    return {sentence.surface(t): t.factors[name] for t in sentence.tokens if name in t.factors}


@pytest.mark.parametrize(
    "text",
    [
        "Reading the file",
        "Mobile data",
        "Save As",
        "Open in Reading Mode",
        "Switch to Split view",
        "CONTACT US",
        "Send us the turkey and the china.",
        "Michael Jordan met Mr. Houston and Paris Hilton.",
        "Toyota makes cars.",
        "They sell French cheese.",
        "Yes, OK, OR NO",
    ],
)
def test_other_words_are_left_alone(enrich, text):
    sentence = enrich(text)
    assert (factor(sentence, "place"), sentence.terms) == ({}, ())


@pytest.mark.parametrize(
    ("text", "word", "country"),
    [
        ("They live in Georgia and Florida.", "Georgia", "US"),
        ("GEORGIA AND ARMENIA SIGN", "GEORGIA", "GE"),
        ("Georgia’s capital is Atlanta.", "Georgia", "US"),
        ("The United States and Georgia signed it.", "Georgia", "GE"),
        ("The governor of Georgia resigned.", "Georgia", "US"),
        ("Paris is two hours by road from Dallas.", "Paris", "US"),
        ("We flew from Dallas to Paris.", "Paris", "FR"),
        ("She grew up in Athens, Ga., and stayed.", "Athens", "US"),
        ("London, ON", "London", "CA"),
        ("The Scottish city of Perth", "Perth", "GB"),
        ("Reading, Pennsylvania", "Reading", "US"),
        ("He lives in Reading.", "Reading", "GB"),
        ("St. Petersburg faces Tampa.", "St", "US"),
        ("From Sao Paulo to Cologne", "Cologne", "DE"),
        ("Made in the U.S.A.", "U.S.A", "US"),
        ("Aid for Côte d’Ivoire", "Côte", "CI"),
    ],
)
def test_resolution(enrich, text, word, country):
    assert factor(enrich(text), "country")[word] == country


def test_the_factors_of_the_thesis(enrich, enricher):
    states = enrich("There are Lithuanians living in Georgia, Florida and other states.")
    assert factor(states, "spatial") == {"Georgia": "EC.Florida", "Florida": "EC.Georgia"}
    text = "From Latvia to Georgia at the Tbilisi airport."
    seven = {"Georgia": "NTPPi.Tbilisi", "Tbilisi": "NTPP.Georgia"}
    assert factor(enrich(text), "spatial") == seven
    assert factor(enricher(relations=8)(text), "spatial") == seven | {"Latvia": "DC.Georgia"}


@pytest.mark.parametrize(
    ("text", "first_forms"),
    [
        ("Georgia", ["Gruzija"]),
        ("We live in Georgia and South Carolina.", ["Džordžijoje", "Pietų Karolinoje"]),
        ("It comes from the United Kingdom.", ["Jungtinės Karalystės"]),
        ("We went to Paris, then to the USA.", ["Paryžių", "JAV"]),
        ("I like Lithuania's Šiauliai.", ["Lietuvos", "Šiauliai"]),
        ("Read the Boston Globe.", []),
    ],
)
def test_terms(enrich, text, first_forms):
    assert [term.renderings[0] for term in enrich(text).terms] == first_forms


def test_names_can_be_hints_or_off(enricher):
    hinted, plain = (enricher(names=mode)("We live in Georgia.") for mode in ("hint", "off"))
    assert [hint.words for hint in hinted.hints] == [("Gruzijoje",)]
    assert hinted.terms == plain.terms == plain.hints == ()


@pytest.mark.parametrize(
    ("name", "forms"),
    [
        ("Vilnius", "Vilnius,Vilniaus,Vilniui,Vilnių,Vilniumi,Vilniuje"),
        ("Atėnai", "Atėnai,Atėnų,Atėnams,Atėnus,Atėnais,Atėnuose"),
        ("Peru", "Peru"),
        (
            "Naujasis Džersis",
            "Naujasis Džersis,Naujojo Džersio,Naujajam Džersiui,Naująjį Džersį,"
            "Naujuoju Džersiu,Naujajame Džersyje",
        ),
    ],
)
def test_declension(ontology, name, forms):
    assert ",".join(Declension(ontology.words["lt"]).forms(name)) == forms


PIECES = "Georgia Florida in , . 's New York St. U.S. and ( ) Reading PA %s - Paris French 12 Ø"


@given(st.lists(st.sampled_from(PIECES.split()), max_size=12))
def test_any_text_keeps_its_tokens_and_gets_sound_terms(enrich, words):
    sentence = enrich(" ".join(words))
    assert "".join(map(sentence.surface, sentence.tokens)) == "".join(words)
    done = 0
    for start, stop, renderings in sentence.terms:
        assert done <= start < stop <= len(sentence.tokens)
        assert renderings and "place" in sentence.tokens[start].factors
        done = stop


def test_a_forked_worker_can_read_the_ontology(enrich):
    enrich("From Tbilisi")
    fork = multiprocessing.get_context("fork")
    receiver, sender = fork.Pipe(duplex=False)
    worker = fork.Process(target=lambda: sender.send(factor(enrich("From Oslo"), "country")))
    worker.start()
    sender.close()
    assert receiver.recv() == {"Oslo": "NO"}
    worker.join()


PAIRS = [
    ("we like the sea.", "mums patinka jūra."),
    ("we like the river.", "mums patinka upė."),
    ("they see the sea.", "jie mato jūrą."),
    ("they see the river.", "jie mato upę."),
    ("they see the street.", "jie mato gatvę."),
    ("they see the line.", "jie mato liniją."),
    ("we like the line.", "mums patinka linija."),
    ("Welcome to Georgia", "Sveiki atvykę į Sakartvelą"),
]


@pytest.fixture
def config(tmp_path):
    def write(parts):
        rows = "".join(f"{a}\t{b}\n" for a, b in [("en", "lt"), *PAIRS])
        (tmp_path / "train.tsv").write_text(rows, encoding="utf-8")
        head = 'source = "en"\ntarget = "lt"\n[data]\ntrain = [{ path = "train.tsv" }]\n'
        (tmp_path / "system.toml").write_text(head + parts)
        return tmp_path / "system.toml"

    return write


def test_the_name_holds_through_the_combiner_and_the_model_inflects_it(config, cli):
    path = config("[engines.smt]\n[engines.memory]\n[enrichers.spatial]")
    with Translator.load(path) as translator:
        lines = ["In Atlanta they see Georgia.", "we like Georgia.", "Welcome to Georgia"]
        seen, liked, remembered = translator.results(lines)
    assert all("Džordžij" in text for text in (seen.text, *seen.engines.values()))
    assert "jie mato Džordžiją" in seen.text
    assert liked.text.endswith(" Gruzija.")
    assert remembered.text == "Sveiki atvykę į Sakartvelą"
    tokens = json.loads(cli("enrich", "-c", path, "--json", stdin="Georgia, Florida").stdout)
    expected = {"country": "US", "place": "US-GA", "spatial": "EC.Florida"}
    assert tokens["tokens"][0]["factors"] == expected


def test_the_factored_method_learns_from_the_two_corpora(config):
    path = config(
        '[engines.smt]\ninput_factors = ["spatial"]\nmodels = []\n'
        '[enrichers.spatial]\nnames = "off"\ncorpora = true'
    )
    system = open_system(path)
    assert ("Georgia, Florida", "Džordžija, Florida") in system.data.train.texts
    assert ("Georgia", "Gruzijoje") in system.data.train.texts
    assert len(system.data.dev) == 0
    with Translator(system) as translator:
        state, country = translator.translate(["Florida sees Georgia.", "Armenia sees Georgia."])
    assert "Džordžij" in state
    assert "Gruzij" in country

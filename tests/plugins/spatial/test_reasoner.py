"""What follows from the built ontology, with owlrl as the oracle."""

from itertools import permutations

import owlrl
import pytest
from rdflib import Graph, Namespace

from hybridmt import shipped
from hybridmt_spatial import rcc8
from hybridmt_spatial.atlas import Atlas
from hybridmt_spatial.export import turtle
from hybridmt_spatial.reasoner import Reasoner
from hybridmt_spatial.regions import PLACE, VOCABULARY

SP, AT = Namespace(VOCABULARY), Namespace(PLACE)
TBILISI, ATLANTA = "611717", "4180439"


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        ("Georgia", "Armenia", "EC"),
        ("Georgia", "Florida", "EC"),
        ("Georgia", "Latvia", "DC"),
        ("Georgia", "Tbilisi", "NTPPi"),
        ("Atlanta", "USA", "NTPP"),
        ("Texas", "United States", "TPP"),
        ("Vilnius", "Europe", "NTPP"),
        ("Tbilisi", "Yerevan", "DC"),
        ("Russia", "Asia", "PO"),
        ("US", "America", "EQ"),
        ("US-GA", "GE", "DC"),
        ("Ontario", "Michigan", "EC"),
        ("Vladivostok", "Europe", ""),
        ("Minneapolis", "Saint Paul", ""),
        ("Georgia", "Mordor", ""),
    ],
)
def test_relations(ontology, a, b, expected):
    assert Atlas(ontology).relation(a, b) == expected


def test_owl_entails_what_the_reasoner_does(ontology):
    sample = [TBILISI, ATLANTA, "GE", "AM", "Asia", "US", "US-GA", "US-FL", "US-TX", "MX", "LT"]
    sample += ["NorthAmerica", "Europe"]
    blocks = {block.split()[0]: block for block in turtle(ontology) if block.startswith("\n:")}
    text = (shipped("ontologies") / "base.ttl").read_text() + f"@prefix : <{PLACE}> ."
    exported = Graph().parse(data=text + "".join(blocks[f":{key}"] for key in sample))
    graph = Graph().parse(data=text)
    for a, b in permutations(sample, 2):
        graph += exported.triples((AT[a], None, AT[b]))
        one, other = ontology.region(a), ontology.region(b)
        if one.partition and one.partition == other.partition and b not in ontology.facts(a):
            graph.add((AT[a], SP.DC, AT[b]))  # what sp:listsAllBorders stands for
    stated = len(list(graph.triples((None, SP.DC, None))))
    owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(graph)
    assert len(list(graph.triples((None, SP.DC, None)))) > stated
    reasoner = Reasoner(ontology)
    for a, b in permutations(sample, 2):
        entailed = [name for name in rcc8.NAMES if (AT[a], SP[name], AT[b]) in graph]
        assert " ".join(entailed) == rcc8.certain(reasoner.relation(a, b)), (a, b)

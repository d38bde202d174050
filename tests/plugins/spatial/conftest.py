"""The real English-Lithuanian ontology, built once."""

import pytest

from hybridmt import Store
from hybridmt.translator import open_system
from hybridmt_spatial.ontology import Ontology
from hybridmt_spatial.options import OntologyOptions


@pytest.fixture(scope="session")
def ontology():
    return Ontology.load(Store(), OntologyOptions(), "en", "lt")


@pytest.fixture(scope="session")
def enricher(tmp_path_factory):
    """`enricher(relations=8)` is a function from text to the enriched sentence."""

    def load(**options):
        path = tmp_path_factory.mktemp("spatial") / "system.toml"
        path.write_text('source = "en"\ntarget = "lt"\n[engines.command]\ncommand = ["cat"]')
        system = open_system(path, enrichers={"spatial": options})
        return lambda text: system.enrich([system.text.tokenise(text, "source")])[0]

    return load


@pytest.fixture(scope="session")
def enrich(enricher):
    return enricher()

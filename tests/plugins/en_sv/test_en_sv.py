"""The ready system's config, and its written rules on their own."""

import tomllib

import pytest

from hybridmt import Translator, shipped


def test_init_starts_from_the_ready_system(cli, tmp_path):
    (tmp_path / "pairs.tsv").write_text("open\töppna\n", encoding="utf-8")
    config = tomllib.loads(cli("init", "en-sv", "--train", tmp_path / "pairs.tsv").stdout)
    ready = tomllib.loads((shipped("configs") / "en-sv.toml").read_text(encoding="utf-8"))
    assert config["engines"] == ready["engines"]
    assert list(config["engines"]) == ["smt", "superlink", "memory"]


@pytest.fixture(scope="module")
def rules_alone(tmp_path_factory):
    path = tmp_path_factory.mktemp("en-sv") / "rules.toml"
    path.write_text(
        'source = "en"\ntarget = "sv"\n[engines.superlink]\n'
        'rules = ["package:hybridmt_en_sv/superlinks"]\n'
    )
    with Translator.load(path, strict=True) as translator:
        yield translator


@pytest.mark.parametrize(
    ("english", "swedish"),
    [
        ("She sings", "Hon sjunger"),
        ("Yesterday he had money", "I går hade han pengar"),
        ("They really loved him", "De älskade verkligen honom"),
    ],
)
def test_vocabulary_and_word_order(rules_alone, english, swedish):
    [result] = rules_alone.results([english], nbest=10)
    assert swedish in [candidate.text for candidate in result.candidates]

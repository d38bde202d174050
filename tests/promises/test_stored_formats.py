"""What users stored in format 1 opens whole. The files in format-1/ are never edited."""

import sqlite3
from contextlib import closing
from pathlib import Path

from hybridmt.combine.weights import read_weights
from hybridmt.server.surveys import Surveys
from hybridmt.translator import Translator, open_system

STORED = Path(__file__).with_name("format-1")


def test_a_config_with_its_weights_rules_overrides_and_glossary():
    system = open_system(STORED / "config.toml")
    with Translator(system) as translator:
        assert translator.engine("smt").weights["lm"] == 0.75
        assert system.combiner.part.weights["vote:smt"] == 0.25
        assert system.ranker.part.weights["assembler.score"] == 2.5
        file, without, old, window = translator.results(
            ["Datei", "ohne Datei", "alte Datei", "Fenster"]
        )
    assert file.engines == {"smt": "Zbiór", "assembler": "Dokument"}
    assert without.engines["assembler"] == "bez dokument"
    assert "stary" in old.engines["smt"]
    assert "stary" not in old.engines["assembler"]
    assert window.text == "Panel"


def test_weights_for_combine(cli, tmp_path):
    weights = read_weights(STORED / "weights.toml", ["a", "b", "c"], 0)
    assert (weights.features["consensus1"], weights.features["vote:c"]) == (0.9, 0.05)
    assert (weights.marks, weights.preferences) == ({"„": 1.5}, {"nový soubor": 0.125})
    for name, word in (("a", "dokument"), ("b", "dokument"), ("c", "soubor")):
        (tmp_path / f"{name}.txt").write_text(f"Otevřete prosím nový {word}.\n", encoding="utf-8")
    command = ["combine", *tmp_path.iterdir(), "--lang", "cs"]
    assert "dokument" in cli(*command).stdout
    assert "soubor" in cli(*command, "--weights", STORED / "weights.toml").stdout


def test_judgements(tmp_path):
    with closing(sqlite3.connect(tmp_path / "surveys.sqlite3")) as database:
        database.executescript((STORED / "surveys.sql").read_text(encoding="utf-8"))
    surveys = Surveys(tmp_path / "surveys.sqlite3")
    results = surveys.results("the-owner")
    assert (results["title"], results["names"]["second"]) == ("Old against new", "new")
    assert [(j["judge"], j["better"]) for j in results["judgements"]] == [("first judge", "second")]
    resumed = surveys.question("the-link", "first judge")
    assert (resumed["answered"], resumed["remaining"]) == (1, 1)

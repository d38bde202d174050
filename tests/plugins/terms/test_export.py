import csv
import io

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import Translator, load_enricher
from hybridmt.files import read_lines
from hybridmt_terms.command import terms
from hybridmt_terms.export import table
from hybridmt_terms.lexicon import Entry


def export(config, *arguments):
    done = CliRunner().invoke(terms, ["-c", str(config), *map(str, arguments)])
    assert done.exit_code == 0, done.exception
    return done.stdout.splitlines()


def test_the_command_prints_expressions_and_then_words(latvian, cli):
    assert cli("terms", "-c", latvian()).stdout.splitlines() == [
        "en\tlv\trule\tcount\tpercent",
        "number of errors\tkļūdu skaits\tN-of-N\t2\t67",
        "errors\tkļūdu\t\t2\t67",
    ]


def test_options_choose_the_rows(latvian):
    config = latvian()
    assert export(config, "--only", "words", "--format", "csv")[1:] == ["errors,kļūdu,,2,67"]
    assert len(export(config, "--only", "expressions", "--min-count", 1)) == 7
    assert len(export(config, "--min-percent", 70)) == 1


def test_the_enrichers_thresholds_do_not_narrow_the_export(latvian):
    assert export(latvian("min_probability = 0.9\nmin_count = 5")) == export(latvian())


def test_a_packed_file_has_the_format_of_its_name(latvian, tmp_path):
    export(latvian(), "-o", tmp_path / "terms.csv.gz")
    assert next(read_lines(tmp_path / "terms.csv.gz")) == "en,lv,rule,count,percent"


def test_a_config_without_the_enricher_still_has_a_dictionary(latvian, caplog):
    config = latvian()
    config.write_text(config.read_text().partition("[enrichers.terms]")[0])
    assert export(config)[1:] == ["errors\tkļūdu\t\t2\t67"]
    assert "target_morphology" in caplog.text


@pytest.mark.parametrize("name", ["terms.tsv", "terms.csv"])
def test_the_glossary_and_the_enricher_read_it_back(latvian, name):
    config = latvian()
    path = config.with_name(name)
    export(config, "--min-count", 1, "-o", path)
    assert not set("=+") & set(path.read_text())
    glossary = latvian(parts=f"[engines.memory]\n[enrichers.glossary]\nfiles = ['{path}']")
    with Translator.load(glossary) as translator:
        assert translator.translate(["Take a swim"]) == ["Izpeldēties"]
    with load_enricher(latvian(f"mine = false\nentries = ['{path}']"), "terms") as enricher:
        [sentence] = enricher.suggest([enricher.context.tokenise("took a swim", "source")])
    assert ("izpeldējās",) in [hint.words for hint in sentence.hints]


@given(st.lists(st.text("aū=+-@\t\r\n;,\"' ", max_size=4)), st.sampled_from("\t,"))
def test_no_cell_can_be_a_formula_whatever_the_spreadsheet_splits_at(texts, separator):
    entries = [Entry(text, text, "", "") for text in [*texts, "a @-@ a"]]
    text = table(entries, ("en", "lv"), separator)
    assert "a-a" in text
    for guess in "\t,;":
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=guess) for cell in row]
        assert all(cell[0].isalnum() for cell in cells if cell)

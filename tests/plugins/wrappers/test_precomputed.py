import gzip
import unicodedata
from dataclasses import replace

import pytest

from hybridmt import Component, Enricher, InputError, Term, hookimpl

TABLE = '[engines.precomputed]\nsource = "in"\noutput = "out"\n'
SOURCE = "Otevřít %s. Pak zavřít.\n\nNový  soubor\n"
OUTPUT = "Otvoriť %s a potom zavrieť.\n\nNový súbor\n"


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "in").write_bytes(SOURCE.encode())
    (tmp_path / "out").write_bytes(OUTPUT.encode())


@pytest.mark.parametrize(
    "content",
    [
        OUTPUT.encode(),
        OUTPUT.replace("\n", "\r\n").encode("utf-16"),
        gzip.compress(unicodedata.normalize("NFD", OUTPUT + "\n").encode("utf-8-sig")),
    ],
    ids=["clean", "Windows", "packed"],
)
def test_whole_lines_are_found_in_any_order(load, tmp_path, content):
    (tmp_path / "out").write_bytes(content)
    lines = ["Nový soubor", "Otevřít %s. Pak zavřít."]
    assert load(TABLE).translate(lines) == ["Nový súbor", "Otvoriť %s a potom zavrieť."]


def test_several_files_in_a_legacy_code_page(load, tmp_path):
    for name, text in {"in": SOURCE, "out": OUTPUT, "a": "Řádek", "b": "Riadok ľavý"}.items():
        (tmp_path / name).write_bytes(text.encode("cp1250"))
    table = (
        '[engines.precomputed]\nsource = ["in", "a"]\noutput = ["out", "b"]\nencoding = "cp1250"'
    )
    assert load(table).translate(["Řádek", "Nový soubor"]) == ["Riadok ľavý", "Nový súbor"]


def test_a_line_that_the_files_lack_is_named(load, caplog):
    assert load(TABLE).translate(["Jiný řádek"]) == ["Jiný řádek"]
    assert "no output for 1 of 1 lines, such as 'Jiný řádek'" in caplog.text


def test_files_of_unequal_length(load, tmp_path):
    (tmp_path / "out").write_text("one line\n")
    with pytest.raises(InputError, match=r"in has 3 lines, but .*out has 1"):
        load(TABLE)


def test_a_binding_term_that_the_system_wrote_is_not_doubled(load):
    class Binding(Enricher):
        def suggest(self, sentences):
            return [replace(s, terms=(Term(1, 2, ("súbor",)),)) for s in sentences]

    class Plugin:
        @hookimpl
        def hybridmt_enrichers(self):
            yield Component("binding", Binding)

    translator = load(TABLE + "[enrichers.binding]", plugins=[Plugin()])
    assert translator.translate(["Nový soubor"]) == ["Nový súbor"]

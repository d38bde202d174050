import shutil
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import EngineError, InputError
from hybridmt_wrappers.apertium import from_stream, to_stream

pytestmark = pytest.mark.skipif(not shutil.which("apertium"), reason="needs apertium")
SYMBOLS = st.text("ab ñ.,\\[]{}^$/@<>~*#+|")


@given(SYMBOLS)
def test_the_stream_format_loses_nothing(text):
    assert from_stream(to_stream(text)) == text


@pytest.mark.parametrize(
    ("pair", "mode", "lines"),
    [
        ("es-pt", "es-pt", ["El perro duerme en la casa.", "Mañana no hay trabajo", "Hablo de"]),
        ("sv-da", "swe-dan", ["Hunden sover i huset.", "Jag läser inte böcker"]),
    ],
)
def test_each_line_is_as_apertium_translates_it_alone(load, pair, mode, lines):
    command = ["apertium", "-u", mode]
    alone = [subprocess.check_output(command, input=line.encode()).decode() for line in lines]
    assert load("[engines.apertium]", pair).translate(lines) == alone != lines


def test_no_symbol_silences_or_shifts_the_pipeline(load):
    translator = load("[engines.apertium]\ntimeout = 10", "es-pt", strict=True)

    @given(SYMBOLS | st.just("\0\uffff"))
    def check(symbols):
        first, second = translator.translate([f"perro {symbols} ventana", "El perro"])
        assert ("cão" in first, "janela" in first, second) == (True, True, "O cão")

    check()


def test_a_word_does_not_contract_across_a_placeholder(load):
    assert load("[engines.apertium]", "es-pt").translate(["Hablo de %s el perro."]) == [
        "Falo de %s o cão."
    ]


def test_a_region_chooses_its_variant(load):
    assert load("[engines.apertium]", "es-pt_BR").translate(["el usuario"]) == ["o usuário"]


def test_an_unknown_pair_lists_the_installed_ones(load):
    with pytest.raises(InputError, match=r"Did you mean 'es-pt'.*swe-dan"):
        load('[engines.apertium]\npair = "es-ptt"', "es-pt")


def test_a_broken_mode_is_reported_in_its_own_words(load, tmp_path):
    (tmp_path / "x.mode").write_text("lt-proc 'no such.bin' | apertium-pretransfer\n")
    with pytest.raises(EngineError, match=r"lt-proc crashed.*no such\.bin"):
        load('[engines.apertium]\nmode = "x.mode"').translate(["slovo"])


def test_without_apertium(load, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match="Install the package `apertium`"):
        load("[engines.apertium]")

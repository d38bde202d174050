import json
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import Component, EngineError, Enricher, InputError, hookimpl
from hybridmt_wrappers import moses_format

PHRASES = [
    ("soubor", "súbor", 0.9),
    ("soubor", "spis", 0.1),
    ("e-mail", "e-pošta", 0.9),
    ("&quot;", "&apos;", 0.9),
    ("Praha", "Prahu", 0.9),
    ("7", "sedem", 0.9),
]
# Numbers its sentences and answers as moses2 does; some words make it misbehave.
STAND_IN = """
import sys, time
assert sys.argv[-6:] == "-n-best-list /dev/stdout 20 distinct -xml-input exclusive".split()
for number, line in enumerate(sys.stdin):
    word = "⟦0⟧" if "⟦0⟧" in line else line.split()[0]
    if word == "quit":
        print("Exception: bad phrase table", file=sys.stderr)
        sys.exit(0)
    if word == "hang":
        time.sleep(60)
    print(word.upper())
    if word != "skip":
        number += 9 * (word == "jump")
        print(number, "|||", word.upper(), "||| LM0= -1 ||| -1", flush=True)
"""


def table(ini, more=""):
    return f"[engines.moses]\nini = '{ini}'\n{more}\n"


@pytest.fixture
def stand_in(load, moses_model, tmp_path):
    (tmp_path / "moses2.py").write_text(STAND_IN, encoding="utf-8")
    command = json.dumps([sys.executable, "-S", str(tmp_path / "moses2.py")])
    return load(table(moses_model(), f"command = {command}\ntimeout = 1"))


@given(st.text("ab&|<>'\"[];#amplt", min_size=1))
def test_escaping_hides_what_moses_reserves_and_can_be_undone(word):
    escaped = moses_format.escape(word)
    assert not set(escaped) & set("|<>'\"[]")
    assert moses_format.unescape(escaped) == word


def test_an_entry_with_factors_and_no_alignment():
    entry = moses_format.parse_entry("3 ||| a|x &#124;|y  ||| LM0= -2 TM0= -1 -1e-05 ||| -4.5")
    assert entry == (3, ["a", "|"], {"LM0": -2, "TM0_0": -1, "TM0_1": -1e-05}, -4.5, [])
    assert moses_format.parse_entry("2 ||| ||| LM0= 0 ||| 0").words == []


def test_the_built_in_decoder(load, moses_model, tmp_path):
    (tmp_path / "case").write_text("Praha (9/10) praha (1)\n")
    translator = load(table(moses_model(PHRASES), 'truecase_model = "case"'))
    lines = ['Soubor "e-mail" | %s & 7 CD-ROM', "Praha"]
    assert translator.translate(lines) == ["Súbor 'e-pošta' | %s & 7 CD-ROM", "Prahu"]
    [result] = translator.results(["můj soubor"], nbest=5)
    assert [candidate.text for candidate in result.candidates] == ["můj súbor", "můj spis"]
    assert result.candidates[1].features["TM0"] == pytest.approx(-2.3026, abs=1e-3)
    assert (4, 10, 4, 9) in result.links


def test_factors_in_and_out(load, moses_model):
    class Lengths(Enricher):
        factors = ("length",)

        def annotate(self, sentences, side):
            return [
                s.with_tokens([t.with_factors(length=str(len(t.form))) for t in s.tokens])
                for s in sentences
            ]

    class Plugin:
        @hookimpl
        def hybridmt_enrichers(self):
            yield Component("lengths", Lengths)

    ini = moses_model([("soubor|6", "súbor|N", 0.5), ("soubor|1", "spis|N", 0.9)], 2, 2)
    tables = table(ini, 'factors = ["form", "length"]\nlowercase = true') + "[enrichers.lengths]"
    assert load(tables, plugins=[Plugin()]).translate(["jiný Soubor %s"]) == ["jiný súbor %s"]
    with pytest.raises(InputError, match="has 2 input factors, but `factors` names 1"):
        load(table(ini))
    with pytest.raises(InputError, match=r"unknown factor 'lenght'\. Did you mean 'length'"):
        load(tables.replace('"length"', '"lenght"'), plugins=[Plugin()])


def test_a_broken_model_is_reported_in_the_decoders_words(load, moses_model):
    ini = moses_model()
    (ini.parent / "phrase-table").unlink()
    with pytest.raises(EngineError, match=r"It said: .*phrase-table"):
        load(table(ini)).translate(["soubor"])


def test_a_sentence_without_a_list_shifts_no_other(stand_in):
    assert stand_in.translate(["ano", "skip", "ne"]) == ["ANO", "skip", "NE"]


@pytest.mark.parametrize(
    ("word", "message"),
    [("quit", "ended before.*bad phrase table"), ("hang", "no answer"), ("jump", "out of step")],
)
def test_a_failure_is_an_error_and_the_decoder_is_restarted(stand_in, word, message):
    assert stand_in.translate(["ano"]) == ["ANO"]
    with pytest.raises(EngineError, match=message):
        stand_in.translate(["ano", word, "ne"])
    assert stand_in.translate(["ne", "ano"]) == ["NE", "ANO"]

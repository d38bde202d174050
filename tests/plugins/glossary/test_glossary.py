import json

import pytest

from hybridmt import Component, Engine, Hypothesis, InputError, Translator, hookimpl

TBX_2 = """<martif><text><body><termEntry>
<langSet xml:lang="cs-CZ"><tig><term>soubor</term></tig><tig><term>fajl</term></tig></langSet>
<langSet xml:lang="de"><tig><term>Datei</term></tig></langSet>
<langSet xml:lang="sk"><tig><term>zlé</term>
<termNote type="administrativeStatus">deprecatedTerm-admn-sts</termNote></tig>
<ntig><termGrp><term>spis</term></termGrp></ntig></langSet>
</termEntry></body></text></martif>"""
TBX_3 = """<tbx xmlns="urn:iso:std:iso:30042:ed-2"><conceptEntry>
<langSec xml:lang="slk"><termSec><term>horšie</term></termSec><termSec><term>spis</term>
<termNote type="administrativeStatus">preferredTerm-admn-sts</termNote></termSec></langSec>
<langSec xml:lang="cs"><termSec><term>soubor</term></termSec></langSec></conceptEntry></tbx>"""


class Garbler(Engine):
    """Writes `x` for every word, so that only what is bound can be read."""

    def translate(self, sentences, nbest=1, explain=False):
        return [
            [Hypothesis(tuple(t.form if t.protected else "x" for t in s.tokens))] for s in sentences
        ]


class Forgetter(Engine):
    def translate(self, sentences, nbest=1, explain=False):
        return [[Hypothesis(("y",))] for _ in sentences]


class Plugin:
    @hookimpl
    def hybridmt_engines(self):
        return [Component("garbler", Garbler), Component("forgetter", Forgetter)]


@pytest.fixture
def translate(tmp_path):
    def run(text, files=None, keep="", options=""):
        for name, content in {**(files or {}), "keep": keep}.items():
            (tmp_path / name).write_text(content, encoding="utf-8")
        (tmp_path / "c.toml").write_text(
            'source = "cs"\ntarget = "sk"\n[engines.garbler]\n[enrichers.glossary]\n'
            f'files = {json.dumps(list(files or ()))}\ndo_not_translate = ["keep"]\n{options}'
        )
        with Translator.load(tmp_path / "c.toml", plugins=[Plugin()]) as translator:
            return translator.translate([text])[0]

    return run


@pytest.mark.parametrize(
    "files",
    [
        {"a.tsv": "soubor\tspis\nnový\t\n"},
        {"a.csv": "sk;cs\nspis;soubor"},
        {"a.tbx": TBX_2},
        {"a.tbx": TBX_3},
    ],
)
def test_every_format(translate, files):
    assert translate("nový soubor", files) == "x spis"


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("Soubor je tu", "Spis x x"),
        ("SOUBOR", "SPIS"),
        ("soubory a podsoubor", "x x x"),
        ("nový soubor dat", "x dátová sada"),
        ("soubor  dat a soubor", "dátová sada x spis"),
        ("viz e-mail", "x pošta"),
        ("viz Word a word", "x Word x x"),
        ("npm je tu. ", "npm x x x "),
        ("viz C++ a Foo, s.r.o. dnes", "x C++ x Foo, s.r.o. x"),
        ("viz my_tool Pro", "x my_tool Pro"),
        ("viz https://a.cz/soubor", "x https://a.cz/soubor"),
    ],
)
def test_matching_and_case(translate, source, expected):
    files = {"a.tsv": "cs\tsk\nsoubor\tspis\nsoubor dat\tdátová sada\ne-mail\tpošta\n"}
    keep = "# names\nWord\nnpm\nC++\nFoo, s.r.o.\nmy_tool Pro\n"
    assert translate(source, files, keep) == expected


def test_a_later_file_wins_and_lemmas_match_on_request(translate):
    files = {"a.tsv": "cs\tsk\nsoubor\tzlé\n", "b.tsv": "cs\tsk\nsoubor\tspis\nsoubory\tspisy\n"}
    result = translate("soubor soubory souborem", files, options='match = "lemma"')
    assert result == "spis spisy spis"


def test_faults_are_reported(translate, caplog):
    with pytest.raises(InputError, match=r"a\.tsv:2: expected 2 columns"):
        translate("a", {"a.tsv": "a\tb\nc\n"})
    translate("a", {"a.tbx": "<martif/>"})
    assert "has no cs-sk terms" in caplog.text


def test_terms_hold_through_every_engine_and_the_combiner(toy_config, tmp_path):
    engines = "[engines.memory]\n[engines.garbler]\n[engines.forgetter]"
    config = toy_config(f"[tuning]\nrounds = 0\n{engines}")
    (tmp_path / "a.tsv").write_text("cs\tsk\nsoubor\tzzz\nsoubor\tzoznam\n", encoding="utf-8")
    enrichers = {"glossary": {"files": [tmp_path / "a.tsv"]}}
    with Translator.load(config, plugins=[Plugin()], enrichers=enrichers) as translator:
        (result,) = translator.results(["Nelze otevřít nový soubor."], nbest=5)
    texts = [*result.engines.values(), *(candidate.text for candidate in result.candidates)]
    assert len(result.engines) == 3
    assert all(text.lower().count("zoznam") == 1 and "súbor" not in text for text in texts)


def test_a_glossary_does_not_retune_the_system(toy_config, tmp_path, model_home):
    config = toy_config("[tuning]\nrounds = 1\n[engines.memory]")
    Translator.load(config).close()
    built = sorted((model_home / "steps").iterdir())
    (tmp_path / "keep").write_text("soubor\n")
    enrichers = {"glossary": {"do_not_translate": [tmp_path / "keep"]}}
    with Translator.load(config, enrichers=enrichers) as translator:
        assert translator.translate(["Otevřít nový soubor"]) == ["Otvoriť nový soubor"]
    assert sorted((model_home / "steps").iterdir()) == built

"""The engine on the toy corpus."""

import os
import shutil
import subprocess

import pytest

from hybridmt import Component, Engine, Enricher, Hint, Hypothesis, InputError, Translator, hookimpl
from hybridmt.lm.estimate import write_arpa

UNTUNED = "[tuning]\nrounds = 0\n"
MORPHOLOGY = "[enrichers.morphology]\n"


class Shouter(Engine):
    def translate(self, sentences, nbest=1, explain=False):
        return [[Hypothesis(tuple(word.upper() for word in s.words))] for s in sentences]


class Hinter(Enricher):
    def suggest(self, sentences):
        hint = Hint(1, 2, ("okienko",), 0.0, "test")
        return [type(s)(s.text, s.tokens, s.terms, (hint,)) for s in sentences]


class Plugin:
    @hookimpl
    def hybridmt_engines(self):
        yield Component("shouter", Shouter)

    @hookimpl
    def hybridmt_enrichers(self):
        yield Component("hinter", Hinter)


@pytest.fixture
def load(toy_config):
    def loaded(options="", more=UNTUNED):
        config = toy_config(f"[engines.smt]\n{options}\n{more}")
        return Translator.load(config, engines=["smt"], plugins=[Plugin()], strict=True)

    return loaded


def test_the_tuned_engine_translates_unseen_sentences(load, toy_corpus):
    sources, references = zip(*toy_corpus.unseen, strict=True)
    assert load(more="").translate(sources) == list(references)


@pytest.mark.parametrize(
    ("options", "feature"),
    [
        ("models = []\nbackoff = []\nnetwork = false\nneighbours = 0", "lm"),
        ('output_factors = ["tag", "suffix"]', "lm_factor_tag"),
        ('input_factors = ["suffix"]\nbackoff = ["lower", "stem"]', "forward_factored"),
        ('source = "split"', "lm"),
        ('source = "stem"', "lm"),
    ],
)
def test_each_system_of_the_thesis(load, options, feature):
    translator = load(options, UNTUNED + MORPHOLOGY)
    (result,) = translator.results(["Nelze zavřít prázdný sloupec Xyzzy 12."])
    assert result.text == "Nedá sa zavrieť prázdny stĺpec Xyzzy 12."
    assert feature in result.candidates[0].features


def test_lists_are_distinct_scored_aligned_and_the_same_in_threads(load, toy_corpus):
    sentences = [load().engine("smt").context.tokenise(s, "source") for s, _ in toy_corpus.unseen]
    engine = load().engine("smt")
    lists = engine.translate(sentences, 10, explain=True)
    assert lists == load("threads = 1").engine("smt").translate(sentences, 10, explain=True)
    assert lists[3:4] == engine.translate(sentences[3:4], 10, explain=True)
    for sentence, found in zip(sentences, lists, strict=True):
        assert len({h.words for h in found}) == len(found) > 1
        assert {i for i, _ in found[0].alignment} == set(range(len(sentence.tokens)))
        assert " ".join(t for _, t in found[0].trace["phrases"]) == " ".join(found[0].words)
        for h in found:
            total = sum(engine.weights[name] * value for name, value in h.features.items())
            assert h.score == pytest.approx(total, abs=0.01)


def test_a_hint_translates_an_unknown_word(load):
    translator = load(more=UNTUNED + "[enrichers.hinter]")
    assert translator.translate(["Zavřít okénko"]) == ["Zavrieť okienko"]


def test_users_tables_add_words_and_overrides_win(load, tmp_path):
    (tmp_path / "table").write_text("okno ||| okno&apos;sk ||| 0.9 0.8 ||| 0-0\n", "utf-8")
    (tmp_path / "words.csv").write_text("sk,cs\ntlačidlo,Tlačítko\n", "utf-8")
    (tmp_path / "mine.tsv").write_text("nový soubor\tčerstvý Dokument\n", "utf-8")
    translator = load(
        f"tables.old = '{tmp_path}/table'\ndictionaries.ui = '{tmp_path}/words.csv'\n"
        f"overrides = '{tmp_path}/mine.tsv'"
    )
    assert translator.translate(["Zavřít okno", "Najít tlačítko", "Uložit nový soubor"]) == [
        "Zavrieť okno'sk",
        "Nájsť tlačidlo",
        "Uložiť čerstvý Dokument",
    ]


def test_extra_language_models_have_their_own_weights(load, tmp_path):
    (tmp_path / "news.txt").write_text("Otvoriť nový súbor.\n", "utf-8")
    write_arpa([["otvoriť", "súbor"]], 2, tmp_path / "web.arpa")
    models = (
        f"extra_models.news.text = '{tmp_path}/news.txt'\n"
        f"extra_models.web.arpa = '{tmp_path}/web.arpa'\n"
        f"extra_models.tags = {{ text = '{tmp_path}/news.txt', factor = 'tag', order = 7 }}"
    )
    (result,) = load(models, UNTUNED + MORPHOLOGY).results(["Otevřít prázdný řádek"])
    assert result.text == "Otvoriť prázdny riadok"
    assert all(result.candidates[0].features[f"lm_extra_{n}"] < 0 for n in ("news", "web", "tags"))


@pytest.mark.parametrize(
    ("option", "feature"),
    [("sentence_engines", "from_shouter_words"), ("corpus_engines", "corpus_shouter_rare_pair")],
)
def test_another_engine_supplies_phrases(load, option, feature):
    more = f"{UNTUNED}[engines.shouter]"
    for weight, text in ((-300, "zavrieť súbor"), (30000, "ZAVŘÍT SOUBOR")):
        translator = load(f'{option} = ["shouter"]\nweights.{feature} = {weight}', more)
        assert translator.translate(["zavřít soubor"]) == [text]


@pytest.mark.parametrize(
    ("options", "more", "message"),
    [
        ('output_factors = ["tag"]', "", r"Add `\[enrichers.morphology\]`"),
        ('input_factors = ["lema"]', MORPHOLOGY, "Did you mean 'lemma'"),
        ('models = ["class", "class"]', "", "twice"),
        ("extra_models.x = {}", "", "either `arpa` or `text`"),
        ('sentence_engines = ["smt"]', "", "needs itself"),
    ],
)
def test_bad_options_say_what_to_do(load, options, more, message):
    with pytest.raises(InputError, match=message):
        load(options, more)


def test_an_exported_model_translates(cli, toy_config, tmp_path):
    config = toy_config(f'[engines.smt]\noutput_factors = ["suffix"]\n{UNTUNED}{MORPHOLOGY}')
    cli("export", "-c", config, "-o", tmp_path / "model")
    line, expected = "nelze smazat další řádek .\n", "nedá sa odstrániť ďalší riadok . \n"
    assert cli("decode", "-f", tmp_path / "model/moses.ini", stdin=line).stdout == expected
    assert "exists" in cli("export", "-c", config, "-o", tmp_path / "model", status=2).stderr
    assert os.listdir(tmp_path) == ["model"]  # noqa: PTH208
    if moses := shutil.which("moses"):
        command = [moses, "-f", "moses.ini"]
        done = subprocess.run(
            command, input=line.encode(), cwd=tmp_path / "model", capture_output=True, check=True
        )
        assert done.stdout.decode() == expected


@pytest.mark.parametrize(("pair", "name"), [("en-lv", "smt"), ("en-lt", "smt"), ("lt-en", "split")])
def test_a_ready_pair_builds_from_a_users_corpus(cli, toy_corpus, tmp_path, pair, name):
    config = tmp_path / "own.toml"
    cli("init", pair, "--train", toy_corpus.source, toy_corpus.target, "-o", config)
    config.write_text(config.read_text("utf-8") + UNTUNED, "utf-8")
    with Translator.load(config, engines=[name]) as translator:
        assert translator.translate(["Zavřít prázdný sloupec"]) == ["Zavrieť prázdny stĺpec"]

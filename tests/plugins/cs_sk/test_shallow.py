"""The ready system's shallow engine and cognates, with the real morphology and word lists."""

import json
import tomllib

import pytest
import tomlkit

from hybridmt import Translator, shipped
from hybridmt.translator import open_system

READY = tomllib.loads((shipped("configs") / "cs-sk.toml").read_text(encoding="utf-8"))


def table(**options):
    engine = {"shallow": READY["engines"]["shallow"] | options}
    return tomlkit.dumps(
        {"tuning": {"rounds": 0}, "engines": engine, "enrichers": {"cognates": {}}}
    )


@pytest.fixture(scope="module")
def translator(toy_config):
    with Translator.load(toy_config(table()), strict=True) as loaded:
        yield loaded


# Model-written; the toy corpus has hardly any of these words.
@pytest.mark.parametrize(
    ("czech", "slovak"),
    [
        ("Ředitel řekl, že přijde v květnu.", "Riaditeľ povedal, že príde v máji."),
        ("Na jarní louce", "Na jarnej lúke"),
        ("Ta chytrá holka", "To inteligentné dievča"),
        ("Dívka zapomněla.", "Dievča zabudlo."),
        ("U nové silnice", "Pri novej ceste"),
        ("Mluvil se sousedem ve městě.", "Hovoril so susedom v meste."),
        ("Byli v Itálii a ve Francii.", "Boli v Taliansku a vo Francúzsku."),
        ("Chtěl bych, i když to není levné.", "Chcel by som, aj keď to nie je lacné."),
        ("Dopis pro babičku", "List pre starú mamu"),
        ("Dobré ráno.", "Dobré ráno."),
        ("Jak se jmenujete?", "Ako sa voláte?"),
        ("Můžu si vzít tvoje mléko?", "Môžem si vziať tvoje mlieko?"),
        ("Moje sestra je nemocná.", "Moja sestra je chorá."),
        ("Zítra pojedeme na dovolenou.", "Zajtra pôjdeme na dovolenku."),
    ],
)
def test_general_text(translator, czech, slovak):
    assert translator.translate([czech]) == [slovak]


def test_sentences_like_the_corpus(translator, toy_corpus):
    sources, targets = zip(*toy_corpus.unseen, strict=True)
    right = sum(map(str.__eq__, translator.translate(sources), targets))
    assert right >= 0.7 * len(targets)


def test_a_learned_lemma_gives_forms_that_the_corpus_lacks(translator):
    assert translator.translate(["v prázdných sloupcích"]) == ["v prázdnych stĺpcoch"]


def test_multiword_entries_inflect_in_both_directions(toy_config, tmp_path):
    (tmp_path / "own.txt").write_text("zahradní jahoda|čerešňa\nborůvka|lesný plod\n", "utf-8")
    config = toy_config(table(user_dictionaries=[str(tmp_path / "own.txt")]))
    with Translator.load(config, strict=True) as translator:
        found = translator.translate(["bez zahradních jahod", "s dobrou borůvkou"])
    assert found == ["bez čerešní", "s dobrým lesným plodom"]


@pytest.mark.parametrize(("links", "offered"), [(1, False), (2, True)])
def test_a_written_entry_outweighs_a_single_link(toy_corpus, tmp_path, links, offered):
    for path, word in zip(toy_corpus[:2], ("včera", "podaná"), strict=True):
        lines = path.read_text(encoding="utf-8").splitlines()[:60]
        lines += [f"{word} {line}" for line in lines[:links]]
        (tmp_path / path.name).write_text("\n".join(lines), encoding="utf-8")
    files = "[{ source = 'toy.cs', target = 'toy.sk' }]"
    config = tmp_path / "new.toml"
    data = f"source = 'cs'\ntarget = 'sk'\n[data]\ntrain = {files}"
    config.write_text(f"{data}\n{table(learn=['forms'])}", "utf-8")
    system = open_system(config)
    [found] = system.engine("shallow").part.translate(system.prepare(["včera"]), 10)
    assert (("podaná",) in [hypothesis.words for hypothesis in found]) == offered


def test_results_do_not_depend_on_the_batch_or_on_what_is_cached(
    translator, toy_config, monkeypatch
):
    lines = ["Mluvil se sousedem ve městě.", "Ve městě je nová silnice.", "Sousedé mluvili."]
    for module in ("analysis", "candidates", "engine", "lexical", "synthesis", "transfer", "units"):
        monkeypatch.setattr(f"hybridmt_shallow.{module}.CACHE_SIZE", 1)
    with Translator.load(toy_config(table()), strict=True) as forgetful:
        singly = [forgetful.translate([line])[0] for line in reversed(lines)]
    assert singly[::-1] == translator.translate(lines)


def test_cognates_are_hints_for_words_that_the_corpus_lacks(toy_config):
    [sentence] = open_system(toy_config(table())).prepare(["otevřít řádný 5"])
    assert {hint.start for hint in sentence.hints} == {1}
    assert (sentence.hints[0].words, sentence.hints[0].origin) == (("riadny",), "cognates")


@pytest.mark.parametrize("model", ["target", "bilingual"])
def test_word_pairs_choose_the_lemma_that_the_corpus_relates(toy_config, tmp_path, model):
    (tmp_path / "own.txt").write_text(
        "nový|nový\nseznam|register|||1.1\nseznam|zoznam|||1\n", "utf-8"
    )
    options = {"user_dictionaries": [str(tmp_path / "own.txt")], "learn": [], "language_models": []}
    found = []
    for choice in ("off", model):
        with Translator.load(
            toy_config(table(**options, word_pairs=choice)), strict=True
        ) as system:
            found += system.translate(["novým seznamem"])
    assert found == ["novým registrom", "novým zoznamom"]


def test_building_and_loading_give_one_fingerprint(toy_corpus, tmp_path):
    for path in toy_corpus[:2]:
        (tmp_path / path.name).write_bytes(b"".join(path.read_bytes().splitlines(True)[:60]))
    data = "[data]\ntrain = [{ source = 'toy.cs', target = 'toy.sk' }]"
    (tmp_path / "new.toml").write_text(f"source = 'cs'\ntarget = 'sk'\n{data}\n{table()}", "utf-8")
    built, loaded = (open_system(tmp_path / "new.toml").engine("shallow") for _ in range(2))
    assert built.fingerprint == loaded.fingerprint


def test_json_shows_readings_and_rules(cli, toy_config):
    done = cli("translate", "-c", toy_config(table()), "--json", stdin="u nové silnice\n")
    trace = json.loads(done.stdout)["sentences"][0]["engines"]["shallow"]["trace"]
    assert trace["words"][2]["readings"] == ["silnice NOUN Case=Gen Gender=Fem Number=Sing"]
    assert trace["phrases"][0]["transfer"] == ["u-becomes-pri", "attribute-agrees"]
    assert not done.stderr

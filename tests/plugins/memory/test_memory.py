import pytest

from hybridmt import Sentence, Translator


@pytest.fixture(scope="module")
def memory(toy_config):
    with Translator.load(toy_config("[engines.memory]")) as translator:
        yield translator


def test_every_pair_comes_back_exactly_even_if_it_was_held_out_for_tuning(memory, toy_corpus):
    sources, targets = (path.read_text().splitlines() for path in toy_corpus[:2])
    results = memory.results(sources, explain=True)
    assert [result.text for result in results] == targets
    assert {r.sentences[0]["engines"]["memory"]["trace"]["similarity"] for r in results} == {1.0}


def test_a_match_takes_the_new_case_and_placeholder(memory):
    lines = ["OTEVŘÍT SOUBOR", "Chcete nyní otevřít nový soubor {name}?"]
    assert memory.translate(lines) == ["OTVORIŤ SÚBOR", "Chcete teraz otvoriť nový súbor {name}?"]


def test_fuzzy_matches_are_repaired(memory, toy_corpus):
    sources, targets = zip(*toy_corpus.unseen, strict=True)
    assert memory.translate(sources) == list(targets)
    assert memory.translate(["Nelze uložit prázdný Xyz."]) == ["Nedá sa uložiť prázdny Xyz."]


def test_without_repair_a_fuzzy_match_is_given_as_it_stands(toy_config):
    with Translator.load(toy_config("[engines.memory]\nrepair = false")) as translator:
        assert translator.translate(["Smazat sloupec hned"]) == ["Odstrániť stĺpec"]


def test_text_with_no_match_stays_as_it_is(memory):
    [result] = memory.results(["Zcela jiná věta."])
    assert (result.text, result.engines) == ("Zcela jiná věta.", {})


def test_rival_translations_are_all_offered_and_none_is_approved(tmp_path):
    (tmp_path / "tm.tsv").write_text("Smazat\tZmazať\nSmazat\tOdstrániť\nZavřít\tZavrieť\n")
    config = tmp_path / "c.toml"
    config.write_text('source="cs"\ntarget="sk"\ndata.train=[{path="tm.tsv"}]\n[engines.memory]')
    with Translator.load(config) as translator:
        sentences = [Sentence.from_words([word]) for word in ("smazat", "zavřít")]
        lists = translator.engine("memory").translate(sentences, nbest=5)
    assert [[(*h.words, h.approved) for h in found] for found in lists] == [
        [("zmazať", False), ("odstrániť", False)],
        [("zavrieť", True)],
    ]

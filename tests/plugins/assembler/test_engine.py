"""The engine on a corpus, with language models and tuned weights."""

import json
from dataclasses import replace

import pytest

from hybridmt import Hint, Sentence, Translator
from hybridmt_assembler.chart import Chart


@pytest.fixture(scope="module")
def config(toy_config):
    return toy_config("[tuning]\nrounds = 1\n[engines.assembler]")


@pytest.fixture(scope="module")
def translator(config):
    with Translator.load(config, strict=True) as loaded:
        yield loaded


def test_unseen_sentences_are_translated_without_a_parser(translator, toy_corpus):
    sources, references = zip(*toy_corpus.unseen, strict=True)
    assert translator.translate(sources) == list(references)


def test_most_pairs_yield_several_rules(translator):
    summary = translator.engine("assembler").summary()
    assert summary["split"] > 0.8 * summary["pairs"] > 0


def test_unknown_words_numbers_and_odd_signs_pass_through(translator):
    [[best]] = translator.engine("assembler").translate(
        [Sentence.from_words(["uložit", "42", "Qux", "[]", "[1]", "\\", "⟦1⟧"])]
    )
    assert sorted(best.words) == sorted(["uložiť", "42", "Qux", "[]", "[1]", "\\", "⟦1⟧"])


def test_the_list_is_distinct_and_scored_by_the_weights(translator):
    engine, sentence = translator.engine("assembler"), "nelze smazat další frob sloupec ."
    hints = tuple(Hint(3, 4, (word,), -1.0, "test") for word in ("nový", "prázdny", "riadok"))
    [found] = engine.translate([replace(Sentence.from_words(sentence.split()), hints=hints)], 10)
    assert len({hypothesis.words for hypothesis in found}) == len(found) > 1
    scores = [sum(engine.weights[k] * v for k, v in h.features.items()) for h in found]
    assert [h.score for h in found] == pytest.approx(scores)
    assert scores == pytest.approx(sorted(scores, reverse=True), abs=1e-3)


def test_a_hint_translates_an_unknown_word(translator):
    sentence = Sentence.from_words(["otevřít", "spis"])
    hinted = replace(sentence, hints=(Hint(1, 2, ("súbor",), -0.1, "test"),))
    [[best]] = translator.engine("assembler").translate([hinted])
    assert (best.words, best.alignment) == (("otvoriť", "súbor"), ((0, 0), (1, 1)))


def test_the_work_grows_linearly_past_the_span_limit(translator):
    rulebook, words = translator.engine("assembler")._rulebook, ["nelze", "najít", "nový", "řádek"]
    charts = (Chart(Sentence.from_words(words * times), rulebook) for times in (5, 10, 15))
    small, medium, large = (sum(len(places) for _, places in chart.matches) for chart in charts)
    assert large - medium == medium - small > 0


def test_json_shows_the_derivation_whatever_the_jobs(config, translator, cli):
    text = "Nelze otevřít nový soubor.\nSmazat další frob\n" * 40
    one, two = (cli("translate", "-c", config, "--json", "-j", j, stdin=text).stdout for j in "12")
    assert one == two
    trace = json.loads(one.splitlines()[0])["sentences"][0]["engines"]["assembler"]["trace"]
    pieces = [step["translation"] for step in trace["derivation"]]
    assert " ".join(pieces) == "nedá sa otvoriť nový súbor ."

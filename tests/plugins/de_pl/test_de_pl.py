"""The ready system's assembler on a tiny model-written corpus, with the real morfeusz."""

import itertools
import re

import pytest

from hybridmt import Translator
from hybridmt_assembler.notation import format_rule

# German; nominative, accusative, genitive and instrumental; the ending of an agreeing adjective
NOUNS = [
    ("Datei", "plik plik pliku plikiem", "y y ego ym"),
    ("Farbe", "barwa barwę barwy barwą", "a ą ej ą"),
    ("Ebene", "warstwa warstwę warstwy warstwą", "a ą ej ą"),
    ("Seite", "strona stronę strony stroną", "a ą ej ą"),
    ("Spalte", "kolumna kolumnę kolumny kolumną", "a ą ej ą"),
]
ADJECTIVES = [("neue", "now"), ("leere", "pust"), ("alte", "star")]
FRAMES = [("{}", "{}", 0), ("öffne {}", "otwórz {}", 1), ("ohne {}", "bez {}", 2)]
FRAMES += [("mit {}", "z {}", 3), ("Größe der {}", "rozmiar {}", 2)]
DICTIONARY = "Lampe\tlampa\nSchraube\tśruba\nrot\tczerwony\nguten Tag\tdzień dobry\n"


def pairs():
    for (german, polish, case), (noun, forms, endings) in itertools.product(FRAMES, NOUNS):
        form, ending = forms.split()[case], endings.split()[case]
        yield german.format(noun), polish.format(form)
        for adjective, stem in ADJECTIVES:
            yield german.format(f"{adjective} {noun}"), polish.format(f"{stem}{ending} {form}")


@pytest.fixture(scope="module")
def translator(tmp_path_factory, cli):
    folder = tmp_path_factory.mktemp("de-pl")
    for name, lines in zip(("t.de", "t.pl"), zip(*pairs(), strict=True), strict=True):
        (folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    (folder / "words.tsv").write_text(DICTIONARY, encoding="utf-8")
    config = folder / "de-pl.toml"
    cli("init", "de-pl", "--train", folder / "t.de", folder / "t.pl", "-o", config)
    text = re.sub(r"(?m)^# dictionaries = .*", 'dictionaries = ["words.tsv"]', config.read_text())
    config.write_text(text)
    with Translator.load(config, engines=["assembler"], strict=True) as loaded:
        yield loaded


def test_the_grammar_gives_rules_with_government_and_agreement(translator):
    learned = translator.engine("assembler").learned_rules()
    assert {
        "PP: ohne [NP(Case=Gen)] -> bez [1]",
        "VP: öffne [NP(Case=Acc)] -> otwórz [1]",
        "NP: [AP*] [NP*] -> [1] [2]",
    } <= {format_rule(rule, counted=False) for rule in learned}


@pytest.mark.parametrize(
    ("german", "polish"),
    [
        ("mit Lampe", "z lampą"),
        ("ohne Schraube", "bez śruby"),
        ("mit rote Schraube", "z czerwoną śrubą"),
        ("öffne rote Lampe", "otwórz czerwoną lampę"),
        ("Lampengröße", "rozmiar lampy"),
        ("ohne Spaltenfarbe", "bez barwy kolumny"),
        ("guten Tag", "dzień dobry"),
    ],
)
def test_dictionary_words_and_compounds_get_forms_that_the_corpus_lacks(translator, german, polish):
    assert translator.translate([german])[0].lower() == polish

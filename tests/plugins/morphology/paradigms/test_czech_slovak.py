"""The shipped tables with the real word lists. All examples are model-written."""

import multiprocessing

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import InputError

GEN_PL, LOC_SG = "Case=Gen|Number=Plur", "Case=Loc|Number=Sing"


@pytest.fixture(scope="module")
def cs(ask):
    return ask("paradigms", "cs")


@pytest.fixture(scope="module")
def sk(ask):
    return ask("paradigms", "sk")


@pytest.mark.parametrize(
    ("czech", "lemma", "slovak"),
    [
        ("souborů", "súbor", "súborov"),
        ("žen", "žena", "žien"),
        ("oken", "okno", "okien"),
        ("ruce", "ruka", "ruke"),
        ("lidé", "človek", "ľudia"),
        ("pane", "pán", "pán"),  # Slovak has no vocative
        ("nastavením", "nastavenie", "nastavením"),
        ("krásného", "krásny", "krásneho"),  # the rhythmic law
        ("nejlepšího", "dobrý", "najlepšieho"),
        ("nejdůležitějších", "dôležitý", "najdôležitejších"),
        ("uvedla", "uviesť", "uviedla"),
        ("nedělám", "robiť", "nerobím"),
        ("dávám", "dávať", "dávam"),
        ("pracují", "pracovať", "pracujú"),
        ("vyberte", "vybrať", "vyberte"),
        ("přišel", "prísť", "prišiel"),
        ("uložena", "uložiť", "uložená"),
        ("není", "byť", "nie je"),
        ("nejsme", "byť", "nie sme"),
        ("nebyl", "byť", "nebol"),
        ("bychom", "byť", "by sme"),
        ("abych", "aby", "aby som"),
        ("kterou", "ktorý", "ktorú"),
        ("těmito", "tento", "týmito"),
        ("něm", "on", "ňom"),
        ("si", "sa", "si"),
        ("dvěma", "dva", "dvoma"),
        ("pěti", "päť", "piatich"),
        ("ve", "v", "vo"),
    ],
)
def test_a_czech_reading_generates_the_slovak_form(cs, sk, czech, lemma, slovak):
    readings = [reading._replace(lemma=lemma) for reading in cs.readings(czech)]
    assert slovak in {form for forms in sk.part.generate(readings) for form in forms}


@pytest.mark.parametrize(
    ("lemma", "features", "form"),
    [
        ("les", "Case=Gen|Number=Sing", "lesa"),
        ("hrad", "Case=Gen|Number=Sing", "hradu"),
        ("Praha", LOC_SG, "Praze"),
        ("stůl", "Case=Ins|Number=Sing", "stolem"),
        ("matka", GEN_PL, "matek"),
        ("síla", GEN_PL, "sil"),
        ("obrázek", GEN_PL, "obrázků"),
        ("voják", "Case=Nom|Number=Plur", "vojáci"),
        ("strom", "Case=Ins|Gender=Neut|Number=Sing", "stromem"),
    ],
)
def test_the_lists_choose_among_endings_and_alternations(cs, lemma, features, form):
    assert cs.forms(lemma, "NOUN", features)[0] == form


def test_a_soft_adjective_keeps_every_reading(cs):
    assert cs.values("jarní", "Gender") == {"Masc", "Fem", "Neut"}
    assert cs.values("jarní", "Case") == {"Nom", "Gen", "Dat", "Acc", "Loc", "Ins"}


def test_homonyms(cs):
    assert {reading.pos for reading in cs.readings("stát")} == {"NOUN", "VERB"}
    assert cs.lemmas("je") == ["být", "on"]
    assert cs.lemmas("Se") == ["se", "s"]


def test_an_invented_word_is_guessed_and_inflected(cs, sk):
    first = cs.readings("přeblorfovali")[0]
    assert (first.lemma, first.pos, first.guessed) == ("přeblorfovat", "VERB", True)
    assert sk.part.generate([first._replace(lemma="preblorfovať")]) == [("preblorfovali",)]


def test_guessing_can_be_turned_off(ask):
    strict = ask("paradigms", "cs", guess=False)
    assert strict.readings("přeblorfovali") == ()
    assert strict.forms("přeblorfovat", "VERB") == ()
    assert strict.lemmas("hradě") == ["hrad"]


def test_every_reading_generates_its_form(cs, sk):
    texts = (
        (cs, "ve starém městě jsme včera nenašli žádného člověka který by nám ukázal lepší cestu"),
        (sk, "v starom meste sme včera nenašli žiadneho človeka ktorý by nám ukázal lepšiu cestu"),
    )
    for language, text in texts:
        for word in text.split():
            assert word in language.part.generate(language.readings(word)[:1])[0]


@given(st.text("aáeěiíoůyckřšňtnjNE-1+=! ", max_size=9))
def test_any_text_gets_well_formed_readings(cs, text):
    for reading in cs.readings(text):
        assert reading.features == tuple(sorted(dict(reading.features).items()))
        assert all(form.replace(" ", "").isalpha() for form in cs.part.generate([reading])[0])


def test_a_forked_process_reads_the_lists(cs):
    assert cs.lemmas("stromy") == ["strom"]
    fork = multiprocessing.get_context("fork")
    queue = fork.SimpleQueue()
    child = fork.Process(target=lambda: queue.put(cs.lemmas("knihovnami")))
    child.start()
    child.join()
    assert child.exitcode == 0
    assert queue.get() == ["knihovna"]


def test_a_language_without_tables(ask):
    with pytest.raises(InputError, match="no paradigms are shipped for 'fi'"):
        ask("paradigms", "fi")

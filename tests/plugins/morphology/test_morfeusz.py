"""Real morfeusz2."""

import pytest

from hybridmt import InputError


@pytest.fixture(scope="module")
def pl(ask):
    return ask("morfeusz", "pl")


def test_analysis(pl):
    assert pl.values("domu", "Case") == {"Gen", "Loc", "Voc"}
    assert (pl.lemmas("zrobiłem"), pl.values("zrobiłem", "Person")) == (["zrobić"], {"1"})
    assert pl.readings("Gdańsku")[0][:2] == ("Gdańsk", "PROPN")


@pytest.mark.parametrize(
    ("lemma", "pos", "features", "forms"),
    [
        ("dom", "NOUN", "Case=Ins", ("domem", "domami")),
        ("duży", "ADJ", "Case=Gen|Gender=Fem|Number=Sing", ("dużej",)),
        ("duży", "ADJ", "Case=Gen|Degree=Sup|Gender=Fem|Number=Sing", ("największej",)),
        ("robić", "VERB", "Number=Sing|Person=3|Tense=Pres", ("robi",)),
    ],
)
def test_generation(pl, lemma, pos, features, forms):
    assert pl.forms(lemma, pos, features) == forms


@pytest.mark.parametrize("text", ["", "xyzzy", "dwa słowa", "a\0b", "⟦1⟧"])
def test_what_is_no_polish_word(pl, text):
    assert pl.readings(text) == pl.forms(text, "NOUN") == ()


def test_another_language(ask):
    with pytest.raises(InputError, match="only Polish"):
        ask("morfeusz", "cs")

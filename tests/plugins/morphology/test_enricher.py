"""The enricher's factors, and the suffixes that it learns."""

import json

from hypothesis import given
from hypothesis import strategies as st

from hybridmt_morphology.suffixes import Splitter, learn_suffixes

STEMS, ENDINGS = ["fail", "lang", "dokument", "simbol", "ekran"], ["as", "o", "ui", "ų", "ams"]


def test_the_endings_of_a_paradigm_are_learned():
    words = [stem + ending for stem in STEMS for ending in ENDINGS]
    suffixes = learn_suffixes([*words, "ir", "123", "⟦1⟧"], 80, 3, 4)
    assert sorted(suffixes) == sorted(ENDINGS)
    assert Splitter([*suffixes, "s"], 3).split("namams") == ("nam", "ams")


@given(st.text("asmuoį1-", min_size=1, max_size=8))
def test_stem_and_suffix_are_the_form(word):
    stem, suffix = Splitter(ENDINGS, 3).split(word)
    assert stem + suffix == word
    assert not suffix or (suffix in ENDINGS and len(stem) >= 3)


def test_enrich_prints_every_factor(cli, write):
    write("forms", "failas\tfailų\tN;GEN;PL\n")
    write("endings", "# model-written\n-ų\nas\n")
    config = write(
        "lt.toml",
        'source = "lt"\ntarget = "en"\n[engines.memory]\n[enrichers.morphology]\n'
        'source = { use = "forms", files = ["forms"] }\nsource_suffixes = "endings"\n',
    )
    order = ["--factors", "lemma,pos,tag,stem,suffix"]
    assert cli("enrich", "-c", config, *order, stdin="5 failų, langas\n").stdout.split() == [
        "5|5|NUM|NUM|5|-",
        "failų|failas|NOUN|NOUN.Gen.Plur|fail|ų",
        ",|,|PUNCT|PUNCT.,|,|-",
        "langas|langas|X|X.as|lang|as",
    ]
    write("endings", "as, o\n")
    assert "endings:1:" in cli("enrich", "-c", config, status=2).stderr


def test_suffixes_come_from_the_corpus(cli, write):
    lines = [f"{stem}{ending}" for stem in STEMS for ending in ENDINGS]
    write("train.lt", "".join(f"{line} yra čia\n" for line in lines))
    write("train.en", "".join(f"thing {'x' * n} is here\n" for n in range(1, len(lines) + 1)))
    config = write(
        "lt.toml",
        'source = "lt"\ntarget = "en"\n[data]\n'
        'train = [{ source = "train.lt", target = "train.en" }]'
        "\ndev_size = 0\n[engines.memory]\n[enrichers.morphology]\n",
    )
    token = json.loads(cli("enrich", "-c", config, "--json", stdin="namui\n").stdout)["tokens"][0]
    assert (token["factors"]["stem"], token["factors"]["suffix"]) == ("nam", "ui")

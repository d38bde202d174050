"""The paper's examples, from the shipped rule files, with no corpus and no language model."""

import json
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hybridmt_superlink
from hybridmt import Translator

PACKAGE = Path(hybridmt_superlink.__file__).parent
EXAMPLES = PACKAGE / "examples"
PAPER = {
    "She will win": "Hon kommer att vinna",
    "She did win": "Hon vann faktiskt",
    "She did not win": "Hon vann inte",
    "Did she win": "Vann hon",
    "Yes, she did": "Ja, det gjorde hon",
    "The table is clean.": "Bordet är rent.",
    "The red table is clean.": "Det röda bordet är rent.",
    "The kitchen table is clean.": "Köksbordet är rent.",
    "The red chair is clean.": "Den röda stolen är ren.",
    "The tables are clean.": "Borden är rena.",
    "The red kitchen chairs are clean.": "De röda köksstolarna är rena.",
    "A clean table in the kitchen.": "Ett rent bord i köket.",
    "To delete it, press the X button.": "Tryck ner X-knappen för att ta bort den.",
}
NEW = {
    "The red tables are clean.": "De röda borden är rena.",
    "A red kitchen chair is clean.": "En röd köksstol är ren.",
    "The chair in the kitchen is clean.": "Stolen i köket är ren.",
    "The chair is red and the table is clean.": "Stolen är röd och bordet är rent.",
    "Did he not win": "Vann han inte",
    "He didn't win, but she did.": "Han vann inte, men det gjorde hon.",
    "She will win in New York Times": "Hon kommer att vinna i New York Times",
    "She will win zork_1 and 0 Grue": "Hon kommer att vinna zork_1 och 0 Grue",
}


@pytest.fixture(scope="module")
def paper():
    with Translator.load(EXAMPLES / "en-sv.toml", strict=True) as translator:
        yield translator


@pytest.mark.parametrize(("english", "swedish"), [*PAPER.items(), *NEW.items()])
def test_the_rules_leave_exactly_the_right_translation(paper, english, swedish):
    [result] = paper.results([english], nbest=5)
    assert [candidate.text for candidate in result.candidates] == [swedish]
    assert result.candidates[0].features["violations"] == 0
    assert "lm" not in result.candidates[0].features


def test_the_head_shift_into_german(cli):
    done = cli("translate", "-c", EXAMPLES / "en-de.toml", stdin="He likes to swim\n")
    assert done.stdout == "Er schwimmt gern\n"


@given(
    st.lists(st.sampled_from([("red", "röd"), ("clean", "ren")]), max_size=3),
    st.booleans(),
    st.sampled_from(
        [
            ("table", "bordet", "det", "rent"),
            ("chair", "stolen", "den", "ren"),
            ("chairs", "stolarna", "de", "rena"),
        ]
    ),
)
def test_any_definite_noun_phrase_agrees(paper, adjectives, compound, noun):
    english, head, article, predicative = noun
    verb = "are" if english == "chairs" else "is"
    source = ["the", *(a for a, _ in adjectives), *["kitchen"] * compound, english, verb, "clean"]
    phrase = [*[article] * bool(adjectives), *(f"{a}a" for _, a in adjectives)]
    target = [*phrase, "köks" * compound + head, "är", predicative]
    assert paper.translate([" ".join(source)]) == [" ".join(target)]


def test_ambiguity_is_searched_and_not_enumerated(paper):
    phrase, swedish = "a red clean table in ", "ett rött rent bord i "
    assert paper.translate([phrase * 40 + "the kitchen"]) == [swedish * 40 + "köket"]


def test_json_shows_tags_links_and_operations(cli):
    done = cli("translate", "-c", EXAMPLES / "en-sv.toml", "--json", stdin="She did not win\n")
    tokens = json.loads(done.stdout)["sentences"][0]["engines"]["superlink"]["trace"]["tokens"]
    assert [(t["tags"], t["link"], t["target_tags"], t["operation"]) for t in tokens] == [
        ("SUBJ", "hon", "SUBJ", None),
        ("DO&PAST&LADJNEG&LOFINF", "0", "ZERO", None),
        ("NEG", "inte", "NEG", None),
        ("VINF&ROFDO", "vann", "PAST&REPLZERO", "REPLZERO"),
    ]


def test_the_alignment_follows_compounds_and_moves(paper):
    for line, expected in {
        "The kitchen table": {("kitchen", "Köksbordet"), ("table", "Köksbordet")},
        "She did win": {("She", "Hon"), ("did", "faktiskt"), ("win", "vann")},
    }.items():
        [result] = paper.results([line])
        assert {(line[a:b], result.text[c:d]) for a, b, c, d in result.links} == expected


def test_no_word_of_the_examples_is_in_the_code():
    code = " ".join(path.read_text(encoding="utf-8") for path in PACKAGE.glob("*.py")).lower()
    words = set(re.findall(r"\w{4,}", " ".join(PAPER.values()).lower()))
    assert not words & set(re.findall(r"\w+", code))

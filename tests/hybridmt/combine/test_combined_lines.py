"""Combining lines of text. All sentences here are model-written."""

from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt.combine.inputs import Row
from hybridmt.combine.lines import COMBINERS, LineCombiner
from hybridmt.combine.segment import MAX_TOKENS
from hybridmt.combine.surface import read
from hybridmt.combine.weights import Weights

GOOD = "The old bridge over the river was closed for repairs last winter."
EACH_WRONG_ONCE = [
    GOOD.replace("old", "aged"),
    GOOD.replace("closed", "shut"),
    GOOD.replace("winter", "season"),
]


def combine(texts, source=None, language="en", use="confusion", **changes):
    weights = Weights.untuned([f"s{i}" for i in range(len(texts))], 0)
    combiner = LineCombiner(language, replace(weights, **changes), {}, use)
    return combiner.combine(Row(1, [[text] for text in texts], source), explain=True)


def backers(result):
    return {word["form"]: word["systems"] for word in result.details["words"]}


def test_the_result_is_better_than_every_input():
    result = combine(EACH_WRONG_ONCE)
    assert result.text == GOOD
    assert backers(result)["old"] == ["s1", "s2"]
    confidence = {word["form"]: word["confidence"] for word in result.details["words"]}
    assert confidence["bridge"] == 1
    assert confidence["old"] == pytest.approx(2 / 3, abs=0.02)


def test_the_majority_wins_where_the_errors_are_neighbours():
    texts = ["one cat sat down here", "the dog sat down here", "the cat lay down here"]
    assert combine(texts).text == "the cat sat down here"
    assert combine(["one two x", "one y three", "z two three"]).text == "one two three"


def test_weights_that_hate_words_still_give_some():
    hostile = Weights.untuned(["s0", "s1"], 0).features | {"length": -1000}
    assert combine(["yes", "!"], features=hostile).text in ("yes", "!")


def test_a_moved_block_is_aligned_with_its_counterpart():
    texts = [
        "We will meet the new director on Monday morning.",
        "On Monday morning we will meet the new director.",
        "We will meet the new manager on Monday morning.",
    ]
    result = combine(texts)
    assert result.text == texts[0]
    assert backers(result)["Monday"] == ["s0", "s1", "s2"]


def test_forms_of_one_stem_share_a_slot():
    texts = ["she quickly opened it", "she opens at last it", "she quickly opened it"]
    slots = combine(texts).details["network"]["slots"]
    assert {"opened", "opens"} in [{arc["word"] for arc in slot["arcs"]} for slot in slots]


@pytest.mark.parametrize("late", ["currently", "nowadays"])
def test_a_thing_said_in_two_places_is_said_once(late):
    early = "She is currently living with her parents in a small town near the coast"
    texts = [early + "."] * 2 + [early.replace("currently ", "") + f" {late}."] * 2
    eager = Weights.untuned(["s0", "s1", "s2", "s3"], 0).features | {"length": 0.5}
    assert combine(texts, features=eager).text in texts


OUTLIERS = {
    "empty": "",
    "truncated": "The aged",
    "looping": "The aged bridge " + "over the aged bridge " * 30,
    "foreign": "Die alte Brücke über den Fluss war im letzten Winter wegen Reparaturen gesperrt.",
    "over the limit": "aged " * (MAX_TOKENS + 1),
}


@pytest.mark.parametrize("outlier", OUTLIERS.values(), ids=OUTLIERS)
def test_two_like_outliers_do_not_sway_three_systems(outlier):
    result = combine([outlier, outlier, *EACH_WRONG_ONCE], source=OUTLIERS["foreign"])
    assert (result.text, result.too_long) == (GOOD, False)


def test_a_rightly_copied_address_is_no_outlier():
    address = "https://example.org/a-b/2024/"
    assert combine([address, address, "https: / example / a b 2024"], address).text == address


@pytest.mark.parametrize(
    "text",
    [
        "„Ano,“ řekl (už podruhé) – a zaplatil 1\u00a0200,50 Kč…",
        "  « Oui\u202f! » dit-il : l’e-mail est a.b@example.org\t",
        'Click <a href="x y">HERE</a>, %(name)s: {0}/{1} 100% :)',
        "नमस्ते दुनिया 👍🏽 \x00\u200b",
    ],
)
@pytest.mark.parametrize("use", COMBINERS)
def test_text_that_all_agree_on_is_untouched(text, use):
    assert combine([text] * 3, use=use).text == text


def test_the_source_decides_on_placeholders():
    texts = ["Delete all the files now?"] * 2 + ["Remove all the %d files now?"]
    assert combine(texts).text == texts[0]
    assert combine(texts, "Smazat %d souborů?").text == "Delete all the %d files now?"


def test_a_lone_bracket_loses_unless_it_belongs():
    texts = ["See the map (page two for more.", "See the map (page two for more."]
    assert combine([*texts, "See the chart (page two) for more."]).text == (
        "See the map (page two) for more."
    )
    assert combine(["a) Open it.", "a) Open it.", "a. Open it."], "a) Otevřít.").text[:2] == "a)"


def test_quotation_marks_come_from_one_system_and_follow_the_weights():
    texts = ['He said "no way" twice.', 'He said "no way" again.', "He said “no way” twice."]
    assert combine(texts).text == texts[0]
    assert combine(texts, marks={'"': 0.1}).text == texts[2]


def test_case_follows_the_place_in_the_sentence():
    texts = [
        "Today the shop in Oslo stays open late.",
        "The shop in Oslo stays open long.",
        "The store in oslo stays open late.",
    ]
    assert combine(texts).text == "The shop in Oslo stays open late."


def test_chinese_combines_by_character():
    texts = ["我们明天去北京看朋友。", "我们今天去南京看朋友。", "我们今天去北京看老师。"]
    assert combine(texts, language="zh").text == "我们今天去北京看朋友。"


def test_trust_preferences_and_the_fallback_are_obeyed():
    trust = {"s0": 9, "s1": 1, "s2": 1}
    assert combine(EACH_WRONG_ONCE, systems=trust).text == EACH_WRONG_ONCE[0]
    assert "shut" in combine(EACH_WRONG_ONCE, preferences={"was shut": 5}).text
    assert combine(EACH_WRONG_ONCE, only="s2").text == EACH_WRONG_ONCE[2]
    assert combine([GOOD, ""], only="s1").text == GOOD


@pytest.mark.parametrize("use", ["mbr", "lm"])
def test_selection_picks_the_central_line(use):
    assert combine([OUTLIERS["looping"], *EACH_WRONG_ONCE, GOOD], use=use).text == GOOD


def test_blank_lines_stay_blank():
    assert combine(["", " "]).text == ""
    assert combine(["", "I have nothing to translate."], source="").text == ""


WORDS = ["the", "a", "dog", "dogs", "Dog", "ran", "home", "and", ",", "."]
TOKENS = [*WORDS, "%s", "{0}", "12", "7", "<b>", "(it)", '"so"']
sentences = st.lists(st.sampled_from(TOKENS), min_size=1, max_size=12).map(" ".join)


@given(st.lists(sentences, min_size=2, max_size=5))
def test_anchors_are_one_system_s_and_no_word_is_invented_or_doubled(texts):
    result = combine(texts)
    words, inputs = read(result.text, "en").words, [read(text, "en").words for text in texts]

    def anchors(found):
        return [word for word in found if not word.isalpha() and word not in ",."]

    assert anchors(words) in map(anchors, inputs)
    for word, count in Counter(words).items():
        assert count <= max(found.count(word) for found in inputs)
    for slot in result.details["network"]["slots"]:
        assert sum(arc["chosen"] for arc in slot["arcs"]) == 1
        assert sum(arc["confidence"] for arc in slot["arcs"]) == pytest.approx(1, abs=0.001)


any_line = st.text(st.characters(exclude_characters="\n", exclude_categories=["Cs"]), max_size=25)
awkward = st.text("aB1 \t\x1c\u00a0\u0301.\"'„()%s<>-…中⟦⟧", max_size=15)


@given(st.lists(any_line | awkward, min_size=2, max_size=4), st.sampled_from(["en", "zh"]))
def test_any_text_gives_words_at_their_offsets(texts, language):
    result = combine(texts, texts[0], language)
    for word in result.details["words"]:
        assert result.text[word["start"] : word["end"]] == word["form"]
    assert "".join(read(texts[0], language).pieces) == texts[0].rstrip()

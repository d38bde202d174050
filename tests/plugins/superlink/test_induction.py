"""What the engine learns from a corpus, and how written rules override it."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import Sentence, Translator
from hybridmt_superlink import reordering
from hybridmt_superlink.notation import spell
from hybridmt_superlink.tables import SortedTable, write_rows
from hybridmt_superlink.units import Unit

PAIR = ["package:hybridmt_en_sv/superlinks"]
WORDS = (
    "now you we can must not the a warning drawing size gathering Zork , @-@ 0 ⟦1⟧ + _ last year"
)


@pytest.fixture(scope="module")
def settings(corpus_tables):
    return {"tables": corpus_tables, "options": "classes = 12", "shipped": PAIR}


@pytest.fixture(scope="module")
def learned(configure, settings):
    with Translator.load(configure(**settings), strict=True) as translator:
        yield translator


def trace(translator, line):
    [result] = translator.results([line], explain=True)
    tokens = result.sentences[0]["engines"]["superlink"]["trace"]["tokens"]
    return result.text, {token["token"]: token for token in tokens}


def test_a_condition_tells_translations_apart(learned):
    text, tokens = trace(learned, "you can open the warning")
    assert text == "du kan öppna varningen"
    assert tokens["the"]["link"] == "0"
    assert 'ROF"the"&LADJ$' in tokens["warning"]["conditions"]


def test_an_unseen_compound_is_formed(learned):
    text, tokens = trace(learned, "open drawing template")
    assert text == "öppna ritningsmall"
    assert tokens["drawing"]["operation"] == "ATTACHR"


def test_an_unseen_definite_form_is_formed(learned):
    text, tokens = trace(learned, "copy the gathering")
    assert text == "kopiera samlingen"
    assert tokens["gathering"]["origin"] == "analogy"


def test_an_unseen_source_form_takes_the_enrichers_hint(configure, corpus_tables):
    config = configure(f"{corpus_tables}[enrichers.unseen]", "classes = 12")
    with Translator.load(config, strict=True) as translator:
        text, tokens = trace(translator, "open drawings")
    assert text.startswith("öppna ritning")
    assert tokens["drawings"]["origin"] == "hint"


def test_reordering_is_learned_without_any_written_rule(configure, corpus_tables):
    with Translator.load(configure(corpus_tables, "classes = 12"), strict=True) as translator:
        text, tokens = trace(translator, "now you can save a drawing")
        assert translator.translate(["you can save a drawing"]) == ["du kan spara en ritning"]
    assert text == "nu kan du spara en ritning"
    assert tokens["can"]["operation"] == 'BEFORE"you"'


def test_an_unknown_word_passes_through(learned):
    assert learned.translate(["you can open a zork %s"]) == ["du kan öppna en zork %s"]


@given(st.lists(st.sampled_from(WORDS.split()), min_size=1, max_size=12))
def test_any_sentence_has_distinct_aligned_translations(learned, words):
    sentence = Sentence.from_words(["open", *words])
    [found] = learned.engine("superlink").translate([sentence], nbest=5, explain=True)
    assert len({hypothesis.words for hypothesis in found}) == len(found) > 0
    for hypothesis in found:
        assert hypothesis.words.count("⟦1⟧") == words.count("⟦1⟧")
        assert {j for _, j in hypothesis.alignment} == set(range(len(hypothesis.words)))
        assert "_".join(t["token"] for t in hypothesis.trace["tokens"]) == spell(sentence.words)


def test_without_superlinks_nothing_is_formed_or_moved(configure, settings):
    config = configure(**settings | {"options": "superlinks = false"})
    with Translator.load(config, strict=True) as translator:
        for line, word in {
            "open drawing template": "ritningsmall",
            "open the gathering": "samlingen",
        }.items():
            text, tokens = trace(translator, line)
            assert text.startswith("öppna")
            assert word not in text
            assert not any(token["operation"] for token in tokens.values())


@pytest.mark.parametrize(
    ("files", "line", "expected"),
    [
        ({"transfer": "save lagra"}, "save a warning", "lagra en varning"),
        ({"transfer": "size mått"}, "open image size", "öppna bildmått"),
        ({"transfer": "save lagra if RADJMODAL"}, "save a warning", "spara en varning"),
        ({"transfer": "zork grotta 2"}, "open a zork", "öppna en grotta"),
        ({"order": 'must <"save"> -> AFTERING'}, "save a warning", "en varning spara"),
        (
            {"filters": '*"en" "varning"', "transfer": "a en|någon"},
            "save a warning",
            "spara någon varning",
        ),
        ({"superlinks": "ING BASE"}, "save the warning", "spara varning"),
        ({"superlinks": "ING BASE"}, "save warning size", "spara varning storlek"),
    ],
)
def test_written_rules_win(translate, settings, files, line, expected):
    assert translate(line, **settings, **files) == expected


def test_tags_can_come_from_the_enricher_and_induced_classes(configure, corpus_tables, tmp_path):
    nouns = ["warning", "setting", "drawing", "change", "image"]
    (tmp_path / "forms").write_text("".join(f"{noun}\t{noun}\tN;SG\n" for noun in nouns))
    enricher = f"[enrichers.morphology]\nsource = {{ use = 'forms', files = ['{tmp_path}/forms'] }}"
    with Translator.load(configure(corpus_tables + enricher, "classes = 12")) as translator:
        text, tokens = trace(translator, "you can open the warning")
    assert text == "du kan öppna varningen"
    assert tokens["warning"]["tags"].startswith("NOUN.Sing&C")


@given(st.permutations(range(6)))
def test_every_swap_found_is_one_of_adjacent_blocks(ranks):
    units = [Unit(i, i + 1, [rank], rank=rank) for i, rank in enumerate(ranks)]
    for start, middle, stop in reordering.swaps(units):
        left, right = sorted(ranks[start:middle]), sorted(ranks[middle:stop])
        assert right + left == list(range(right[0], left[-1] + 1))


@given(
    st.lists(st.text("abå_", min_size=1, max_size=3), max_size=30),
    st.text("abå_", min_size=1, max_size=3),
)
def test_a_sorted_table_finds_what_a_scan_finds(tmp_path_factory, keys, key):
    folder = tmp_path_factory.getbasetemp()
    rows = [[name, str(number) * 300] for number, name in enumerate(sorted(keys))]
    write_rows(folder, "any", rows)
    table = SortedTable(folder, "any")
    assert table.rows(key) == [rest for name, rest in rows if name == key]
    assert table.has_prefix(key) == any(name.startswith(key) for name in keys)

"""Each kind of written rule, and the errors in rule files."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import InputError, Translator
from hybridmt_superlink.notation import alternatives, attaches, spell, unspell

SOURCE = "@tags A B C\n@set CLB = C\na A\nb B\nc C\n"
TARGET = "@tags P Q R\np P\nq Q\nr R\n"


@pytest.mark.parametrize(
    ("condition", "holds", "fails"),
    [
        ("LOFA", "w b a", "a w b"),
        ("LOFA", "w b a", "w c a"),
        ("ROFA", "a b w", "w a"),
        ("LADJA", "w a", "w b a"),
        ("RADJA", "a w", "a b w"),
        ("NOA", "a c w b", "w b a"),
        ("NOLA", "w a", "a b w"),
        ("NORA", "a w", "w b a"),
        ('RADJ"b"&LOFA', "b w a", "b w"),
    ],
)
def test_positional_tags(configure, condition, holds, fails):
    config = configure(source=SOURCE, transfer=f"w yes if {condition}\nw no")
    with Translator.load(config) as translator:
        assert translator.translate([holds, fails]) == [
            holds.replace("w", "yes"),
            fails.replace("w", "no"),
        ]


@pytest.mark.parametrize(
    ("operation", "line", "expected"),
    [
        ("FIRST", "a b w", "x p q"),
        ("FIRST", "a c b w", "p x r q"),
        ("REPLP", "a b w", "x q"),
        ("SWAPP", "a b w", "x q p"),
        ("SWAPQ", "w a b", "q p x"),
        ("AFTERP", "a b w", "p x q"),
        ("AFTERQ", "w a b", "p q x"),
        ("BEFOREQ", "a b w", "p x q"),
        ("BEFOREP", "a c w", "p r x"),
        ("ATTACHL", "a w b", "px q"),
        ("ATTACHL", "a z w w", "pxx"),
        ("ATTACHR", "a w z b", "p xq"),
        ("ATTACHR", "a w %s", "p x %s"),
        ("ATTACHL", "w a", "x p"),
        ("AFTERQ&ATTACHL", "w a b", "p qx"),
    ],
)
def test_operations(translate, operation, line, expected):
    files = {"source": SOURCE, "target": f"{TARGET}x {operation}"}
    assert translate(line, transfer="a p\nb q\nc r\nw x\nz 0", **files) == expected


def test_a_word_moves_with_its_head(translate):
    files = {"transfer": "a p\nb q\nw x\nd e", "target": f'{TARGET}x SWAPP\ne WITHRP\nq WITHL"x"'}
    assert translate("d a n w b", **files) == "x q n e p"


def test_overlapping_operations_are_all_done(translate):
    order = 'must <A> -> AFTERB\nmust <"w"> -> FIRST'
    assert translate("a n b w", source=SOURCE, order=order) == "w n b a"


@pytest.mark.parametrize(
    ("line", "expected"),
    [("a w", "p r"), ("a n n w", "p n n r"), ("a z w", "p r"), ("a c w", "p c q"), ("w", "q")],
)
def test_a_filter_has_gaps_that_end_with_the_clause(translate, line, expected):
    files = {"source": SOURCE, "target": TARGET, "filters": "*P ... Q\n*CLB R"}
    assert translate(line, transfer="a p\nw q|r\nz 0", **files) == expected


def test_a_sentence_that_every_filter_forbids_is_still_translated(translate):
    assert translate("a a", transfer="a p", target=TARGET, filters="*P P\n*P $") == "p p"


def test_disambiguation_selects_removes_and_adds(translate):
    files = {
        "source": f"{SOURCE}@tags D\nw A|B\n*ing B",
        "disambiguation": "select C <A>\nremove <A> $\nadd D A ... <B>",
        "transfer": "w one if A\nw two if B\ngoing three if D",
    }
    assert translate("c w going c going w", **files) == "c one three c going two"


def test_tokens_are_joined_and_split(translate):
    files = {
        "tokenisation": "e.g. -> eg\ngonna -> going to",
        "transfer": "eg t.ex.\nto att\ne-mail_box brevlåda",
    }
    assert translate("gonna e-mail box, e.g. to", **files) == "going att brevlåda, t.ex. att"


def test_a_later_folder_wins(translate):
    paper = ["package:hybridmt_superlink/examples/en-sv"]
    assert translate("She will win", shipped=paper, transfer="will ska") == "Hon ska vinna"


@pytest.mark.parametrize(
    ("name", "line", "message"),
    [
        ("source", "w AA", "unknown tag or operation 'AA'. Did you mean 'A'?"),
        ("source", "w LADJZ", "unknown tag or operation 'LADJZ'"),
        ("source", "w FIRST", "acts on the target"),
        ("source", "w A&&B", "empty tag"),
        ("source", "@set S = Z", "unknown tag 'Z'"),
        ("source", "@tag Z", "expected '@tags"),
        ("target", "x BEFORP", "unknown tag or operation 'BEFORP'. Did you mean 'BEFOREP'?"),
        ("target", "x FIRST&AFTERP", "moves its token twice"),
        ("superlinks", "A A", "unknown tag or operation 'A'"),
        ("superlinks", "A", "expected a source and a target"),
        ("transfer", "w x y", "expected 'SOURCE TARGET"),
        ("transfer", "w x||y", "empty token"),
        ("transfer", "w x if Z", "unknown tag or operation 'Z'"),
        ("disambiguation", "choose <A>", "unknown action 'choose'"),
        ("disambiguation", "select A B", "angle brackets"),
        ("filters", "*P ... Z", "unknown tag 'Z'"),
        ("filters", "*...", "forbids every sentence"),
        ("order", "must <A> -> JUMP", "unknown tag or operation 'JUMP'"),
        ("order", "<A> -> FIRST", "expected 'must' or 'may'"),
        ("tokenisation", "a b", "expected 'TEXT -> TOKEN"),
    ],
)
def test_a_fault_is_reported_with_its_line(configure, name, line, message):
    files = {"source": SOURCE, "target": TARGET}
    files[name] = f"{files.get(name, '')}# a comment\n\n{line}\n"
    with pytest.raises(InputError) as error:
        Translator.load(configure(**files))
    assert f"{name}.txt:{files[name].count(chr(10))}: " in str(error.value)
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({}, "nothing to translate with"),
        ({"notes": ""}, "has no rule file"),
        ({"source": "", "filter": ""}, "Rename it to filters.txt"),
        ({"source": "# hybridmt superlink-rules 2"}, "Upgrade hybridmt"),
    ],
)
def test_rules_that_cannot_be_used_are_refused(configure, files, message):
    with pytest.raises(InputError, match=message):
        Translator.load(configure(**files))


@given(st.lists(st.text("aö0_\\|+*#", min_size=1, max_size=3), max_size=3))
def test_any_words_can_be_spelled_as_one_token(words):
    token = spell(words)
    assert unspell(token) == tuple(words)
    assert alternatives(token) == [token]
    assert not attaches(token)

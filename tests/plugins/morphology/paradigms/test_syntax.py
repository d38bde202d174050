"""Users' own paradigm files and hunspell dictionaries."""

import pytest

from hybridmt import InputError

HEADER = "# hybridmt paradigms 1\n"
TABLES = f"""{HEADER}
tag sg Number=Sing
tag pl Number=Plur
slots numbers sg pl
letters C bcdfghklmnprstvxz
alternation voice f>v
spelling y\\+s>ies

paradigm cat NOUN (?:{{C}}|y)() 0
  numbers: 0 s/voice:es/es   # the lists choose
lexeme mouse NOUN
  numbers: mouse mice
like cat city
words DET a/an
"""
AFFIXES = "SET ISO8859-1\nFLAG long\nSFX Vv Y 1\nSFX Vv f ves [^f]f\nSFX Ee Y 1\nSFX Ee 0 es x\n"


def test_listed_and_guessed_words(ask, write):
    english = ask("paradigms", "en", tables=[write("en.txt", TABLES)], lists=False)
    assert english.lemmas("mice") == ["mouse"]
    assert english.lemmas("Cities") == ["city"]
    assert english.forms("a", "DET") == ("a", "an")
    assert english.forms("dog", "NOUN", "Number=Plur") == ("dogs",)
    assert ("dog", True) in {(r.lemma, r.guessed) for r in english.readings("dogs")}


def test_a_later_file_replaces_a_word(ask, write):
    own = write("own.txt", f"{HEADER}lexeme mouse NOUN\n  numbers: mouse mouses\n")
    english = ask("paradigms", "en", tables=[write("en.txt", TABLES), own], lists=False)
    assert english.forms("mouse", "NOUN", "Number=Plur") == ("mouses",)


@pytest.mark.parametrize(
    ("lines", "lemma", "plural"),
    [
        (r"spelling ^un>in f\+s$>ves", "unwolf", "inwolves"),
        ("spelling s[^a-z+]>z", "dog", "dogs"),
        ("paradigm ox NOUN x|(um) 9\n  numbers: 0 en", "box", "boxen"),
        ("paradigm ox NOUN x|(um) 9\n  numbers: um {a}", "datum", "dat{a}"),
    ],
)
def test_a_regular_expression_sees_one_whole_form(ask, write, lines, lemma, plural):
    tables = write("en.txt", TABLES + lines)
    english = ask("paradigms", "en", tables=[tables], lists=False)
    assert english.forms(lemma, "NOUN", "Number=Plur") == (plural,)


def test_hunspell_vouches_for_lemmas_and_endings(ask, write):
    write("en.aff", AFFIXES)
    words = write("en.dic", "3\nwolf/Vv\nbox/Ee po:noun\ncafé\n".encode("latin-1"))
    english = ask("paradigms", "en", tables=[write("en.txt", TABLES)], lists=False, hunspell=words)
    assert english.forms("wolf", "NOUN", "Number=Plur") == ("wolves",)
    assert english.forms("box", "NOUN", "Number=Plur") == ("boxes",)
    assert [(r.lemma, r.guessed) for r in english.readings("boxes")] == [("box", False)]


def test_hunspell_without_its_affixes(ask, write):
    with pytest.raises(InputError, match=r"\.aff beside it"):
        ask(
            "paradigms", "en", tables=[write("t", TABLES)], lists=False, hunspell=write("a.dic", "")
        )


@pytest.mark.parametrize(
    ("lines", "problem"),
    [
        ("paradim a NOUN () 0", "Did you mean 'paradigm'"),
        ("paradigm a NOUN ()", "paradigm NAME POS SHAPE PRIOR"),
        ("paradigm a NOUN x 0", "only group"),
        ("paradigm a NOUN (x 0", "bad regular expression"),
        ("paradigm a NOUN () often", "not a prior"),
        ("paradigm cat NOUN () 0", "already"),
        ("table a\n  numbers: 0", "has 2 slots"),
        ("table a\n  du: 0", "unknown tag 'du'"),
        ("table a\n  sg: soft:0", "unknown alternation"),
        ("table a\n  sg: 0@a", "in itself"),
        ("  sg: 0", "in no table"),
        ("like cat puma", "lacks the shape"),
        ("spelling a>\\2", "bad regular expression"),
        ("include missing.txt", "cannot read"),
        ("tag du Dual", "write the features"),
    ],
)
def test_a_fault_is_named_with_its_line(ask, write, lines, problem):
    text = TABLES + lines
    with pytest.raises(InputError, match=rf"bad\.txt:{len(text.splitlines())}: .*{problem}"):
        ask("paradigms", "en", tables=[write("bad.txt", text)], lists=False)


def test_another_kind_of_file(ask, write):
    with pytest.raises(InputError, match=":1: this is not a paradigm file"):
        ask("paradigms", "en", tables=[write("words.txt", "cat\n")], lists=False)

from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hybridmt_terms
from hybridmt import InputError
from hybridmt_terms.rules import read_grammar

SHIPPED = sorted(Path(hybridmt_terms.__file__).with_name("rules").iterdir())


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_shipped_rules_read_alike_as_windows_saves_them(path, tmp_path):
    copy = tmp_path / "rules.txt"
    copy.write_text(path.read_text().replace("->", "→"), encoding="utf-16", newline="\r\n")
    assert read_grammar([path]).rules
    assert read_grammar([copy]) == read_grammar([path])


def test_a_later_rule_replaces_one_of_its_name(tmp_path):
    for name, text in {"a": "R: NOUN -> NOUN\nS: ADJ -> ADJ", "b": "R: VERB -> VERB"}.items():
        (tmp_path / name).write_text(text)
    rules = read_grammar([tmp_path / "a", tmp_path / "b"]).rules
    assert [rule.source[0].pos for rule in rules.values()] == ["VERB", "ADJ"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("# hybridmt term-rules 2", "Upgrade"),
        ("NOUN -> NOUN", "no statement"),
        ("R: NOUM -> NOUN", "NOUM.*NOUN"),
        ("R: Noun1 -> NOUN1", "cannot read 'Noun1'"),
        ("R: NOUN1 -> NOUN2", "number 1 is on one side"),
        ("R: NOUN* NOUN* -> NOUN", "one head"),
        ("R: NOUN -> ADJ~ NOUN", "one head"),
        ("R: NOUN ->", "is empty"),
        ("R: NOUN -> NOUN[gen]", "Case=Gen"),
        ("R: NOUN -> NOUN[Case=Gen,Dat]", "several values"),
        ("carry Case=Gen", "names of features"),
    ],
)
def test_a_mistake_is_an_error_at_its_line(tmp_path, line, message):
    (tmp_path / "my.txt").write_text(f"\n\n{line}\n")
    with pytest.raises(InputError, match=rf"my.txt\D+3.*{message}"):
        read_grammar([tmp_path / "my.txt"])


def test_an_empty_file_is_an_error(tmp_path):
    (tmp_path / "my.txt").write_text("# hybridmt term-rules 1\n")
    with pytest.raises(InputError, match="is empty"):
        read_grammar([tmp_path / "my.txt"])


@given(st.lists(st.sampled_from([*"R:*~[]=|/ 1", "->", "NOUN", "inflect ", "Case", "of"])))
def test_any_line_is_read_or_refused(tmp_path_factory, pieces):
    path = tmp_path_factory.getbasetemp() / "any.txt"
    path.write_text("R:" + "".join(pieces))
    with suppress(InputError):
        assert all(rule.source and rule.target for rule in read_grammar([path]).rules.values())

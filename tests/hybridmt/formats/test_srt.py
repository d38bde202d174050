from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import InputError

TIMES = "00:00:01,000 --> 00:00:02,500"


@pytest.mark.parametrize(
    ("cue", "expected"),
    [
        ("open red\nfile", "súbor červený\notvoriť"),
        ("- open file\n- exit", "- súbor otvoriť\n- koniec"),
        (
            '{\\an8}<font color="a b">open</font> file',
            '{\\an8}súbor <font color="a b">otvoriť</font>',
        ),
        ("1984", "1984"),
    ],
)
def test_only_the_text_changes(turned, cue, expected):
    frame = f"1\n{TIMES}\nCUE\n\n2\n{TIMES} X1:1\nCUE\n"
    assert turned(frame.replace("CUE", cue), "srt") == frame.replace("CUE", expected)


@pytest.mark.parametrize(("text", "line"), [("open\n", 1), (f"{TIMES}\na\n\n2\n0:3 -> 0:4\n", 5)])
def test_missing_or_broken_times_are_placed(turned, text, line):
    with pytest.raises(InputError, match=f":{line}: expected a cue's times"):
        turned(text, "srt")


@given(st.lists(st.sampled_from([TIMES, "1", "", " ", "open file", "- <i>", "</i>{", "-"])))
def test_any_lines_keep_their_times(turned, lines):
    with suppress(InputError):
        result = turned("\n".join([TIMES, *lines]), "srt").split("\n")
        assert result.count(TIMES) == lines.count(TIMES) + 1
        assert result.count("") == lines.count("")


def test_plain_text_keeps_its_lines(turned):
    assert turned("open file\r\n\n  exit", "text") == "súbor otvoriť\n\n  koniec"

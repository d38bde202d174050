import bz2
import gzip
import io
import lzma
import unicodedata
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import InputError
from hybridmt.files import decode_lines, read_lines, write_atomically
from hybridmt.files.reading import MAX_LINE_LENGTH

LINES = ["Otevřít soubor", "", "Žluťoučký kůň", "Відкрити файл"]
TEXT = "".join(f"{line}\n" for line in LINES)
WIDE = ("utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be")
FORMS = {
    **{codec: TEXT.encode(codec) for codec in ("utf-8", "utf-8-sig", *WIDE)},
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "nfd": unicodedata.normalize("NFD", TEXT).encode(),
    "no last end": TEXT.encode()[:-1],
    "joined": b"".join(f"{line}\n".encode("utf-8-sig") for line in LINES),
    "gzip": gzip.compress(TEXT.encode("utf-16"), mtime=0),
    "xz": lzma.compress(TEXT.encode()),
    "bzip2": bz2.compress(TEXT.encode(), 1),
}


def lines(data, encoding=None):
    return list(decode_lines(io.BufferedReader(io.BytesIO(data)), "in", encoding))


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_as_the_clean_file(form):
    assert lines(FORMS[form]) == LINES


@pytest.mark.parametrize("inner", ["\u2028", "\r", "\f", "\x85", "\v", "\0"])
def test_only_a_line_feed_ends_a_line(inner):
    assert lines(f"a {inner}b{inner}c\nd\n".encode()) == [f"a {inner}b{inner}c", "d"]


def test_a_long_file_with_only_carriage_returns():
    assert lines(b"a line\r" * 200_000) == ["a line"] * 200_000


def test_a_code_page_is_named_and_never_guessed():
    data = "ok\nOtevřít soubor\n".encode("cp1250")
    with pytest.raises(InputError, match=r"in:2: .*'Otevřít' in cp1250.*--encoding"):
        lines(data)
    assert lines(data, "windows-1250") == ["ok", "Otevřít soubor"]
    assert lines(TEXT.encode(), "cp1250") == LINES


@pytest.mark.parametrize(
    ("data", "encoding", "cause"),
    [
        (b"a", "klingon", "unknown encoding"),
        (b"a", "base64", "unknown encoding"),
        (b"%PDF-1.7", None, "PDF document"),
        (gzip.compress(TEXT.encode())[:-12], None, "cannot unpack"),
        (b"a\n" + b"x" * (MAX_LINE_LENGTH + 1) + b"\n", None, "in:2: the line is over"),
    ],
    ids=range(5),
)
def test_refusals_name_their_cause(data, encoding, cause):
    with pytest.raises(InputError, match=cause):
        lines(data, encoding)


def test_a_file_that_unpacks_absurdly_is_refused_before_its_first_line(tmp_path):
    path = tmp_path / "big.gz"
    path.write_bytes(gzip.compress(b"\n" * (1 << 20)) * 100)
    with pytest.raises(InputError, match="times its size"):
        next(read_lines(path))


@given(st.sampled_from([b"", b"\xff\xfe", b"\x1f\x8b", b"BZh91AY"]), st.binary())
def test_any_bytes_give_lines_or_an_input_error(head, data):
    with suppress(InputError):
        assert not any("\n" in line for line in lines(head + data))


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "out"
    path.write_text("old")
    with pytest.raises(KeyError), write_atomically(path) as temporary:
        temporary.write_text("new")
        raise KeyError
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("out", "old")]

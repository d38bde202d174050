import csv
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import InputError
from hybridmt.files import read_delimited

ROWS = [("soubor", "súbor"), ("ano, řádek", "áno, riadok")]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")

    def run(text, *columns, name="t.csv", **options):
        (folder / name).write_text(text, encoding="utf-8")
        return list(read_delimited(folder / name, *columns, languages=("cs", "sk"), **options))

    return run


@pytest.mark.parametrize("name", ["t.csv", "t.tsv"])
@pytest.mark.parametrize(
    "text",
    [
        "soubor\tsúbor\nano, řádek\táno, riadok\n",
        "soubor;súbor\nano, řádek;áno, riadok\n",
        "soubor|súbor\nano, řádek|áno, riadok\n",
        'soubor,súbor\n\n,\n"ano, řádek" , "áno, riadok"\n',
        '"soubor"\t"súbor"\n"ano, řádek"\t"áno, riadok"\n',
        "sep=;\nSource text;Translation\nsoubor;súbor\nano, řádek;áno, riadok\n",
        "# note\nid\tSK\tces\n1\tsúbor\tsoubor\n2\táno, riadok\tano, řádek\n",
        "Our terms\n\nSlovak (Slovakia);čeština\nsúbor;soubor\náno, riadok;ano, řádek\n",
        "source (sk-SK);target (cs_CZ)\nsúbor;soubor\náno, riadok;ano, řádek\n",
    ],
)
def test_every_layout_gives_the_same_rows(read, text, name):
    assert [row.cells for row in read(text, name=name)] == ROWS


def test_quotation_marks_among_tabs_are_text(read):
    rows = read('"Ano\t"Áno\n"a"\t"b"\nne"\tnie"\n"""x"" y"\tz\n')
    assert [row.cells[0] for row in rows] == ['"Ano', '"a"', 'ne"', '"x" y']


def test_optional_columns_and_line_numbers(read):
    rows = read('pos,target,source\nN,"a\nb",c\n\n,d,e\n', ("source", "target", "pos", "note"))
    assert rows == [(2, ("c", "a\nb", "N", "")), (5, ("e", "d", "", ""))]


def test_swapped_columns_are_noticed_without_a_header(read, caplog):
    rows = [("otevřít soubor", "otvoriť súbor"), ("řádek", "riadok"), ("jsem", "som")]
    for order in (1, -1):
        text = "".join("\t".join(row[::order]) + "\n" for row in rows)
        assert [row.cells for row in read(text, check_order=True)] == rows
        assert ("header row" in caplog.text) == (order == -1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a\tb\nc\td\ne\n", ":3: expected 2 columns"),
        ("en,de\na,b\n", ":1: the header names the languages en, de"),
        ('a,b\n"c,d\ne,f\n', ":2: a quoted cell"),
    ],
)
def test_faults_are_placed(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


CELL = st.text('ab ,;"\tč', max_size=6).map(lambda text: f"x{text}y")


@given(st.lists(st.tuples(CELL, CELL), min_size=1, max_size=5), st.sampled_from(",;\t"))
def test_what_a_spreadsheet_writes_is_read_back(tmp_path_factory, rows, separator):
    path = tmp_path_factory.getbasetemp() / "sheet.csv"
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file, delimiter=separator).writerows([("source", "target"), *rows])
    assert [row.cells for row in read_delimited(path)] == rows


@given(st.text('a",;|\t\r\n #\0', max_size=40))
def test_any_text_gives_rows_or_an_input_error(read, text):
    with suppress(InputError):
        assert all(len(row.cells) == 2 for row in read(text))

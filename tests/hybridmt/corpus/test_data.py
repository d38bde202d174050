import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import InputError, Store
from hybridmt.config import Config
from hybridmt.corpus.alignment import grow_diag_final_and
from hybridmt.corpus.data import Data


def data_of(source, target, home=None, **options):
    train = [{"source": source, "target": target}]
    values = {
        "source": "cs",
        "target": "sk",
        "engines": {"a": {}},
        "data": {"train": train, **options},
    }
    return Data(Config.model_validate(values), Store(home))


def write(folder, pairs):
    for side, name in enumerate(("a.cs", "a.sk")):
        (folder / name).write_text("".join(f"{pair[side]}\n" for pair in pairs), encoding="utf-8")
    return folder / "a.cs", folder / "a.sk"


def test_cleaning_reports_each_dropped_pair_with_its_line(tmp_path):
    pairs = [
        ("Z %s do %d. Hotovo.", "Do %d z %s. Hotovo."),
        ("Ano", ""),
        ("Hotovo.", "Hotovo."),
        ("Ne", "a " * 20),
        ("a " * 101, "b " * 101),
        ("Soubor %s", "Súbor"),
        ("This was left in the English original", "This was left in the English original"),
    ]
    data = data_of(*write(tmp_path, pairs), home=tmp_path)
    assert data.train.target == [("do", "⟦2⟧", "z", "⟦1⟧", "."), ("hotovo", ".")]
    report = next(tmp_path.glob("steps/corpus-*/dropped.tsv")).read_text().splitlines()[1:]
    rows = [(row.split("\t")[0], json.loads(row.split("\t")[1])[-6:]) for row in report]
    assert rows == [
        ("empty", "a.cs:2"),
        ("repeated", "a.cs:3"),
        ("unequal in length", "a.cs:4"),
        ("too long", "a.cs:5"),
        ("unequal in placeholders", "a.cs:6"),
        ("untranslated", "a.cs:7"),
    ]


def test_dev_is_held_out_from_train(toy_corpus):
    data = data_of(*toy_corpus[:2])
    assert len(data.dev) >= 20
    assert len(data.dev) + len(data.train) == len(toy_corpus.source.read_text().splitlines())
    assert not set(data.dev.source) & set(data.train.source)


def test_alignment_gives_the_lexicon_and_pins_masks(toy_corpus):
    data = data_of(*toy_corpus[:2])
    assert data.lexicon.translations("řádek")[0][0] == "riadok"
    assert list(data.lexicon.links["⟦1⟧"]) == ["⟦1⟧"]


def test_the_nearest_pair_shares_the_most_words(toy_corpus):
    data = data_of(*toy_corpus[:2])
    nearest = data.neighbours.nearest(("hned", "smazat", "sloupec"))[0]
    assert nearest.pair.target == ("odstrániť", "stĺpec")
    assert nearest.similarity == pytest.approx(0.8)
    assert data.neighbours.nearest(("zcela", "jiné")) == ()


def test_sides_of_unequal_length(tmp_path):
    source, target = write(tmp_path, [("a", "b"), ("c", "d")])
    target.write_text("b\n")
    with pytest.raises(InputError, match=r"a\.cs has 2 lines but .*a\.sk has 1"):
        len(data_of(source, target).train)


def test_an_empty_corpus(tmp_path):
    with pytest.raises(InputError, match=r"a\.cs\) is empty"):
        len(data_of(*write(tmp_path, [])).train)


links = st.sets(st.tuples(st.integers(0, 5), st.integers(0, 5)), max_size=6)


@given(links, links)
def test_symmetrisation_lies_between_intersection_and_union(forward, backward):
    result = grow_diag_final_and(forward, backward)
    assert forward & backward <= result <= forward | backward
    for i, j in (forward | backward) - result:
        assert any(i == a or j == b for a, b in result)


def test_symmetrisation_grows_to_neighbours_only():
    grown = grow_diag_final_and({(0, 0), (0, 1), (0, 4)}, {(0, 0), (3, 3)})
    assert grown == {(0, 0), (0, 1), (3, 3)}

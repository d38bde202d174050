from contextlib import closing

import pytest

from hybridmt.translator import open_system

WORDS = {
    "Fenster": "window",
    "Drucker": "printer",
    "Tabelle": "table",
    "Tabellen": "tables",
    "Spalte": "column",
    "Spalten": "columns",
    "Ebene": "layer",
    "Ebenen": "layers",
    "Farbe": "colour",
}


@pytest.fixture(scope="module")
def hints(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unseen")
    (folder / "words.tsv").write_text("".join(f"{de}\t{en}\n" for de, en in WORDS.items()))
    (folder / "more.csv").write_text("en,de\nlamp,Lampe\nlight,Lampe\n")
    (folder / "c.toml").write_text(
        'source = "de"\ntarget = "en"\ndata.train = [{ path = "words.tsv" }]\n'
        '[engines.memory]\n[enrichers.unseen]\ndictionaries = ["more.csv"]\n'
    )
    with closing(open_system(folder / "c.toml")) as system:
        yield lambda text: [" ".join(hint.words) for hint in system.prepare([text])[0].hints]


def test_an_unseen_inflection_follows_the_corpus_analogies(hints):
    assert set(hints("Farben")) == {"colours", "colour"}


def test_a_compound_is_translated_from_its_parts(hints):
    assert "table window" in hints("Tabellenfenster")


def test_a_word_with_no_relatives_gets_no_hint(hints):
    assert hints("Giraffe") == []


def test_a_dictionary_word_is_offered_inflected_and_compounded(hints):
    assert set(hints("Lampe")) == {"lamp", "light"}
    assert "lamps" in hints("Lampen")
    assert "lamp colour" in hints("Lampenfarbe")

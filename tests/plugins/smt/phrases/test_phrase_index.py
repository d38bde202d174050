"""Extraction and scoring on demand."""

from math import exp

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hybridmt import Store
from hybridmt_smt.phrases import Decoder, IndexSettings, Parallel, PhraseIndex, Query


def make_index(pairs, **chosen):
    """Pairs without links are aligned word for word."""
    source, target = ([tuple(pair[side].split()) for pair in pairs] for side in (0, 1))
    links = [
        pair[2] if len(pair) > 2 else tuple((i, i) for i in range(len(words)))
        for pair, words in zip(pairs, source, strict=True)
    ]
    corpus = Parallel(source, target, links)
    return PhraseIndex(Store(), "test", pairs, lambda: corpus, {}, IndexSettings(**chosen))


def translate(index, text):
    decoder = Decoder([index], {})
    weights = decoder.weights | {"length": 0}
    return " ".join(next(decoder.decode([Query(tuple(text.split()))], weights))[0].words)


@settings(max_examples=30)
@given(st.sets(st.tuples(st.integers(0, 3), st.integers(0, 2)), min_size=1))
def test_the_pairs_are_those_consistent_with_the_alignment(links):
    index = make_index([("a b c d", "x y z", tuple(sorted(links)))], network=False)
    expected = {
        (tuple("abcd"[a:b]), tuple("xyz"[c:d]))
        for a in range(4)
        for b in range(a + 1, 5)
        for c in range(3)
        for d in range(c + 1, 4)
        if any(a <= i < b for i, _ in links) and all((a <= i < b) == (c <= j < d) for i, j in links)
    }
    assert {(pair.source, pair.target) for pair in index.pairs() if pair.target} == expected


def test_scores_follow_the_counts_and_the_order():
    swapped = ("red car", "auto rot", ((0, 1), (1, 0)))
    index = make_index([swapped] * 30 + [("car", "wagen")] * 10)
    pairs = {pair.target: pair for pair in index.pairs() if pair.source == ("car",)}
    assert exp(pairs["auto",].scores[2]) == pytest.approx(0.75, abs=0.02)
    assert exp(pairs["wagen",].scores[0]) == pytest.approx(1, abs=0.02)
    assert exp(pairs["auto",].reordering[4]) > 0.9  # The next target word's source is on its left.
    assert exp(pairs["wagen",].reordering[3]) > 0.8


def test_a_similar_sentence_outweighs_a_more_frequent_translation():
    pairs = [(f"open w{n}x table", f"OPEN W{n} TISCH") for n in range(4)]
    pairs += [("table of sorted columns", "TABELLE OF SORTED COLUMNS"), ("has", "HAS")] * 2
    assert translate(make_index(pairs), "table") == "TISCH"
    assert "TABELLE" in translate(make_index(pairs), "table has sorted columns")


def test_case_and_endings_are_backed_off_from():
    index = make_index([("dialogas", "dialog"), ("langas", "window")] * 3)
    assert translate(index, "Langas dialogo nežinomas") == "window dialog nežinomas"
    assert translate(make_index([("langas", "window")], views=("form",)), "Langas") == "Langas"


def test_numbers_and_masks_are_slots_for_the_input():
    links = ((0, 2), (1, 1), (2, 0))
    index = make_index([("⟦1⟧ times 0.5", "0,5 mal ⟦1⟧", links)] * 3 + [("7", "sieben")] * 3)
    assert translate(index, "⟦4⟧ times 12.25") == "12,25 mal ⟦4⟧"
    assert translate(index, "7") == "7"


def test_the_network_learns_an_ending_from_a_distant_word():
    pairs = [
        (f"{cue} a{n} b{n} file", f"{cue} a{n} b{n} {form}")
        for n in range(150)
        for cue, form in (("open", "datni"), ("inside", "datnē"))
    ]
    decoder = Decoder([make_index(pairs, neighbours=0)], {})
    for cue, form in (("open", "datni"), ("inside", "datnē")):
        query = Query((cue, "new", "big", "file"))
        (found,) = decoder.decode([query], {"context_ending": 1, "distortion": 9})
        assert found[0].words[-1] == form

"""The chart search, against trying every derivation."""

import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import Store
from hybridmt.lm import train_language_model
from hybridmt_assembler.rules import Scored
from hybridmt_assembler.search import ChartSearch

WEIGHTS = {"cost": 1.0, "lm": 0.7, "length": 0.3, "agreement_clash": -2.0}


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    text = [line.split() for line in ["a b c a b", "c c a", "b a b c", "a b c c"]]
    return train_language_model(Store(tmp_path_factory.mktemp("lm")), "lm", 1, lambda: text, 4)


def rule(body, labels="X", cost=0, strict=False):
    return Scored(body, labels, {"cost": cost}, "test", strict)


PHRASES = st.lists(st.sampled_from("abcz"), max_size=3).map(tuple)
CHOICES = st.dictionaries(PHRASES, st.integers(-3, 0), min_size=1, max_size=3)


@given(st.lists(CHOICES, min_size=3, max_size=3))
def test_a_wide_beam_finds_the_best_strings(model, columns):
    search = ChartSearch(["cost"], {"lm": model}, (), 100)
    matches = [
        (search.compile("w", [rule(" ".join(w), cost=c) for w, c in column.items()]), (i, i + 1))
        for i, column in enumerate(columns)
    ]
    swap = search.compile("[] []", [rule("[2] b [1]", "X X X", -1)])
    matches.append((swap, (0, 2, 0, 1, 1, 2)))
    best = {}
    for (a, x), (b, y), (c, z) in itertools.product(*(column.items() for column in columns)):
        for words, cost in ((a + b + c, x + y + z), ((*b, "b", *a, *c), x + y + z - 1)):
            score = cost + 0.7 * model.score(words) + 0.3 * len(words)
            best[words] = max(score, best.get(words, score))
    paths = search.search(3, matches, search.compile("[]", []), WEIGHTS, nbest=5)
    assert [p.score for p in paths] == pytest.approx(sorted(best.values())[::-1][:5], abs=1e-3)
    assert [p.score for p in paths] == pytest.approx([best[p.words] for p in paths], abs=1e-3)


@pytest.mark.parametrize(("strict", "found"), [(False, ["b !", "a !"]), (True, ["b !"])])
def test_a_clash_costs_or_forbids(strict, found):
    search = ChartSearch(["cost"], {}, ["Case"], 8)
    words = search.compile("w", [rule("a", "N(Case=Nom)"), rule("b", "N(Case=Gen)", -1)])
    frame = search.compile("[] w", [rule("[1] !", "X N(Case=Gen)", strict=strict)])
    matches = [(words, (0, 1)), (frame, (0, 2, 0, 1))]
    paths = search.search(2, matches, search.compile("[]", []), WEIGHTS, nbest=5)
    assert [" ".join(path.words) for path in paths] == found
    assert list(paths[0].steps) == [(1, 0, 0, 2), (0, 1, 0, 1)]


def test_a_gap_as_wide_as_its_match_is_refused():
    search = ChartSearch(["cost"], {}, (), 8)
    rules = search.compile("[] w", [rule("[1] !", "X X")])
    with pytest.raises(ValueError, match="proper part"):
        search.search(1, [(rules, (0, 1, 0, 1))], search.compile("[]", []), {})

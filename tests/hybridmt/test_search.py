from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import Store
from hybridmt.lm import train_language_model
from hybridmt.search import Edge, LatticeSearch

WEIGHTS = {"cost": -1.0, "lm": 0.7, "length": 0.3}
edges = st.builds(
    lambda start, span, words, cost: Edge(start, start + span, tuple(words), (cost / 7,)),
    st.integers(0, 3),
    st.integers(1, 2),
    st.lists(st.sampled_from("abcz"), max_size=2),
    st.integers(0, 20),
)


@pytest.fixture(scope="module")
def model():
    text = [list("abcab"), list("cab"), list("bba")]
    return train_language_model(Store(), "test-lm", text, lambda: text, 3)


def every_path(lattice, node, last):
    if node == last:
        yield (), 0
    for edge in lattice:
        if edge.start == node:
            for words, cost in every_path(lattice, edge.end, last):
                yield edge.words + words, edge.values[0] + cost


@given(st.lists(edges, min_size=1, max_size=14))
def test_the_search_finds_what_enumeration_finds(model, lattice):
    best = {}
    for words, cost in every_path(lattice, 0, max(edge.end for edge in lattice)):
        score = -cost + 0.7 * model.score(words) + 0.3 * len(words)
        best[words] = max(score, best.get(words, score))
    paths = LatticeSearch(["cost"], {"lm": model}, beam=100).search(lattice, WEIGHTS, 6)
    expected = sorted(best.values(), reverse=True)[:6]
    assert [path.score for path in paths] == pytest.approx(expected, abs=1e-3)
    assert [best[path.words] for path in paths] == pytest.approx(expected, abs=1e-3)
    assert len({path.words for path in paths}) == len(paths)


@pytest.mark.parametrize(("length", "width"), [(2, 2), (2, 9), (3, 5), (5, 3)])
def test_a_long_list_misses_no_path(length, width):
    words = [[f"{place}.{choice}" for choice in range(width)] for place in range(length)]
    lattice = [Edge(i, i + 1, (word,), ()) for i, row in enumerate(words) for word in row]
    text = [words[0], *map(list, product(*words))]
    model = train_language_model(Store(), "grid-lm", text, lambda: text, 3)
    paths = LatticeSearch([], {"lm": model}, beam=1000).search(lattice, {"lm": 1}, 1000)
    assert {path.words for path in paths} == set(product(*words))


def test_a_label_model_reads_labels_in_place_of_words(model):
    lattice = [
        Edge(0, 1, ("x",), (), labels=("z",)),
        Edge(0, 1, ("y",), (), labels=("c", "a")),
        Edge(1, 2, (), (), labels=("b",)),
    ]
    search = LatticeSearch([], {"lm": model}, label_models={"links": model})
    paths = {path.words: path.features for path in search.search(lattice, {"links": 1}, 2)}
    assert paths["y",]["links"] == pytest.approx(model.score("cab"))
    assert paths["x",]["links"] == pytest.approx(model.score("zb"))
    assert paths["y",]["lm"] == pytest.approx(model.score("y"))


def test_a_backward_edge_is_refused():
    with pytest.raises(ValueError, match="later node"):
        LatticeSearch([], {}).search([Edge(1, 1, ("a",), ())], {})

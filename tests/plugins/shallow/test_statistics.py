"""The parts that count: letter pairs, the form dictionary's blocks, and word pairs."""

import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt_shallow.learned_forms import blocks
from hybridmt_shallow.letters import letter_pairs
from hybridmt_shallow.nodes import Node
from hybridmt_shallow.pairs import max_marginals
from hybridmt_shallow.structures import Structure

words = st.text("aábcčě", min_size=1, max_size=8)


@given(words, words)
def test_letter_pairs_spell_both_words(source, target):
    pairs = letter_pairs(source, target)
    assert "".join(pair[0] for pair in pairs) == source
    assert "".join(pair[1:] for pair in pairs) == target


def test_blocks_are_the_smallest_spans_that_translate_together():
    source, target = ("i", "když", "není", "tady"), ("hoci", "tu", "nie", "je")
    found = list(blocks(source, target, ((0, 0), (1, 0), (2, 2), (2, 3), (3, 1))))
    assert found == [(("i", "když"), ("hoci",)), (("není",), ("nie", "je")), (("tady",), ("tu",))]


@given(st.lists(st.integers(0, 9), max_size=4), st.randoms(use_true_random=False))
def test_max_marginals_equal_those_of_enumeration(choices, random):
    parents = {unit: choice % unit for unit, choice in enumerate(choices, 1)}
    links = {(u, a, b): random.randint(-5, 5) for u in parents for a in "xy" for b in "xy"}
    units = range(len(parents) + 1)

    def node(unit):
        return Node(unit, (), Structure(), tuple(node(u) for u in parents if parents[u] == unit))

    totals = {
        lemmas: sum(links[u, lemmas[parent], lemmas[u]] for u, parent in parents.items())
        for lemmas in itertools.product("xy", repeat=len(units))
    }
    found = max_marginals(
        node(0), dict.fromkeys(units, "xy"), lambda _, a, c, b: links[c.unit, a, b]
    )
    for unit, lemma in itertools.product(units, "xy"):
        best = max(total for lemmas, total in totals.items() if lemmas[unit] == lemma)
        assert found[unit][lemma] == pytest.approx(best - max(totals.values()))

"""The composition table and the network against real regions of the plane."""

import random
from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt_spatial import rcc8
from hybridmt_spatial.network import Contradiction, Network


def of_discs(a, b):
    """Discs are (x, y, radius) in integers, so that touching is exact."""
    gap = (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2
    outer, inner = (a[2] + b[2]) ** 2, (a[2] - b[2]) ** 2
    if a == b:
        return rcc8.EQ
    if gap > inner:
        return rcc8.DC if gap > outer else rcc8.EC if gap == outer else rcc8.PO
    if a[2] < b[2]:
        return rcc8.TPP if gap == inner else rcc8.NTPP
    return rcc8.TPPi if gap == inner else rcc8.NTPPi


def of_cells(a, b):
    """Unions of closed unit squares, which may have holes and several pieces."""

    def grown(cells):
        return {(x + i, y + j) for x, y in cells for i, j in product((-1, 0, 1), repeat=2)}

    if a == b:
        return rcc8.EQ
    if a < b:
        return rcc8.NTPP if grown(a) <= b else rcc8.TPP
    if b < a:
        return rcc8.NTPPi if grown(b) <= a else rcc8.TPPi
    return rcc8.PO if a & b else rcc8.EC if grown(a) & b else rcc8.DC


discs = st.tuples(st.integers(0, 6), st.integers(0, 4), st.integers(1, 5))
boxes = st.tuples(*[st.integers(0, 4)] * 2, *[st.integers(1, 6)] * 2).map(
    lambda box: set(product(range(box[0], box[0] + box[2]), range(box[1], box[1] + box[3])))
)
shapes = st.lists(boxes, min_size=1, max_size=2).map(lambda parts: set().union(*parts))


def test_the_table_is_exactly_what_discs_can_do():
    every = [(x, y, r) for x in range(9) for y in (0, 3) for r in range(1, 6)]
    relation = {(a, b): of_discs(a, b) for a, b in product(every, repeat=2)}
    seen = dict.fromkeys(product(rcc8.BASE, repeat=2), 0)
    for a, b, c in product(every, repeat=3):
        seen[relation[a, b], relation[b, c]] |= relation[a, c]
    assert seen == {pair: rcc8.compose(*pair) for pair in seen}


@given(st.lists(shapes, min_size=3, max_size=6))
def test_the_table_holds_of_any_shapes(regions):
    for a, b, c in product(regions, repeat=3):
        assert of_cells(a, c) & rcc8.compose(of_cells(a, b), of_cells(b, c))
        assert of_cells(b, a) == rcc8.converse(of_cells(a, b))


@given(st.lists(discs, min_size=3, max_size=9), st.integers(0, 1000))
def test_true_facts_never_imply_a_false_one(regions, seed):
    network, chance = Network(), random.Random(seed)
    for i, j in list(combinations(range(len(regions)), 2))[1:]:
        if chance.random() < 0.7:
            network.add(str(i), of_discs(regions[i], regions[j]), str(j))
    network.reduce(keep=("0", "1"))
    assert network.relation("0", "1") & of_discs(*regions[:2])


def test_a_contradiction_is_found_around_a_long_cycle():
    network = Network()
    for inner, outer in zip("abcde", "bcdea", strict=True):
        network.add(inner, rcc8.PP, outer)
    with pytest.raises(Contradiction):
        network.reduce()

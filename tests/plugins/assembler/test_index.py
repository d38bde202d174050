"""The mapped index, against plain lists and trying every way to fit an input."""

from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import InputError
from hybridmt_assembler.index import RuleIndex, write_index
from hybridmt_assembler.rules import SLOT, Rule
from hybridmt_assembler.store import counted

WORDS = ["a", "a\x01", "ab", "ż"]
INPUTS = st.lists(st.sampled_from([*WORDS, SLOT]), min_size=1, max_size=4).map(" ".join)
RULES = st.tuples(
    INPUTS, st.sampled_from(["", "x", "x y"]), st.sampled_from("XN"), st.integers(1, 5)
).map(lambda fields: Rule(*fields))


@given(st.lists(RULES, max_size=30), INPUTS)
def test_rules_come_back_counted_and_the_commonest_first(tmp_path_factory, rules, other):
    path = tmp_path_factory.mktemp("index") / "rules.bin"
    write_index(path, counted(rules))
    index, seen, anywhere = RuleIndex.load(path), Counter(), Counter()
    for rule in rules:
        seen[rule[:3]] += rule.seen
        anywhere[rule.body] += rule.seen
    for symbols in {other, *(rule.input for rule in rules)}:
        own = sorted((-n, body, labels) for (s, body, labels), n in seen.items() if s == symbols)
        expected = [(body, labels, -n, 0, 0, anywhere[body]) for n, body, labels in own]
        assert index.entries(symbols, 3) == expected[:3]
        assert index.count(symbols) == -sum(n for n, _, _ in own)


def fits(symbols, words, start):
    """Each stop of the symbols from `start`, with the gaps that they leave."""
    if not symbols:
        yield start, ()
    elif symbols[0] == SLOT:
        for cut in range(start + 1, len(words) + 1):
            yield from ((stop, (start, cut, *gaps)) for stop, gaps in fits(symbols[1:], words, cut))
    elif words[start : start + 1] == symbols[:1]:
        yield from fits(symbols[1:], words, start + 1)


@given(
    st.sets(INPUTS, max_size=12), st.lists(st.sampled_from(WORDS), max_size=8), st.integers(1, 6)
)
def test_anchors_find_every_fit_within_the_limits(inputs, words, limit):
    dense = limit - 1
    expected = [
        (symbols, start, stop, *gaps)
        for symbols in inputs
        for start in range(len(words))
        for stop, gaps in fits(symbols.split(), words, start)
        if " " in symbols
        and (not gaps or stop - start <= limit)
        and (len(gaps) <= 4 or gaps[-1] - start <= dense)
    ]
    lattice, found = [(i, i + 1, word) for i, word in enumerate(words)], []
    for symbols, places in RuleIndex.of_inputs(inputs).match(lattice, limit, dense).items():
        size = 2 + 2 * symbols.count(SLOT)
        found += [(symbols, *places[at : at + size]) for at in range(0, len(places), size)]
    assert sorted(found) == sorted(expected)


def test_a_cut_file_is_reported(tmp_path):
    path = tmp_path / "rules.bin"
    write_index(path, [Rule("a", "x", "X")])
    path.write_bytes(path.read_bytes()[:-1])
    with pytest.raises(InputError, match=r"rules\.bin is damaged"):
        RuleIndex.load(path)

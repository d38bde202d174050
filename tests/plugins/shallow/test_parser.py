"""Unification, the memoised chain graph against a plain one, and the parser plugin."""

import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import Choice
from hybridmt.translator import open_system
from hybridmt_shallow.chaingraph import ChainGraph
from hybridmt_shallow.chart import Chart
from hybridmt_shallow.grammar import Grammar
from hybridmt_shallow.structures import Structure, atoms, unify

values = st.recursive(
    st.sets(st.sampled_from("abc"), min_size=1).map(atoms),
    lambda inner: st.dictionaries(st.sampled_from("xy"), inner).map(Structure),
    max_leaves=4,
)
structures = st.dictionaries(st.sampled_from("xyz"), values).map(Structure)
labels = st.sampled_from("ABC")
rules = st.lists(st.tuples(st.lists(labels, min_size=2, max_size=3), labels), max_size=4)
sentences = st.lists(st.lists(labels, min_size=1, max_size=2, unique=True), min_size=1, max_size=5)


@given(structures, structures, structures)
def test_unification_is_commutative_associative_and_idempotent(a, b, c):
    def both(left, right):
        return None if left is None or right is None else unify(left, right)

    assert both(a, b) == both(b, a)
    assert both(both(a, b), c) == both(a, both(b, c))
    assert both(a, a) == both(a, Structure()) == a


def plain_clean_up(rules, words):
    """The paper's algorithm, by enumeration."""
    edges = {(i, i + 1, label) for i, word in enumerate(words) for label in word}
    used = set()

    def chains(start, wanted):
        if not wanted:
            return [()]
        firsts = [edge for edge in edges if edge[0] == start and edge[2] == wanted[0]]
        return [(edge, *rest) for edge in firsts for rest in chains(edge[1], wanted[1:])]

    for _, start, (left, result) in itertools.product(words, range(len(words)), rules):
        for chain in chains(start, left):
            edges.add((start, chain[-1][1], result))
            used.update(chain)

    def paths(start):
        if start == len(words):
            return [()]
        return [(edge, *rest) for edge in edges if edge[0] == start for rest in paths(edge[1])]

    shackles = {node for start, stop, _ in edges for node in range(start + 1, stop)}
    costs = {path: sum((e in used) + (e[1] in shackles) for e in path) for path in paths(0)}
    return {edge for path, cost in costs.items() if cost == min(costs.values()) for edge in path}


def test_the_chain_graph_keeps_what_the_papers_clean_up_keeps(tmp_path):
    @given(rules, st.lists(sentences, max_size=3))
    def check(rules, batch):
        patterns = [" ".join(f"((cat {label}))" for label in left) for left, _ in rules]
        text = [f"(({p}) ($1 ((cat {r[1]}))))" for p, r in zip(patterns, rules, strict=True)]
        (tmp_path / "grammar").write_text("\n".join(text))
        chart = Chart(Grammar([tmp_path / "grammar"]))
        for words in batch:
            bunches = [tuple(chart.category(Structure(cat=label)) for label in w) for w in words]
            bundles = ChainGraph(chart, bunches, 10).clean()
            kept = {(a, b, c.structure["cat"]) for a, b, found in bundles for c in found}
            assert kept == plain_clean_up(rules, words)

    check()


@pytest.fixture
def parse(shallow, tmp_path, plugin):
    """`parse(grammar, text)` gives the tree and its brackets."""

    def run(grammar, text):
        def brackets(tree):
            inner = " ".join(map(brackets, tree.children))
            return f"[{tree.label} {inner}]" if inner else text.split()[tree.start]

        shallow()
        (tmp_path / "own").write_text(grammar, encoding="utf-8")
        choice = Choice(use="chaingraph", grammar="own", morphology="table")
        system = open_system(tmp_path / "system.toml", plugins=[plugin])
        [tree] = system.helper("parser", choice, "cs").part.parse([text.split()])
        return tree, brackets(tree)

    return run


def test_the_parser_gives_a_tree_with_heads_and_features(parse):
    grammar = """(noun (((cat n))) ($1 ((cat NP))))
    (adjective (((cat a) (case $c)) ((cat NP) (case $c))) ($2 ((amod $1))))
    (preposition (((cat prep) (case $c)) ((cat NP) (case $c))) ($2 ((cat PP) (prep $1))))"""
    tree, text = parse(grammar, "stojí na jarní louce ⟦1⟧")
    assert text == "[ROOT stojí [PP na [NP jarní [NP louce]]] ⟦1⟧]"
    _, phrase, mask = tree.children
    assert (phrase.head, phrase.features["case"], phrase.features["rule"]) == (
        3,
        "loc",
        "preposition",
    )
    assert (phrase.children[0].features["gfunc"], mask.label) == ("prep", "SYM")


@pytest.mark.parametrize(
    ("pattern", "text", "matches"),
    [
        ("(case dat loc)", "louce", True),
        ("(case (not dat loc))", "louce", False),
        ("(case nom)", "IBM", False),
        ("(case nom -)", "IBM", True),
        ("(case $c)", "IBM", True),
        ("(case +)", "IBM", False),
        ("(capital 1) (initial i)", "IBM", True),
        ("(prep ((lemma na)))", "na kopci", True),
        ("(prep ((lemma v)))", "na kopci", False),
        ("(type sign)", "louce", True),
        ("(type phrase)", "louce", False),
    ],
)
def test_patterns(parse, pattern, text, matches):
    grammar = f"""(type word sign) (type phrase sign)
    ((((pos prep) (case $c)) ((pos n) (case $c))) ($2 ((prep $1))))
    ((({pattern}) ((form "!"))) ($1 ((cat S))))"""
    assert (parse(grammar, f"{text} !")[0].label == "S") == matches


def test_ambiguity_never_multiplies_out(shallow):
    system = shallow(longest=8, transfer="(decomp (recursive 1) (child= ()) (copydown (case)))")
    [text] = system.translate([" ".join(["jarní", "staré", "hrady", "uvedla", "louce"] * 40)])
    assert len(text.split()) == 200

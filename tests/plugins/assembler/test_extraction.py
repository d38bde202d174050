"""Properties of random alignment graphs, and the pruning of links."""

from itertools import pairwise

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from hybridmt import Tree
from hybridmt_assembler.extraction import Extractor
from hybridmt_assembler.graph import AlignmentGraph, nodes_of
from hybridmt_assembler.labelling import Labeller
from hybridmt_assembler.links import LinkCounts, prune
from hybridmt_assembler.rules import SLOT, Rule, parse_body


@st.composite
def trees(draw, start, stop):
    label, head = draw(st.sampled_from("ABC")), draw(st.integers(start, stop - 1))
    if stop - start == 1 and draw(st.integers(0, 3)) < 3:
        return Tree(label, start, stop, start)
    inner = st.sets(st.integers(start + 1, stop - 1), min_size=1) if stop > start + 1 else None
    cuts = [start, *sorted(draw(inner) if inner is not None else ()), stop]
    children = tuple(draw(trees(a, b)) for a, b in pairwise(cuts))
    return Tree(label, start, stop, head, children)


@st.composite
def graphs(draw, most=7):
    """A source length, a tree and links."""
    width, size = draw(st.integers(1, most)), draw(st.integers(1, most))
    link = st.tuples(st.integers(0, width - 1), st.integers(0, size - 1))
    links = draw(st.sets(link, min_size=min(width, size), max_size=most + 1))
    return width, draw(trees(0, size)), sorted(links)


def words(prefix, count):
    return tuple(prefix + "abcdefgh"[index] for index in range(count))


def by_definition(node, nodes, links):
    """Definition 1, on the graph itself. Unaligned source words are not part of the graph."""
    edges = [(n, child) for n in nodes for child in n.children if child is not node]
    edges += [(n, i) for n in nodes for i, j in links if not n.children and n.start == j]
    reached = {node}
    while more := {b for e in edges for a, b in (e, e[::-1]) if a in reached and b not in reached}:
        reached |= more
    dissects = node is nodes[-1] or nodes[-1] not in reached
    inside = "".join("x" if i in reached else " " for i in sorted({i for i, _ in links}))
    return dissects and len(inside.split()) == 1


@settings(max_examples=200)
@given(graphs())
def test_the_bit_vectors_agree_with_definition_1(case):
    _, tree, links = case
    nodes = nodes_of(tree)
    found = AlignmentGraph(nodes, links).inducing
    assert found == [node for node in nodes if by_definition(node, nodes, links)]


@given(graphs())
def test_every_rule_is_a_piece_of_its_sentence_pair(case):
    width, tree, links = case
    source, target = words("s", width), words("t", tree.stop)
    graph, counts = AlignmentGraph(nodes_of(tree), links), LinkCounts([(source, target, links)])
    rows = Extractor(source, target, graph, counts, Labeller((), None)).rules(composed=True)
    for rule in map(Rule._make, rows):
        symbols, body = rule.input.split(), parse_body(rule.body)
        slots = sorted(symbol for symbol in body if isinstance(symbol, int))
        assert slots == list(range(symbols.count(SLOT))) == list(range(rule.labels.count(" ")))
        assert all((source[i] in symbols) == (target[j] in body) for i, j in links)


def brackets(tree, target):
    inside = " ".join(brackets(child, target) for child in tree.children) or target[tree.start]
    return f"({tree.label} {inside})"


@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(graphs(most=6))
def test_a_training_sentence_is_derived_again_from_its_minimal_rules(workshop, case):
    width, tree, links = case
    source, target = words("s", width), words("t", tree.stop)
    files = {"s": " ".join(source), "t": brackets(tree, target)}
    files["a"] = " ".join(f"{i}-{j}" for i, j in links)
    translator = workshop.load(
        'annotated = [{ source = "s", trees = "t", alignments = ["a"] }]\ncomposed = false\n'
        'merging = "strict"\nprune = 0\nsynthesis = 0\nspan_limit = 20\nbeam = 300',
        files,
    )
    assert target in [found.words for found in workshop.assemble(translator, files["s"], 300)]


def flat(size):
    return nodes_of(Tree("S", 0, size, 0, tuple(Tree("W", i, i + 1, i) for i in range(size))))


def test_a_weak_link_that_blocks_rules_is_pruned():
    graph = AlignmentGraph(flat(3), [(0, 0), (0, 2), (1, 1), (2, 2)])
    assert len(graph.inducing) == 2
    pruned = prune(graph, [0.9, 0.1, 0.9, 0.9], 0.3)
    assert pruned.links == ((0, 0), (1, 1), (2, 2))
    assert len(pruned.inducing) == 5


def test_a_strong_link_stays_unless_the_sentence_would_be_one_rule():
    split = AlignmentGraph(flat(3), [(0, 0), (0, 2), (1, 1), (2, 2)])
    assert prune(split, [0.9, 0.8, 0.9, 0.9], 0.3).links == split.links
    dense = AlignmentGraph(flat(3), [(0, 0), (0, 1), (0, 2), (1, 1), (2, 2)])
    assert dense.is_whole
    assert not prune(dense, [0.9, 0.8, 0.8, 0.9, 0.9], 0.3).is_whole

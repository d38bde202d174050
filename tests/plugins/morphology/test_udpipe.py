"""Real UDPipe, trained on a model-written toy treebank; and dependencies as phrases."""

import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import InputError, Tree, phrase_tree

FRAME = """1\tthe\tthe\tDET\t_\t_\t2\tdet\t_\t_
2\t{0}s\t{0}\tNOUN\t_\tNumber=Plur\t3\tnsubj\t_\t_
3\t{1}\t{1}\tVERB\t_\tTense=Pres\t0\troot\t_\t_
4\tnear\tnear\tADP\t_\t_\t6\tcase\t_\t_
5\tthe\tthe\tDET\t_\t_\t6\tdet\t_\t_
6\t{2}\t{2}\tNOUN\t_\tNumber=Sing\t3\tobl\t_\t_

"""
WORDS = ["the", "dogs", "walk", "near", "the", "park"]


@pytest.fixture(scope="module")
def options(tmp_path_factory):
    path = tmp_path_factory.mktemp("treebank") / "toy.conllu"
    rows = itertools.product(["dog", "cat", "duck"], ["walk", "park"], ["walk", "park", "lake"])
    path.write_text("".join(FRAME.format(*row) for row in rows), encoding="utf-8")
    return {"train": [str(path)], "iterations": 5}


def test_the_tagger_looks_at_the_context(ask, options):
    english = ask("udpipe", "en", **options)
    tagged, empty = english.part.tag([WORDS, []])
    assert [reading.pos for reading in tagged] == ["DET", "NOUN", "VERB", "ADP", "DET", "NOUN"]
    assert (tagged[1].lemma, empty) == ("dog", [])
    assert {reading.pos for reading in english.readings("park")} == {"NOUN", "VERB"}
    assert english.readings("frogs")[0].guessed
    assert english.forms("cat", "NOUN", "Number=Plur") == ("cats",)


def test_a_given_model_parses(context, options, model_home):
    trained = context.parser({"use": "udpipe", **options}, "en").parse([WORDS])
    assert [child.label for child in trained[0].children] == ["NP", "VERB", "PP"]
    model = next(model_home.glob("steps/udpipe-*/model.udpipe"))
    assert context.parser({"use": "udpipe", "model": str(model)}, "en").parse([WORDS]) == trained


def test_bad_input(ask, write):
    with pytest.raises(InputError, match="not a UDPipe 1 model"):
        ask("udpipe", "en", model=write("model", "text")).readings("dog")
    with pytest.raises(InputError, match=":1: '_' is not a head"):
        ask("udpipe", "en", train=[write("t", FRAME.replace("\t2\tdet", "\t_\tdet"))])
    with pytest.raises(InputError, match="either `model` or `train`"):
        ask("udpipe", "en")


@st.composite
def dependency_trees(draw):
    order = draw(st.permutations(range(draw(st.integers(1, 9)))))
    heads = {word: draw(st.sampled_from([-1, *order[:i]])) for i, word in enumerate(order)}
    return [heads[word] for word in sorted(heads)]


def covered(tree):
    words = [word for child in tree.children for word in covered(child)] or [tree.head]
    assert words == list(range(tree.start, tree.stop))
    assert tree.head in words
    return words


@given(dependency_trees())
def test_crossing_arcs_still_give_continuous_phrases(heads):
    leaves = [Tree("VERB", i, i + 1, i) for i in range(len(heads))]
    assert covered(phrase_tree(leaves, heads)) == list(range(len(heads)))

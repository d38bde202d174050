"""The ranker's features, on the toy corpus."""

import pytest

from hybridmt import Hypothesis, Proposals, Sentence
from hybridmt.context import Context
from hybridmt.rank.novelty import Novelty
from hybridmt.rank.support import Support
from hybridmt.translator import open_system

SOURCE = "nelze uložit prázdný řádek ."
RIGHT = "nedá sa uložiť prázdny riadok ."


@pytest.fixture(scope="module")
def system(toy_config):
    parts = "[tuning]\nrounds = 0\n[engines.smt]\n[engines.memory]\n[ranker]\njoint_epochs = 80"
    system = open_system(toy_config(parts))
    yield system
    system.close()


def ranked(system, *texts, links=()):
    """Every text comes with the same score from one engine, so only the judges tell them apart."""
    listed = [Hypothesis(tuple(text.split()), alignment=links) for text in texts]
    item = Proposals(Sentence.from_words(SOURCE.split()), {"smt": listed})
    return {" ".join(h.words): h for h in system.ranker.part.rank([item], [[]])[0]}


@pytest.mark.parametrize(
    ("wrong", "feature", "values"),
    [
        ("nedá sa uložiť riadok .", "lost", (0, 1)),
        ("nedá sa uložiť . prázdny riadok .", "marks", (0, 1)),
        ("nedá sa uložiť prázdny riadok ?", "marks", (0, 2)),
        ("nedá sa uložiť prázdny rjadok .", "unknown", (0, 1)),
    ],
)
def test_a_fault_is_counted_and_loses(system, wrong, feature, values):
    found = ranked(system, wrong, RIGHT)
    assert list(found) == [RIGHT, wrong]
    assert tuple(hypothesis.features[feature] for hypothesis in found.values()) == values


@pytest.mark.parametrize("feature", ["joint", "added", "covered"])
def test_a_fluent_mistranslation_scores_lower(system, feature):
    wrong = "nedá sa uložiť prázdny zoznam ."
    found = ranked(system, wrong, RIGHT, links=((0, 0), (0, 1), (1, 2), (2, 3), (3, 4), (4, 5)))
    assert found[RIGHT].features[feature] > found[wrong].features[feature] + 1


def test_a_score_is_the_weighted_sum_of_its_features(system):
    weights = system.ranker.part.weights
    for hypothesis in ranked(system, RIGHT, "riadok sa nedá").values():
        total = sum(weights[name] * value for name, value in hypothesis.features.items())
        assert hypothesis.score == pytest.approx(total)


def test_the_odds_of_another_domain_rise_with_distance_and_with_unknown_words(system):
    novelty = Novelty(Context(system, "test"))
    texts = [SOURCE, "řádek prázdný uložit nelze .", "řeka teče přes les ."]
    usual, reordered, foreign = (novelty.odds(tuple(text.split())) for text in texts)
    assert usual < 1 < reordered < foreign


def test_support_is_the_share_of_each_list_that_backs_a_word_or_pair_less_a_half():
    one, two, three = ("a", "b"), ("a", "c"), ("c", "c", "d")
    lists = {
        "even": [Hypothesis(one, score=-1.0), Hypothesis(two, score=-1.0)],
        "sure": [Hypothesis(three, score=0.0), Hypothesis(one, score=-40.0)],
    }
    rows = Support(["even", "sure", "absent"]).judge(("x",), lists, [one, two, three])
    assert rows == [
        [0.0, 0.5, 0.5, -12.0, -1.0, -1.5, 0.0, 0.0, 0.0],
        [0.0, 0.5, 0.5, -13.0, 0.0, -1.5, 0.0, 0.0, 0.0],
        [-1.0, -0.5, -2.0, 0.0, 1.0, 2.0, 0.0, 0.0, 0.0],
    ]

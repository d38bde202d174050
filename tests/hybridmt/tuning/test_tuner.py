import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sacrebleu.metrics import BLEU, CHRF

from hybridmt.config import TuningOptions
from hybridmt.tuning.loop import tune
from hybridmt.tuning.pool import Candidate, corpus_score, statistics

texts = st.lists(st.sampled_from(["až", "b", "čaj", "dům"]), min_size=6, max_size=12).map(" ".join)


@given(st.lists(st.tuples(texts, texts), min_size=1, max_size=5))
def test_scores_agree_with_sacrebleu(pairs):
    outputs, references = map(list, zip(*pairs, strict=True))
    rows = [statistics([output], reference)[0] for output, reference in pairs]
    for name, metric in (("bleu", BLEU(tokenize="none")), ("chrf", CHRF())):
        expected = metric.corpus_score(outputs, [references]).score
        assert corpus_score(rows, name) == pytest.approx(expected, abs=1e-6)


def test_tuning_finds_the_feature_that_tells_quality_and_is_repeatable():
    generator = random.Random(0)
    references = [" ".join(f"w{generator.randrange(99)}" for _ in range(8)) for _ in range(60)]
    lists = [
        [
            Candidate(
                " ".join(["x"] * errors + reference.split()[errors:]),
                {"errors": errors, "noise": generator.gauss(0, 3), "pinned": generator.random()},
            )
            for errors in range(6)
        ]
        for reference in references
    ]

    def decode(weights, nbest):
        def cost(candidate):
            return -sum(weights[name] * value for name, value in candidate.features.items())

        return [sorted(candidates, key=cost)[:nbest] for candidates in lists]

    start = {"errors": 0.2, "noise": 1.0, "pinned": 0.1}
    tuned = tune(decode, references, start, frozenset(["pinned"]), TuningOptions())
    for weights in (tuned.weights, *tuned.folds):
        assert [found[0].text for found in decode(weights, 1)] == references
        assert weights["pinned"] == 0.1
    assert tune(decode, references, start, frozenset(["pinned"]), TuningOptions()) == tuned

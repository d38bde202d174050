"""The metrics and `hybridmt evaluate`. The sentences are model-written."""

import json
from math import log2

import pytest
import sacrebleu

from hybridmt.evaluate.metrics import NAMES, create, unspaced_language
from hybridmt.evaluate.report import compare

FIRST = ["The train leaves at noon today.", "Nobody knew the answer.", "It rained all week long."]
SECOND = ["Today the train departs at noon.", "No one knew the answer.", "It rained all week."]
OUTPUT = ["The train departs at noon today.", "No one knew an answer.", ""]


@pytest.mark.parametrize("name", ["bleu", "chrf", "ter"])
@pytest.mark.parametrize("references", [[FIRST], [FIRST, SECOND]])
def test_scores_are_sacrebleu_s(name, references):
    metric = create(name, references)
    expected = getattr(sacrebleu, f"corpus_{name}")(OUTPUT, references).score
    assert metric.corpus_score(OUTPUT) == pytest.approx(expected)
    assert f"nrefs:{len(references)}|" in metric.signature


def test_nist_weighs_matches_by_information():
    nist = create("nist", [["a b a c"]])
    # Of four words, `a` carries 1 bit and `b` 2; `a b` carries 1 bit, and `b a` and `a b a` none.
    assert nist.corpus_score(["a b a d"]) == pytest.approx((1 + 2 + 1) / 4 + 1 / 3)
    assert nist.corpus_score([""]) == 0


def test_nist_halves_at_two_thirds_of_the_length():
    assert create("nist", [["a b c"]]).corpus_score(["a b"]) == pytest.approx(log2(3) / 2)


def test_accuracy_is_a_mean_over_segments_of_the_nearest_reference():
    accuracy = create("accuracy", [["abcd", "wxyz"], ["zzzz", "mn"]])
    assert accuracy.corpus_score(["abcx", "mn"]) == pytest.approx((75 + 100) / 2)


def test_chinese_and_japanese_are_scored_by_character():
    reference = ["我们今天去北京看朋友。"]
    assert [unspaced_language(t) for t in (reference, ["今日は雨です。"], FIRST)] == [
        "zh",
        "ja",
        "",
    ]
    assert 50 < create("bleu", [reference], "zh").corpus_score(["我们今天去北京看老师。"]) < 100


def test_the_bootstrap_tells_a_real_gap_from_chance():
    reference = [f"line number {i} of the text" for i in range(40)]

    def spoilt(lines):
        return [text + " oh no" * (i in lines) for i, text in enumerate(reference)]

    outputs = {"base": spoilt(range(20)), "same": spoilt(range(20))}
    outputs |= {"alike": spoilt(range(21, 40)), "better": reference}
    metrics = {"bleu": create("bleu", [reference])}
    results = {s: row["bleu"] for s, row in compare(outputs, metrics, 200, 1).results.items()}
    assert results["base"].p_value is None
    assert results["same"].p_value == 1
    assert results["alike"].p_value > 0.3
    assert results["better"].p_value < 0.01
    assert results["base"].interval[0] < results["base"].score < results["base"].interval[1]
    assert compare(outputs, metrics, 200, 1).results["alike"]["bleu"] == results["alike"]


def test_the_command(cli, tmp_path):
    for name, lines in {"r1": FIRST, "r2": SECOND, "out.txt": OUTPUT, "short": FIRST[:2]}.items():
        (tmp_path / name).write_text("\n".join(lines) + "\n")
    arguments = ["evaluate", "--reference", "r1", "--reference", "r2", "--resamples", 20]
    done = cli(*arguments, "out.txt", "r1", "--json", cwd=tmp_path)
    output, perfect = map(json.loads, done.stdout.splitlines())
    assert output["system"] == perfect["bootstrap"]["baseline"] == "out"
    assert (perfect["bleu"], perfect["ter"], perfect["accuracy"]) == pytest.approx((100, 0, 100))
    assert list(perfect["p_values"]) == list(perfect["signatures"]) == list(NAMES)
    table = cli(*arguments, stdin="\n".join(OUTPUT) + "\n", cwd=tmp_path).stdout
    assert f"{output['bleu']:.2f}" in table
    assert "BLEU: nrefs:2|" in table
    assert "but short has 2" in cli(*arguments, "short", cwd=tmp_path, status=2).stderr

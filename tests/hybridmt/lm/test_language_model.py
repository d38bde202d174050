import gzip
import math
import random

import kenlm
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import InputError, Store
from hybridmt.lm import LanguageModel, induce_classes, train_language_model
from hybridmt.lm.estimate import write_arpa

sentences = st.lists(st.lists(st.sampled_from("abcde"), max_size=8), min_size=1, max_size=20)


def train(corpus, order):
    return train_language_model(Store(), "test-lm", corpus, lambda: corpus, order)


@given(sentences, st.integers(1, 8), st.lists(st.sampled_from("abcz"), max_size=8))
def test_the_next_word_has_probability_one_after_any_history(corpus, order, history):
    model = train(corpus, order)
    _, state = model.advance(model.begin_state, history)
    words = {word for sentence in corpus for word in sentence} | {"<unk>", "</s>"}
    total = sum(math.exp(model.advance(state, [word])[0]) for word in words)
    assert total == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize("order", [1, 2, 5, 6])
def test_scores_agree_with_kenlm(order):
    generator = random.Random(order)
    text = [[f"w{int(generator.paretovariate(0.7))}" for _ in range(9)] for _ in range(600)]
    model = train(text[:500], order)
    peer = kenlm.Model(str(model.arpa))
    for words in text[480:]:
        assert model.score(words) / math.log(10) == pytest.approx(
            peer.score(" ".join(words)), abs=1e-3
        )


def test_a_worked_bigram_model():
    # Continuation counts: a 1, b 1, </s> 2. With the fallback discounts 0.5 and 1 half of the mass
    # is spread over four words, and "a" was followed once each by "b" and "</s>".
    model = train([["a", "b"], ["a"]], 2)
    unigram = 0.5 / 4 + 0.5 / 4
    _, state = model.advance(0, ["a"])
    assert math.exp(model.advance(state, ["b"])[0]) == pytest.approx(0.5 / 2 + 0.5 * unigram, 1e-4)


PRUNED = """\\data\\
ngram 1=4
ngram 2=1
ngram 3=1

\\1-grams:
-99\t<s>\t-0.5
-1\t</s>
-1\ta\t-0.25
-2\tb

\\2-grams:
-0.1\tb </s>

\\3-grams:
-0.2\t<s> a b

\\end\\
"""


def test_a_pruned_gzipped_model_without_unk(tmp_path):
    path = tmp_path / "pruned.arpa.gz"
    path.write_bytes(gzip.compress(PRUNED.replace("\n", "\r\n").encode()))
    model = LanguageModel(path, Store())
    assert model.score(["a", "b"]) / math.log(10) == pytest.approx(-1.5 - 0.2 - 0.1)
    assert "a" in model
    assert "z" not in model


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("-2\tb", "x\tb", r":10: a log probability"),
        ("b </s>", "c </s>", r":13: a word of this n-gram"),
        ("ngram 2=1", "ngram 2=2", r":15: the header promises 2 2-grams"),
        ("\\end\\\n", "", r"stops before"),
        ("\\data\\", "words", r"not ARPA"),
    ],
)
def test_a_bad_file_is_diagnosed(tmp_path, old, new, message):
    path = tmp_path / "bad.arpa"
    path.write_text(PRUNED.replace(old, new))
    with pytest.raises(InputError, match=message):
        LanguageModel(path, Store())


def test_no_text_is_an_error(tmp_path):
    with pytest.raises(InputError, match="at least one sentence"):
        write_arpa([], 3, tmp_path / "lm.arpa")


def test_classes_group_words_that_stand_in_the_same_places():
    groups = [["the", "a"], ["cat", "dog", "cow"], ["runs", "eats", "sits"]]
    generator = random.Random(1)
    classes = induce_classes([list(map(generator.choice, groups)) for _ in range(200)], 3)
    assert sorted(tuple({classes[word] for word in group}) for group in groups) == [
        (1,),
        (2,),
        (3,),
    ]


def test_the_command_trains_and_scores(cli, tmp_path):
    cli(
        "lm", "train", "--order", 7, "--lang", "cs", "-o", tmp_path / "m.arpa", stdin="Je tu.\n" * 3
    )
    done = cli("lm", "score", tmp_path / "m.arpa", stdin="Je tu .\ntu Je x\n")
    seen, unseen = map(float, done.stdout.split())
    assert unseen < seen < 0
    assert "1 unknown" in done.stderr

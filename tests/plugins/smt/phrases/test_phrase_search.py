"""The decoder against exhaustive search."""

import itertools
import random
import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import Store
from hybridmt.lm import train_language_model
from hybridmt_smt.phrases import Decoder, Limits, Phrase, Query, Reordering
from hybridmt_smt.phrases.threads import ordered_map

WIDE = Limits(distortion=-1, pops=0, stack=0, options=0, beam=1e6, optimism=1e4)


@pytest.fixture(scope="module")
def model():
    chance = random.Random(1)
    text = [chance.choices("abcd", k=chance.randint(1, 6)) for _ in range(60)]
    return train_language_model(Store(), "letters", 1, lambda: text, 3)


def random_phrases(chance, size):
    spans = [(i, i + 1) for i in range(size)] * 2
    spans += [(i, j) for i in range(size) for j in range(i + 2, size + 1) if chance.random() < 0.5]
    return [
        Phrase(
            *span,
            tuple(chance.choices("abcde", k=chance.randint(0, 2))),
            {"own": -3 * chance.random()},
            reordering=[-2 * chance.random() for _ in range(6)],
        )
        for span in spans
    ]


def derivations(phrases, left):
    if not left:
        yield []
    for phrase in phrases:
        if (span := set(range(phrase.start, phrase.stop))) <= left:
            yield from ([phrase, *rest] for rest in derivations(phrases, left - span))


def score(path, model, weights):
    words = tuple(word for phrase in path for word in phrase.words)
    total = weights["lm"] * model.score(words) + weights["length"] * len(words)
    turns = [weights[name] for name in Reordering().features]
    for last, phrase in itertools.pairwise([Phrase(0, 0, (), {}, (), [0] * 6), *path]):
        turn = 0 if phrase.start == last.stop else 1 if phrase.stop == last.start else 2
        total += turns[turn] * phrase.reordering[turn] + turns[3 + turn] * last.reordering[3 + turn]
        total += weights["own"] * phrase.features["own"] + weights["phrases"]
        total -= weights["distortion"] * abs(phrase.start - last.stop)
    return words, total


@given(st.integers(0, 10**6), st.integers(1, 4))
def test_the_list_holds_the_best_distinct_translations(model, seed, size):
    chance = random.Random(seed)
    phrases = random_phrases(chance, size)
    decoder = Decoder([], {"lm": model}, {"own": 1}, limits=WIDE)
    weights = {name: chance.uniform(-0.2, 1) for name in decoder.weights}
    best = {}
    for path in derivations(phrases, set(range(size))):
        words, total = score(path, model, weights)
        best[words] = max(total, best.get(words, total))
    (found,) = decoder.decode([Query(("x",) * size, phrases=phrases)], weights, 8)
    assert [d.score for d in found] == pytest.approx(sorted(best.values())[::-1][:8], abs=1e-3)
    assert [d.score for d in found] == pytest.approx([best[d.words] for d in found], abs=1e-3)


@given(st.integers(0, 5), st.integers(1, 90), st.integers(0, 90))
def test_jumps_keep_to_the_limit_and_walls_hold(model, limit, size, wall):
    decoder = Decoder([], {"lm": model}, limits=Limits(limit, pops=4, stack=2))
    query = Query(tuple(f"w{i}" for i in range(size)), walls=[wall % size])
    ((best,),) = decoder.decode([query], {"distortion": -1})  # It jumps as far as it may.
    order = [start for start, _, _ in best.segments]
    assert sorted(order[: wall % size + 1]) + sorted(order[wall % size + 1 :]) == list(range(size))
    assert all(abs(b - a - 1) <= limit for a, b in itertools.pairwise([-1, *order]))
    assert best.alignment == tuple(sorted((i, j) for j, i in enumerate(order)))


def test_a_blocked_word_without_a_phrase_has_no_translation(model):
    decoder = Decoder([], {"lm": model})
    assert list(decoder.decode([Query(("a", "b"), blocked=[1])], decoder.weights)) == [[]]


def test_a_phrase_outside_the_sentence_is_refused(model):
    decoder = Decoder([], {"lm": model})
    with pytest.raises(ValueError, match="does not fit"):
        list(decoder.decode([Query(("a",), phrases=[Phrase(0, 2, ("a",), {})])], {}))


def test_threads_answer_before_the_stream_goes_on_and_fail_in_place():
    answered = threading.Event()

    def items():
        yield 1
        assert answered.wait(30)
        yield from (2, 0, 4)

    results = ordered_map(lambda n: 4 // n, items(), 3)
    assert next(results) == 4
    answered.set()
    assert next(results) == 2
    with pytest.raises(ZeroDivisionError):
        next(results)

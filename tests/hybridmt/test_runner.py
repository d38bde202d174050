import sys
import threading
from types import SimpleNamespace

import pytest

from hybridmt import EngineError, Hypothesis, InputError, Sentence
from hybridmt.runner import EngineRunner

BATCH = [Sentence.from_words(["a"]), Sentence.from_words(["b"])]
COPIES = [[Hypothesis(sentence.words)] for sentence in BATCH]


def engine(work):
    return SimpleNamespace(translate=lambda *_: work())


def raising(error):
    def work():
        raise error

    return work


GOOD = engine(lambda: COPIES)
FAULTS = pytest.mark.parametrize(
    ("work", "message"),
    [
        (raising(EngineError("it is down")), "engine 'bad' failed: it is down."),
        (raising(KeyError("bad")), "engine 'bad' failed: KeyError"),
        (raising(TimeoutError()), "failed: TimeoutError"),
        (lambda: sys.exit(3), "SystemExit"),
        (lambda: COPIES[:1], "gave 1 translations for 2 sentences"),
        (lambda: None, "TypeError"),
    ],
)


def run(engines, strict=False):
    return EngineRunner(engines, strict).run(BATCH, 1, False, None)


def test_engines_run_side_by_side():
    both_running = threading.Barrier(2, timeout=30)
    meeting = engine(lambda: (both_running.wait(), COPIES)[1])
    assert run({"b": meeting, "a": meeting}, strict=True) == {"b": COPIES, "a": COPIES}


@FAULTS
def test_a_failing_engine_is_left_out_with_a_warning(work, message, caplog):
    assert run({"bad": engine(work), "good": GOOD}) == {"good": COPIES}
    assert message in caplog.text


@FAULTS
def test_it_is_an_error_when_strict_or_when_no_engine_is_left(work, message):
    with pytest.raises(EngineError, match=message):
        run({"good": GOOD, "bad": engine(work)}, strict=True)
    with pytest.raises(EngineError, match=f"{message}.*engine 'worse'"):
        run({"bad": engine(work), "worse": engine(work)})


def test_the_users_own_mistake_is_never_passed_over():
    with pytest.raises(InputError, match="bad rule"):
        run({"good": GOOD, "bad": engine(raising(InputError("bad rule")))})


def test_a_late_engine_is_left_out_is_not_entered_twice_and_comes_back(caplog):
    release, calls = threading.Event(), []
    slow = engine(lambda: (calls.append(1), release.wait(30), COPIES)[2])
    runner = EngineRunner({"slow": slow, "good": GOOD}, strict=False)
    for _ in range(2):
        assert runner.run(BATCH, 1, False, 0.4) == {"good": COPIES}
    assert len(calls) == 1
    assert caplog.text.count("engine 'slow' missed its deadline") == 2
    release.set()
    assert runner.run(BATCH, 1, False, None) == {"slow": COPIES, "good": COPIES}

import threading

import pytest

from hybridmt.server.batching import BATCH_CHARACTERS, Batcher, Detail
from hybridmt.server.settings import Refusal


class Busy:
    """A batcher that is inside its first batch until `go` is set."""

    def __init__(self):
        self.calls, self.go, self._entered = [], threading.Event(), threading.Event()
        self.batcher = Batcher(self._work, deadline=30)
        self.first = self.batcher.submit(["first"], Detail())
        assert self._entered.wait(30)

    def _work(self, lines, detail, timeout):
        self._entered.set()
        self.go.wait(30)
        self.calls.append((lines, detail.explain, timeout))
        if "bad" in lines:
            raise ValueError("bad")
        return [line.upper() for line in lines]


@pytest.fixture
def busy():
    found = Busy()
    yield found
    found.batcher.close()


def test_waiting_requests_share_a_batch_if_their_detail_is_the_same(busy):
    asked = [(["a", "b"], False), (["c"], True), (["d"], False)]
    answers = [busy.batcher.submit(lines, Detail(explain=explain)) for lines, explain in asked]
    busy.go.set()
    assert [answer.result(30) for answer in answers] == [["A", "B"], ["C"], ["D"]]
    assert busy.calls[1:] == [(["a", "d", "b"], False, 30), (["c"], True, 30)]


def test_a_sentence_does_not_wait_for_a_document(busy):
    lines = [str(n) for n in range(500)]
    document = busy.batcher.submit(lines, Detail())
    busy.batcher.submit(["short"], Detail())
    busy.go.set()
    assert document.result(30) == lines
    assert "short" in busy.calls[1][0]


def test_a_long_line_gets_a_longer_deadline(busy):
    busy.go.set()
    busy.batcher.submit(["a" * 4 * BATCH_CHARACTERS], Detail()).result(30)
    assert busy.calls[1][2] == 120


def test_a_failure_stays_with_the_request_that_caused_it(busy):
    bad, good = (busy.batcher.submit([word] * 100, Detail()) for word in ("bad", "good"))
    busy.go.set()
    assert isinstance(bad.exception(30), ValueError)
    assert good.result(30) == ["GOOD"] * 100


def test_closing_answers_every_request(busy):
    waiting = busy.batcher.submit(["a"], Detail())
    busy.batcher.close()
    busy.go.set()
    assert busy.first.result(30) == ["FIRST"]
    assert isinstance(waiting.exception(30), Refusal)
    assert isinstance(busy.batcher.submit(["b"], Detail()).exception(30), Refusal)

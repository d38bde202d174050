import sqlite3
from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import InputError
from hybridmt.server.sufficiency import Share, Votes, summarise, verdict
from hybridmt.server.surveys import Surveys

WON, LOST, TIED = Votes(3, 0, 0), Votes(0, 3, 0), Votes(1, 1, 1)


@pytest.mark.parametrize(
    ("wins", "losses", "p", "ci", "met"),
    [(220, 155, 58.67, 4.98, True), (146, 116, 55.73, 6.01, False), (293, 267, 52.32, 4.14, False)],
)
def test_the_rows_of_the_thesis_table_4_5_9(wins, losses, p, ci, met):
    share = Share(wins, losses)
    assert (round(share.p, 2), round(share.ci, 2), share.suffices(3)) == (p, ci, met)


@pytest.mark.parametrize(
    ("sentences", "level"),
    [
        ([Votes(1, 0, 0)], None),
        ([WON, LOST] * 10, None),
        ([Votes(40, 2, 0)], "weakly sufficient"),
        ([WON] * 20 + [LOST] * 4 + [TIED] * 20, "sufficient"),
        ([WON] * 20 + [LOST] * 4 + [TIED] * 2, "strongly sufficient"),
    ],
)
def test_the_three_levels(sentences, level):
    summary = summarise(sentences, 3)
    assert (summary["first"]["level"], summary["second"]["level"]) == (level, None)


def test_a_sentence_is_won_by_its_interval_and_not_by_a_majority():
    votes = [Votes(2, 0, 0), Votes(3, 1, 0), Votes(5, 1, 0), Votes(0, 3, 1), Votes(0, 0, 3)]
    assert [verdict(each, 3) for each in votes] == ["open", "tie", "first", "second", "tie"]


@given(st.lists(st.builds(Votes, *[st.integers(0, 9)] * 3)))
def test_the_two_systems_are_treated_alike(sentences):
    mirrored = [Votes(second, first, tie) for first, second, tie in sentences]
    assert summarise(sentences, 3)["first"] == summarise(mirrored, 3)["second"]


def texts(size):
    return [[f"{kind} {n}" for n in range(size)] for kind in ("source", "good", "bad")]


def judge_all(client, link, judge, choose):
    seen, state = [], client.post(f"/surveys/{link}/question", json={"judge": judge}).json()
    while sentence := state["sentence"]:
        assert "ours" not in str(state) and set(sentence) == {"line", "source", "a", "b"}
        seen.append(sentence)
        answer = {"judge": judge, "line": sentence["line"], "choice": choose(sentence)}
        state = client.post(f"/surveys/{link}/answer", json=answer).json()
    return seen


def good(sentence):
    return "a" if sentence["a"].startswith("good") else "b"


def test_judges_get_each_sentence_once_in_random_order_until_it_is_won(client, upload):
    made = upload(client, *texts(30), min_answers=2).json()
    seen = judge_all(client, made["link"], "Ann", good)
    lines = [sentence["line"] for sentence in seen]
    assert lines != sorted(lines) == list(range(1, 31))
    assert set(map(good, seen)) == {"a", "b"}
    assert judge_all(client, made["link"], " ANN ", good) == []
    judge_all(client, made["link"], "Bob", lambda s: good(s) if s["line"] > 2 else "tie")
    assert {s["line"] for s in judge_all(client, made["link"], "Cy", lambda _: "tie")} == {1, 2}
    results = client.get(f"/results/{made['owner']}").json()
    assert results["names"] == {"first": "ours", "second": "theirs"}
    assert results["answers"] == {"first": 58, "second": 0, "tie": 4}
    assert results["sentences"] == {"first": 28, "second": 0, "tie": 2, "open": 0}
    assert results["first"]["level"] == "strongly sufficient"


def test_a_judges_link_gives_no_results_and_no_other_line(client, upload):
    made = upload(client, *texts(2)).json()
    assert client.get(f"/results/{made['link']}").status_code == 404
    assert client.delete(f"/results/{made['link']}").status_code == 404
    answer = {"judge": "Ann", "line": 1, "choice": "a"}
    assert client.post(f"/surveys/{made['link']}/answer", json=answer).status_code == 409
    assert client.delete(f"/results/{made['owner']}").status_code == 204
    assert client.post(f"/surveys/{made['link']}/answer", json=answer).status_code == 404


def test_a_survey_resumes_after_a_restart_and_an_answer_counts_once(tmp_path):
    surveys = Surveys(tmp_path / "s.db")
    made = surveys.create("t", "xy", list(zip(*texts(9), strict=True)), 3)
    line = surveys.question(made["link"], "ann")["sentence"]["line"]
    before = surveys.answer(made["link"], "ann", line, "tie")
    again = Surveys(tmp_path / "s.db")
    assert again.answer(made["link"], "ann", line, "a") == before
    assert again.question(made["link"], "ann") == before
    assert again.results(made["owner"])["answers"] == {"first": 0, "second": 0, "tie": 1}


def test_files_must_line_up(client, upload):
    source, first, second = texts(3)
    error = upload(client, source, first[:2], second).json()["error"]
    assert "source.txt has 3, ours.txt has 2, theirs.txt has 3" in error
    assert "holds no text" in upload(client, [" "], ["a"], ["b"]).json()["error"]
    windows = "\r\n".join([*first, "", ""]).encode("utf-16")
    assert upload(client, source, windows, second).json()["sentences"] == 3


@pytest.mark.parametrize(
    ("change", "message"),
    [("PRAGMA user_version = 2", "format 2"), ("PRAGMA application_id = 0", "another program's")],
)
def test_a_store_of_another_kind_is_left_alone(tmp_path, change, message):
    surveys = Surveys(tmp_path / "s.db")
    surveys.create("t", "xy", [("a", "b", "c")], 3)
    with closing(sqlite3.connect(tmp_path / "s.db")) as db:
        db.execute(change)
    with pytest.raises(InputError, match=message):
        surveys.check()

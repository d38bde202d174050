import multiprocessing
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import EngineError, Process, pipes

SERVER = """
import os, sys, time
for line in sys.stdin:
    word = line.strip()
    if word == "crash" or (word == "once" and not os.path.exists("crashed")):
        open("crashed", "w").close()
        sys.exit("the model is broken")
    if word == "hang":
        time.sleep(60)
    if word == "twice":
        print("extra", flush=True)
        time.sleep(0.05)
    if word == "noise":
        sys.stderr.write("noise " * 100_000)
    if word != "skip":
        print(os.getpid() if word == "pid" else word.upper(), flush=True)
"""


def python(code):
    return [sys.executable, "-S", "-c", code]


def is_gone(pid):
    for _ in range(500):
        try:
            if Path(f"/proc/{pid}/stat").read_text().split()[2] == "Z":
                return True
        except (FileNotFoundError, ProcessLookupError):
            return True
        time.sleep(0.01)
    return False


@pytest.fixture
def server(tmp_path):
    with Process(python(SERVER), cwd=tmp_path) as process:
        yield process


def test_one_program_answers_every_batch_and_ends_on_close(server):
    pid, word = server.ask(["pid", "žluť"])
    assert word == "ŽLUŤ"
    assert server.ask(["", "noise", "pid"]) == ["", "NOISE", pid]
    server.close()
    assert is_gone(pid)


def test_any_text_comes_back_in_step():
    with Process(["cat"]) as cat:

        @given(st.lists(st.text() | st.just("7391046285")))
        def check(lines):
            assert cat.ask(lines) == [t.replace("\n", " ").removesuffix("\r") for t in lines]

        check()


def test_a_batch_larger_than_the_pipes_does_not_deadlock():
    lines = [f"{number} {'x' * 500}" for number in range(3000)] + ["y" * 300_000]
    with Process(["cat"], ["cat"]) as cat:
        assert cat.ask(lines) == cat.run(lines) == lines


@pytest.mark.parametrize("method", ["ask", "run"])
@pytest.mark.parametrize(
    ("word", "message"),
    [
        ("crash", "crashed with status 1.*the model is broken"),
        ("twice", "more than 3 replies to 3 requests"),
        ("skip", "2 replies to 3 requests"),
    ],
)
def test_a_fault_is_an_error_and_the_next_batch_is_in_step(server, method, word, message):
    with pytest.raises(EngineError, match=message):
        getattr(server, method)(["a", word, "b"])
    assert getattr(server, method)(["c", "d"]) == ["C", "D"]


def test_a_hung_program_is_killed():
    with Process(python(SERVER), timeout=0.5, start_timeout=60) as server:
        [pid] = server.ask(["pid"])
        with pytest.raises(EngineError, match=r"no answer for 0\.5 s"):
            server.ask(["hang"])
        assert is_gone(pid)


def test_a_crash_after_earlier_work_gets_a_second_try(server, caplog):
    [first] = server.ask(["pid"])
    word, second = server.ask(["once", "pid"])
    assert (word, first != second) == ("ONCE", True)
    assert "the model is broken" in caplog.text
    assert "restarted" in caplog.text


def test_a_banner_is_not_taken_for_a_reply():
    with Process(python(f"print('ready', flush=True)\n{SERVER}")) as server:  # noqa: SIM117
        with pytest.raises(EngineError, match=r"repl(y|ies)"):
            server.ask(["a", "b"])


def test_a_program_need_not_copy_numbers():
    with Process(["sed", "-u", "s/[0-9]/n/g"]) as sed:
        assert sed.ask(["a1", "b2"]) == ["an", "bn"]


def test_a_last_line_needs_no_end_and_a_server_need_not_exit(monkeypatch):
    monkeypatch.setattr(pipes, "_GRACE", 0.1)
    assert Process(["printf", "a\\r\\nb"]).run(["1", "2"]) == ["a", "b"]
    assert Process(["sh", "-c", "cat; sleep 60"]).run(["a"]) == ["a"]


def test_the_programs_own_children_end_too():
    with Process(["sh", "-c", "sleep 60 & while read x; do echo $!; done"]) as shell:
        [pid] = shell.ask(["pid"])
    assert is_gone(pid)


def test_the_failing_command_of_a_pipeline_is_named():
    with pytest.raises(EngineError, match=r"sh crashed with status 3.*no such file"):
        Process(["cat"], ["sh", "-c", "echo no such file >&2; exit 3"], ["cat"]).ask(["a"])


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (["no-such-program"], "cannot start no-such-program"),
        (["printf", "\\377\\n"], "not UTF-8"),
        (["yes"], "more than 1 replies"),
        (["cat", "/dev/zero"], "over 1 MB"),
    ],
)
def test_unusable_programs(command, message, monkeypatch):
    monkeypatch.setattr(pipes, "MAX_OUTPUT", 1 << 20)
    with pytest.raises(EngineError, match=message):
        Process(command).run(["a"])


def test_replies_can_end_in_nul_or_at_a_reply_of_the_callers_choice():
    with Process(["cat"], separator="\0") as cat:
        assert cat.ask(["a\nb", "c\0d"]) == ["a\nb", "c d"]
        assert cat.ask_until(["a", "end"], "end".__eq__) == ["a", "end"]


def test_threads_take_turns(server):
    batches = [[f"w{thread}x{line}" for line in range(50)] for thread in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(server.ask, batches)) == [[w.upper() for w in b] for b in batches]


def test_a_fork_starts_its_own_program_and_leaves_the_parents(server):
    before = server.ask(["pid"])

    def in_child():
        mine = server.ask(["pid"])
        server.close()
        os._exit(mine == before)

    child = multiprocessing.get_context("fork").Process(target=in_child)
    child.start()
    child.join()
    assert child.exitcode == 0
    assert server.ask(["pid"]) == before

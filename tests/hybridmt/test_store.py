import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from hybridmt import Store


def test_a_step_reruns_only_when_its_inputs_change(tmp_path):
    store, source, runs = Store(tmp_path / "home"), tmp_path / "input", []

    def step(option):
        return store.step("copy", [source, option], runs.append)

    source.write_text("one")
    first = step(1)
    source.write_text("one")
    assert step(1) == first
    assert len(runs) == 1
    assert step(2) != first
    source.write_text("other")
    assert step(1) != first


def test_a_failed_step_leaves_nothing(tmp_path):
    def fail(folder):
        (folder / "half").write_text("x")
        raise RuntimeError

    with pytest.raises(RuntimeError):
        Store(tmp_path).step("model", 1, fail)
    assert not list(tmp_path.rglob("half"))


KILLED = """
import os, pathlib, sys
from hybridmt import Store
store = Store(pathlib.Path(sys.argv[1]))
store.step("first", 1, lambda folder: (folder / "whole").write_text("x"))
store.step("second", 1, lambda folder: ((folder / "half").write_text("x"), os.kill(os.getpid(), 9)))
"""


def test_a_killed_build_resumes_after_its_last_whole_step(tmp_path):
    assert subprocess.run([sys.executable, "-c", KILLED, tmp_path], check=False).returncode == -9
    assert not list(tmp_path.glob("steps/second*"))
    store, runs = Store(tmp_path), []
    assert (store.step("first", 1, runs.append) / "whole").exists()
    assert runs == []
    store.step("second", 1, runs.append)
    assert len(runs) == 1
    assert not list(tmp_path.rglob("half"))


def test_two_builds_at_once_run_the_step_once(tmp_path):
    together, runs = threading.Barrier(2), []

    def slow(folder):
        runs.append(folder)
        threading.Event().wait(0.2)

    def build(_):
        together.wait()
        return Store(tmp_path).step("model", 1, slow)

    with ThreadPoolExecutor(2) as pool:
        assert len(set(pool.map(build, range(2)))) == 1
    assert len(runs) == 1

"""The second process that trains the joint model while the engines are built."""

import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from hybridmt import Translator
from hybridmt.context import Context
from hybridmt.rank import ahead, joint
from hybridmt.store import is_built
from hybridmt.training import Trainer
from hybridmt.translator import open_system

ENDLESS = 1_000_000  # epochs
PARTS = "[tuning]\nrounds = 0\n[engines.memory]\n[engines.other]\nuse = 'memory'"


@pytest.fixture(autouse=True)
def any_corpus_is_large_enough(monkeypatch):
    monkeypatch.setattr(ahead, "_LEAST_PAIRS", 1)


@pytest.fixture
def config(toy_config):
    return toy_config(PARTS)


def helpers(parent=None):
    found = []
    for child in psutil.Process(parent).children():
        with suppress(psutil.NoSuchProcess):
            found += [child] if ahead.__name__ in child.cmdline() else []
    return found


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def model_files(home):
    [folder] = home.glob("steps/joint-model-*")
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_helper_builds_the_model_that_a_lone_process_would(config, tmp_path):
    helped, alone = (open_system(config, home=tmp_path / name) for name in ("helped", "alone"))
    with ahead.training_ahead(Context(helped, "ranker"), 4):
        wait_until(lambda: is_built(helped.store, *joint.step_of(helped.data.train, 4)))
    joint.trained(alone.store, alone.data.train, 4)
    assert model_files(tmp_path / "helped") == model_files(tmp_path / "alone")
    with ahead.training_ahead(Context(helped, "ranker"), 4):
        assert helpers() == []


def test_the_helper_starts_before_the_first_engine(config, tmp_path, monkeypatch):
    seen = []
    monkeypatch.setattr(Trainer, "tune_engine", lambda *_: seen.append(len(helpers())))
    with Translator.load(config, home=tmp_path):
        assert seen[0] == 1
        assert helpers() == []


def test_a_failed_build_stops_the_helper(config, tmp_path):
    context = Context(open_system(config, home=tmp_path), "ranker")
    with pytest.raises(KeyboardInterrupt), ahead.training_ahead(context, ENDLESS):
        [helper] = helpers()
        raise KeyboardInterrupt
    assert not helper.is_running()


def test_the_build_takes_over_from_a_helper_that_dies(config, tmp_path):
    system = open_system(config, home=tmp_path)
    with ahead.training_ahead(Context(system, "ranker"), 40):
        wait_until(lambda: any(tmp_path.glob("locks/joint-model-*")))
        for helper in helpers():
            helper.kill()
        joint.trained(system.store, system.data.train, 40)
    assert "features.json" in model_files(tmp_path)
    assert not any(tmp_path.glob("partial/joint-model-*"))


def test_a_build_needs_no_helper(config, tmp_path, monkeypatch):
    system = open_system(config, home=tmp_path)
    assert system.data.train.alignments
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no-python"))
    with Translator(system) as translator:
        assert translator.translate(["Otevřít soubor"]) == ["Otvoriť súbor"]


def test_the_helper_ends_with_a_killed_build(toy_config, tmp_path):
    program = (
        "import pathlib, sys, hybridmt, hybridmt.rank.ahead as ahead\n"
        "ahead._LEAST_PAIRS = 1\n"
        "hybridmt.Translator.load(sys.argv[1], home=pathlib.Path(sys.argv[2]))"
    )
    config = toy_config(f"{PARTS}\n[ranker]\njoint_epochs = {ENDLESS}")
    with subprocess.Popen([sys.executable, "-c", program, config, tmp_path]) as build:
        try:
            wait_until(lambda: helpers(build.pid))
            [helper] = helpers(build.pid)
        finally:
            build.kill()

    def ended():
        try:
            return helper.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    wait_until(ended)
    assert not any(tmp_path.glob("steps/joint-model-*"))

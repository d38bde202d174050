"""A real Dask scheduler and two worker processes on loopback."""

import json
import os
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

import pytest
from distributed import Client

from hybridmt import HybridMTError, InputError, cluster
from hybridmt.execution import executor
from hybridmt.jobs import TranslateJob

LOCAL = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@contextmanager
def started(*arguments, **options):
    with subprocess.Popen([sys.executable, "-m", *map(str, arguments)], **options) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dask")
    file = folder / "scheduler.json"
    options = {"cwd": folder, "env": os.environ | {"DASK_TEMPORARY_DIRECTORY": str(folder)}}
    with ExitStack() as stack:
        command = ("dask", "scheduler", *LOCAL, "--port", 0, "--scheduler-file", file)
        scheduler = stack.enter_context(started(*command, **options))
        while not file.exists() or not file.read_text().strip().endswith("}"):
            assert scheduler.poll() is None
            time.sleep(0.1)
        address = json.loads(file.read_text())["address"]
        command = ("dask", "worker", address, *LOCAL, "--nthreads", 1, "--no-nanny")
        workers = [stack.enter_context(started(*command, **options)) for _ in range(2)]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield SimpleNamespace(address=address, workers=workers, scheduler=scheduler)


@pytest.fixture(scope="module")
def config(tmp_path_factory):
    path = tmp_path_factory.mktemp("cluster") / "c.toml"
    engine = '[engines.{}]\nuse = "command"\ncommand = ["sed", "{}"]\n'
    engines = engine.format("a", "s/ř/r/g") + engine.format("b", "s/ř/r/g;s/ou/ú/g")
    path.write_text(f'source = "cs"\ntarget = "sk"\n{engines}', encoding="utf-8")
    return path


# The tests run in this order: the last ones take the cluster apart.


def test_combine_gives_the_bytes_of_a_local_run(dask, cli, toy_corpus, tmp_path):
    lines = toy_corpus.target.read_text(encoding="utf-8")
    for name, word in {"a": "súbor", "b": "nový", "c": "teraz"}.items():
        (tmp_path / name).write_text(lines.replace(word, name), encoding="utf-8")
    command = ("combine", "a", "b", "c", "--lang", "sk", "--json")
    remote = cli(*command, "--scheduler", dask.address, cwd=tmp_path).stdout
    assert remote == cli(*command, "-j", 2, cwd=tmp_path).stdout
    assert remote.count("\n") == lines.count("\n")


def test_a_worker_with_other_files_is_refused(dask, tmp_path):
    (path := tmp_path / "c.toml").write_text(
        text := 'source = "cs"\ntarget = "sk"\n[engines.smt]\n'
    )
    with executor(TranslateJob(str(path)), scheduler=dask.address) as run:
        path.write_text(f"{text}[lm]\norder = 2\n")
        with pytest.raises(HybridMTError, match=r"on the worker tcp://.*differ from the client's"):
            list(run([["soubor"]]))


def test_wrong_options_are_input_errors(dask, config):
    job = TranslateJob(str(config))
    with pytest.raises(InputError, match="Give one"), executor(job, 2, dask.address):
        pass
    with pytest.raises(InputError, match="not a scheduler's"), executor(job, 1, "127.0.0.1:port"):
        pass


def test_translate_gives_the_same_bytes_when_a_worker_is_killed(dask, cli, config, toy_corpus):
    lines = [f"{toy_corpus.unseen[n % 20][0]} {n}\n".encode() for n in range(64 * 20)]
    local = cli("translate", "-c", config, stdin=b"".join(lines)).stdout
    command = ("hybridmt", "translate", "-c", config.name, "--scheduler", dask.address)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with started(*command, cwd=config.parent, **pipes) as run:
        run.stdin.write(b"".join(lines[: 64 * 17]))
        first = run.stdout.readline()
        dask.workers[0].kill()
        rest, _ = run.communicate(b"".join(lines[64 * 17 :]), timeout=300)
    assert (run.returncode, (first + rest).decode()) == (0, local)
    assert local.count("\n") == len(lines) and "ř" not in local


def test_a_cluster_that_goes_away_is_an_error_and_no_hang(dask, config, monkeypatch):
    monkeypatch.setattr(cluster, "PATIENCE", 1)
    for worker in dask.workers:
        worker.kill()
    with executor(TranslateJob(str(config)), scheduler=dask.address) as run:
        with pytest.raises(HybridMTError, match="no worker joined"):
            list(run([["soubor"]]))
        dask.scheduler.kill()
        with pytest.raises(HybridMTError, match="dropped the run"):
            list(run([["soubor"]]))

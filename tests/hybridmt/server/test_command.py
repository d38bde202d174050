"""`hybridmt serve` as a process."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import httpx
import psutil
import pytest

# Answers in capitals, once the test has opened and closed the pipe `gate`.
ENGINE = "import sys; open('gate').read(); print(sys.stdin.read().upper(), end='')"


@contextmanager
def serving(folder, *options):
    os.mkfifo(folder / "gate")
    table = f"[engines.command]\ncommand = ['{sys.executable}', '-c', \"{ENGINE}\"]"
    (folder / "c.toml").write_text(f'source = "cs"\ntarget = "sk"\n{table}\n')
    (folder / "keys").write_text("# the team\r\nsecret\r\n", encoding="utf-8-sig")
    command = [sys.executable, "-m", "hybridmt", "serve", "-c", "c.toml", "--port", "0", *options]
    command += ["--api-keys", "keys", "--surveys", "s.db", "--deadline", "60"]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.PIPE, text=True) as process:
        try:
            ports = (re.search(r"cs-sk at http://127.0.0.1:(\d+)/", s) for s in process.stderr)
            yield process, int(next(filter(None, ports))[1])
        finally:
            process.kill()


def ask(port):
    body = {"q": "ahoj", "source": "cs", "target": "sk", "api_key": "secret"}
    return httpx.post(f"http://127.0.0.1:{port}/translate", json=body, timeout=60, trust_env=False)


def listens(process):
    return any(c.status == "LISTEN" for c in psutil.Process(process.pid).net_connections())


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_sigterm_drains_the_requests_under_way(tmp_path, jobs):
    with ThreadPoolExecutor() as threads, serving(tmp_path, "-j", jobs) as (process, port):
        reply = threads.submit(ask, port)
        with (tmp_path / "gate").open("w"):  # This returns when the engine has the request.
            process.send_signal(signal.SIGTERM)
            while listens(process):
                time.sleep(0.05)
        assert reply.result().json() == {"translatedText": "AHOJ"}
        assert (process.wait(60), process.stderr.read()) == (0, "")


def test_a_dead_worker_ends_the_service_with_its_cause(tmp_path):
    with serving(tmp_path, "-j", "2") as (process, port):
        psutil.Process(process.pid).children()[0].kill()
        while psutil.Process(process.pid).children():
            time.sleep(0.05)
        assert ask(port).status_code == 503
        assert process.wait(60) == 1
        assert "a worker process died" in process.stderr.read()


def test_faults_show_before_anything_is_built(cli, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "--port" in cli("serve", "--port", taken.getsockname()[1], status=2).stderr
    (tmp_path / "keys").write_text("\n")
    done = cli("serve", "--port", 0, "--api-keys", tmp_path / "keys", status=2)
    assert "holds no key" in done.stderr

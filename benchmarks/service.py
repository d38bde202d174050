"""The service under load, beside the batch command on the same sentences, all on loopback."""

import http.client
import itertools
import json
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks import common

_LATENCY_SENTENCES = 300


class Reply(NamedTuple):
    """One request: its line's index, its seconds, and the translation unless it failed."""

    line: int
    seconds: float
    text: str | None


class Server(NamedTuple):
    """A running `hybridmt serve`."""

    process: psutil.Process
    port: int

    def megabytes(self) -> float:
        """Of the server and its workers, with shared pages counted once."""
        family = [self.process, *self.process.children()]
        return sum(member.memory_full_info().pss for member in family) / 2**20

    def cpu_seconds(self) -> float:
        """Of the server and its workers."""
        return sum(sum(p.cpu_times()[:2]) for p in [self.process, *self.process.children()])


@contextmanager
def serving(system: Sequence[str], folder: Path) -> Iterator[Server]:
    """Start the service on a free port."""
    command = [*common.HYBRIDMT, "serve", *system, "--port", "0", "--surveys", str(folder / "s.db")]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr is not None
        try:
            ports = (re.search(r"http://127.0.0.1:(\d+)/", line) for line in process.stderr)
            port = int(next(filter(None, ports))[1])
            threading.Thread(target=sys.stderr.writelines, args=[process.stderr]).start()
            yield Server(psutil.Process(process.pid), port)
        finally:
            process.terminate()
            process.wait()


def client(
    server: Server, pair: str, lines: Sequence[str], turns: Iterator[int], seconds: float
) -> list[Reply]:
    """Send one line a request over one connection, until the turns or the seconds are used up."""
    (source, target), end, replies = pair.split("-"), time.monotonic() + seconds, []
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)) as connection:
        while time.monotonic() < end and (turn := next(turns, None)) is not None:
            line, started = turn % len(lines), time.perf_counter()
            body = json.dumps({"q": lines[line], "source": source, "target": target}).encode()
            try:
                connection.request("POST", "/translate", body, {"Content-Type": "application/json"})
                text = json.load(connection.getresponse()).get("translatedText")
            except (OSError, ValueError, http.client.HTTPException):
                connection.close()
                text = None
            replies.append(Reply(line, time.perf_counter() - started, text))
    return replies


def percentiles(replies: Sequence[Reply]) -> str:
    """The median and the 95th percentile of the latency."""
    cuts = statistics.quantiles([1000 * reply.seconds for reply in replies], n=20)
    return f"{cuts[9]:.0f} / {cuts[18]:.0f} ms"


def faults(replies: Sequence[Reply], expected: Sequence[str]) -> str:
    """Errors, and replies that are not the batch command's."""
    wrong = sum(reply.text not in (None, expected[reply.line]) for reply in replies)
    return f"{sum(reply.text is None for reply in replies)} / {wrong}"


def batch(system: Sequence[str], lines: Sequence[str], folder: Path) -> common.Run:
    """The batch command on some lines."""
    (folder / "input").write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return common.run([*common.HYBRIDMT, "translate", *system], folder / "input")


def main() -> None:
    """Print the table."""
    parser = common.arguments(__doc__)
    parser.add_argument("--pair", default="cs-sk")
    parser.add_argument("--config", help="default: the pair's ready system")
    parser.add_argument("--clients", type=int, default=32)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--lines", type=int, help="use only the first so many")
    parser.add_argument("-j", "--jobs", default="1", help="for both commands")
    given = parser.parse_args()
    system = ["-c", given.config or given.pair, "-j", given.jobs]
    corpus = common.corpus_folder(given.data, given.pair)
    lines = common.sides(corpus, given.split, given.pair)[0][: given.lines]
    words = [len(line.split()) for line in lines]

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        batch(system, lines[:1], folder)  # This may build the system.
        start, whole = batch(system, lines[:1], folder), batch(system, lines, folder)
        with serving(system, folder) as server, ThreadPoolExecutor(given.clients) as threads:
            first = iter(range(min(len(lines), _LATENCY_SENTENCES)))
            alone = client(server, given.pair, lines, first, given.seconds)
            turns, memory = itertools.count(len(alone)), []
            started, cpu = time.perf_counter(), server.cpu_seconds()
            job = (client, server, given.pair, lines, turns, given.seconds)
            clients = [threads.submit(*job) for _ in range(given.clients)]
            for _ in range(4):
                time.sleep(given.seconds / 4)
                memory.append(f"{server.megabytes():.0f}")
            loaded = [reply for done in clients for reply in done.result()]
            seconds, cpu = time.perf_counter() - started, server.cpu_seconds() - cpu

    expected = whole.output.split("\n")
    served = sum(words[reply.line] for reply in loaded if reply.text is not None)
    rate = sum(words) / (whole.seconds - start.seconds)
    cpu_rate = sum(words) / (whole.cpu_seconds - start.cpu_seconds)
    many = f"{given.clients} clients"
    rows = [
        ("Batch command without its start: words/s", f"{rate:.0f}"),
        (f"{many}: words/s", f"{served / seconds:.0f} ({served / seconds / rate:.0%})"),
        ("Batch command: words a CPU second", f"{cpu_rate:.0f}"),
        (f"{many}: words a CPU second", f"{served / cpu:.0f} ({served / cpu / cpu_rate:.0%})"),
        (f"{many}: requests in {given.seconds:.0f} s", len(loaded)),
        (f"{many}: errors / wrong replies", faults(loaded, expected)),
        (f"{many}: median / p95", percentiles(loaded)),
        (f"{many}: MB after each quarter", ", ".join(memory)),
        (f"One client, {len(alone)} new sentences: median / p95", percentiles(alone)),
        ("One client: errors / wrong replies", faults(alone, expected)),
    ]
    common.print_table([f"{given.pair}, -j {given.jobs}", "Measured"], rows)


if __name__ == "__main__":
    main()

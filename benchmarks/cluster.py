"""One core, two cores and a Dask cluster on loopback: time, memory, and equal output."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil

from benchmarks import common

_DASK = (sys.executable, "-m", "dask")
_LOCAL = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
_LINES_A_SAMPLE = 256


@contextmanager
def two_workers(folder: Path) -> Iterator[tuple[str, list[psutil.Process]]]:
    """A scheduler's address, and its workers."""
    with ExitStack() as stack:

        def start(*words: str) -> psutil.Process:
            process = subprocess.Popen([*_DASK, *words, *_LOCAL], stderr=subprocess.DEVNULL)
            stack.enter_context(process)
            stack.callback(process.kill)
            return psutil.Process(process.pid)

        file = folder / "scheduler.json"
        scheduler = start("scheduler", "--port", "0", "--scheduler-file", str(file))
        while not file.exists() or not file.read_text().strip().endswith("}"):
            if scheduler.status() == psutil.STATUS_ZOMBIE:
                raise SystemExit("the scheduler did not start")
            time.sleep(0.1)
        address = json.loads(file.read_text())["address"]
        options = ("--nthreads", "1", "--no-nanny", "--local-directory", str(folder))
        yield address, [start("worker", address, *options) for _ in range(2)]


def measure(
    command: Sequence[str], workers: Sequence[psutil.Process] = (), kill_at: int | None = None
) -> tuple[bytes, float, float]:
    """The output, the seconds, and the most megabytes seen, with shared pages counted once."""
    started, lines, most = time.perf_counter(), [], 0
    with psutil.Popen([*common.HYBRIDMT, *command], stdout=subprocess.PIPE) as process:
        for number, line in enumerate(process.stdout):
            lines.append(line)
            if number == kill_at:
                workers[0].kill()
            if number % _LINES_A_SAMPLE == 0:
                with suppress(psutil.Error):
                    family = [process, *process.children(), *workers]
                    most = max(most, sum(member.memory_full_info().pss for member in family))
    return b"".join(lines), time.perf_counter() - started, most / 2**20


def main() -> None:
    """Print the table."""
    parser = common.arguments(__doc__)
    parser.add_argument("--pair", default="cs-sk")
    parser.add_argument("--config", help="default: the pair's ready system")
    parser.add_argument("--lines", type=int, help="use only the first so many")
    given = parser.parse_args()
    corpora = [common.corpus_folder(given.data, given.pair), given.data / "news"]
    lines = [s for c in corpora for s in common.sides(c, given.split, given.pair)[0]][: given.lines]
    config = given.config or given.pair
    common.run([*common.HYBRIDMT, "translate", "-c", config])  # This may build the system.
    with tempfile.TemporaryDirectory() as name:
        source = Path(name) / "source.txt"
        source.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
        command = ["translate", "-c", config, "-i", str(source)]
        runs = {f"`-j {jobs}`": measure([*command, "-j", jobs]) for jobs in "12"}
        with two_workers(Path(name)) as (address, workers):
            command += ["--scheduler", address]
            runs["Two Dask workers"] = measure(command, workers)
            runs["One of them killed midway"] = measure(command, workers, len(lines) // 4)
    expected = runs["`-j 1`"][0]
    rows = [
        (title, f"{seconds:.1f}", f"{megabytes:.0f}", "yes" if output == expected else "NO")
        for title, (output, seconds, megabytes) in runs.items()
    ]
    common.print_table([f"{given.pair}, {len(lines):,} lines", "Seconds", "MB", "Same bytes"], rows)


if __name__ == "__main__":
    main()

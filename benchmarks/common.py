"""What the benchmarks share: the data folder, configs for it, scores, clocks and tables."""

import argparse
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil
from sacrebleu.metrics.bleu import BLEU
from sacrebleu.metrics.chrf import CHRF

from hybridmt.files import read_lines

HYBRIDMT = (sys.executable, "-m", "hybridmt")


def arguments(description: str | None) -> argparse.ArgumentParser:
    """A parser with `--data` and `--split`."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--data", type=Path, required=True, help="the benchmark data's folder")
    parser.add_argument("--split", choices=["dev", "test"], default="test")
    return parser


def corpus_folder(data: Path, pair: str) -> Path:
    """The pair's l10n folder, whichever way round it is named; multi30k for any other pair."""
    source, target = pair.split("-")
    folders = [data / "l10n" / pair, data / "l10n" / f"{target}-{source}", data / "multi30k"]
    return next(folder for folder in folders if folder.is_dir())


def init_config(data: Path, pair: str, path: Path) -> Path:
    """Write the config that `hybridmt init` gives for the pair's corpus."""
    folder, sides = corpus_folder(data, pair), pair.split("-")
    train = [str(folder / f"train.{side}.gz") for side in sides]
    dev = [str(folder / f"dev.{side}") for side in sides]
    command = ["init", pair, "--train", *train, "--dev", *dev, "-o", str(path), "--force"]
    subprocess.run([*HYBRIDMT, *command], check=True, capture_output=True)
    return path


def sides(folder: Path, split: str, pair: str) -> tuple[list[str], list[str]]:
    """The source and reference lines of one split."""
    packed = ".gz" if split == "train" else ""
    source, target = (list(read_lines(folder / f"{split}.{x}{packed}")) for x in pair.split("-"))
    return source, target


def score(outputs: Sequence[str], references: Sequence[str]) -> tuple[float, float]:
    """sacreBLEU's BLEU and chrF with default settings."""
    if len(outputs) != len(references):
        raise ValueError(f"{len(outputs)} outputs for {len(references)} references")
    bleu, chrf = (m.corpus_score(outputs, [references]).score for m in (BLEU(force=True), CHRF()))
    return bleu, chrf


def scores(outputs: Sequence[str], references: Sequence[str]) -> str:
    """`BLEU / chrF` as a table cell."""
    return "{:.1f} / {:.1f}".format(*score(outputs, references))


class Run(NamedTuple):
    """A whole process: wall and processor seconds, its peak memory, and its output."""

    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str


def run(
    command: Sequence[object],
    stdin: Path | None = None,
    cwd: Path | None = None,
    summed: bool = False,
) -> Run:
    """Time a command. Its standard error passes through.

    The peak is that of its largest process. With `summed`, it is that of all its processes
    together, sampled five times a second; a page that they share counts once for each.
    """
    with (stdin or Path(os.devnull)).open("rb") as source:
        started = time.perf_counter()
        words = [str(word) for word in command]
        process = subprocess.Popen(words, stdin=source, stdout=subprocess.PIPE, cwd=cwd)
        assert process.stdout is not None
        peak = _summed_peak(process.pid) if summed else 0
        output = process.stdout.read().decode()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, words)
    cpu = usage.ru_utime + usage.ru_stime
    return Run(time.perf_counter() - started, cpu, max(peak, usage.ru_maxrss / 1024), output)


def _summed_peak(pid: int) -> float:
    """Waits for the process to end, so its output must fit in a pipe."""
    root, peak = psutil.Process(pid), 0
    while root.status() != psutil.STATUS_ZOMBIE:
        with suppress(psutil.NoSuchProcess):
            family = [root, *root.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.2)
    return peak / 2**20


def print_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """A Markdown table, ready for the docs."""
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)

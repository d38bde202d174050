"""`hybridmt combine` on WMT outputs, against the best system and fastchrf MBR."""

import os
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from benchmarks import common
from hybridmt.files import read_lines

# The peer, as a process of its own that imports nothing else.
MBR = """
import sys
from fastchrf import pairwise_chrf
files = [open(name, newline="\\n").read().split("\\n")[:-1] for name in sys.argv[1:]]
rows = [list(row) for row in zip(*files)]
for row, table in zip(rows, pairwise_chrf(rows, rows)):
    print(row[max(range(len(row)), key=lambda i: sum(table[i]) - table[i][i])])
"""


class Part(NamedTuple):
    """The files of one set's `tune` or `test` folder."""

    folder: Path

    @property
    def systems(self) -> list[Path]:
        return sorted((self.folder / "systems").iterdir())

    @property
    def arguments(self) -> list[object]:
        language = self.folder.parent.name.rpartition("-")[2]
        return [*self.systems, "--lang", language, "--source", self.folder / "source.txt"]

    def score(self, lines: list[str]) -> tuple[float, float]:
        return common.score(lines, list(read_lines(self.folder / "reference.txt")))

    def cell(self, run: common.Run) -> str:
        return "{:.2f} / {:.2f}".format(*self.score(run.output.split("\n")[:-1]))


def measure(folder: Path, split: str, scratch: Path) -> tuple[list[object], list[object]]:
    """One set's row of scores and its row of times."""
    tune, part = Part(folder / "tune"), Part(folder / split)
    weights, reference = scratch / f"{folder.name}.toml", tune.folder / "reference.txt"
    tuning = common.run(
        [*common.HYBRIDMT, "tune", *tune.arguments, "--reference", reference, "-o", weights]
    )
    mbr = common.run([sys.executable, "-c", MBR, *part.systems])
    untuned = common.run([*common.HYBRIDMT, "combine", *part.arguments[:-2]])
    tuned = common.run([*common.HYBRIDMT, "combine", *part.arguments, "--weights", weights])
    best = max(part.score(list(read_lines(path))) for path in part.systems)
    scores = ["{:.2f} / {:.2f}".format(*best), *map(part.cell, (mbr, untuned, tuned))]
    times = [f"{run.cpu_seconds:.1f} s" for run in (tuning, mbr, tuned)]
    return (
        [folder.name, len(part.systems), *scores],
        [folder.name, *times, f"{tuned.cpu_seconds / mbr.cpu_seconds:.2f}"],
    )


def scaling(part: Part, scratch: Path) -> list[list[object]]:
    """Time and memory for a set, and for the same lines ten times over."""
    rows: list[list[object]] = []
    for times in (1, 10):
        for path in part.systems:
            (scratch / path.name).write_bytes(path.read_bytes() * times)
        files = [scratch / path.name for path in part.systems]
        run = common.run([*common.HYBRIDMT, "combine", *files, *part.arguments[-4:-2]])
        rows.append([run.output.count("\n"), f"{run.cpu_seconds:.1f} s", f"{run.megabytes:.0f} MB"])
    return rows


def main() -> None:
    """With `--split dev`, the tune set is scored, though the weights have seen it."""
    arguments = common.arguments(__doc__).parse_args()
    split = "tune" if arguments.split == "dev" else "test"
    os.environ.update(RAYON_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", PYTHONUTF8="1")
    folders = sorted((arguments.data / "wmt").iterdir())
    with tempfile.TemporaryDirectory() as scratch:
        # A child's peak memory starts at its parent's, so this goes before any scoring.
        scaled = scaling(Part(folders[0] / "tune"), Path(scratch))
        scores, times = zip(*[measure(f, split, Path(scratch)) for f in folders], strict=True)
    common.print_table(["Set", "Systems", "Best system", "MBR", "Untuned", "Tuned"], scores)
    common.print_table(["Set", "`tune`", "MBR", "`combine`", "Ratio"], times)
    common.print_table(["Lines", "Time", "Memory"], scaled)


if __name__ == "__main__":
    main()

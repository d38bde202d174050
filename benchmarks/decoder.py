"""`hybridmt decode` against Moses: agreement on two models, then speed and memory on en-cs."""

import gzip
import re
import shutil
import statistics
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

from benchmarks import common
from hybridmt.files import read_lines, read_text
from hybridmt_wrappers.moses_format import Entry, parse_entry

DECODE = (*common.HYBRIDMT, "decode")
PEER_TOOLS = ("moses2", "CreateProbingPT", "build_binary")


def best_entries(lines: Iterable[str]) -> list[Entry]:
    """The first entry of each sentence in an n-best list."""
    entries: dict[int, Entry] = {}
    for entry in filter(None, map(parse_entry, lines)):
        entries.setdefault(entry.number, entry)
    return list(entries.values())


def same_features(ours: Entry, theirs: Entry) -> bool:
    """Whether each of Moses's values is met within 0.001."""
    return all(abs(ours.features[name] - x) < 0.001 for name, x in theirs.features.items())


def agreement(model: Path) -> list[object]:
    """Against what real Moses printed for the model."""
    command = [*DECODE, "-f", model / "moses.ini", "-n-best-list", "-", 1]
    ours = best_entries(common.run(command, model / "input.txt").output.splitlines())
    theirs = best_entries(read_lines(model / "nbest.txt"))
    same = [(a, b) for a, b in zip(ours, theirs, strict=True) if a.words == b.words]
    alike = sum(same_features(a, b) for a, b in same)
    means = [f"{statistics.mean(entry.score for entry in side):.4f}" for side in (ours, theirs)]
    return [model.name, f"{len(same)} of {len(ours)}", alike, *means]


def binarise(model: Path, tools: dict[str, str], folder: Path) -> Path:
    """moses2's fastest form: a probing table that holds the reordering scores, and a binary LM."""
    turns = dict(line.rsplit(" ||| ", 1) for line in read_lines(model / "reordering-table.gz"))
    with gzip.open(folder / "table.gz", "wt", encoding="utf-8", compresslevel=1) as table:
        for line in read_lines(model / "phrase-table.gz"):
            fields = line.split(" ||| ")
            table.write(f"{line.rstrip()} {{{{LexRO {turns[' ||| '.join(fields[:2])]}}}}}\n")
    sizes = ["--num-scores", "4", "--num-lex-scores", "6", "--log-prob"]
    for command in (
        [tools["CreateProbingPT"], *sizes, "--input-pt", "table.gz", "--output-dir", "table"],
        [tools["build_binary"], model.absolute() / "lm.arpa.gz", "lm.bin"],
    ):
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
    ini = read_text(model / "moses.ini").replace("PhraseDictionaryMemory", "ProbingPT")
    ini = ini.replace("phrase-table.gz", str(folder / "table"))
    ini = ini.replace("lm.arpa.gz", str(folder / "lm.bin"))
    (folder / "moses.ini").write_text(re.sub(r"path=reordering-table.gz", "property-index=0", ini))
    return folder / "moses.ini"


def speed(model: Path, commands: dict[str, list[object]], runs: int) -> list[list[object]]:
    """Whole processes, taken in turns; the median of each figure."""
    results: dict[str, list[common.Run]] = {name: [] for name in commands}
    for _ in range(runs):
        for name, command in commands.items():
            results[name].append(common.run(command, model / "input.txt"))
    return [
        [name, *(f"{statistics.median(run[i] for run in done):.{2 * (i < 2)}f}" for i in range(3))]
        for name, done in results.items()
    ]


def main() -> None:
    """Print the table of agreement and the table of speed."""
    parser = common.arguments(__doc__)
    parser.epilog = f"moses2 is measured too if {', '.join(PEER_TOOLS)} are on the PATH."
    parser.add_argument("--runs", type=int, default=5, help="times to run each decoder")
    arguments = parser.parse_args()
    models = arguments.data / "moses"
    header = ["Model", "Same 1-best", "Same features too", "Mean score", "Moses's mean score"]
    common.print_table(header, [agreement(models / name) for name in ("en-cs", "en-lv-factored")])
    model = models / "en-cs"
    commands: dict[str, list[object]] = {
        f"hybridmt decode -threads {n}": [*DECODE, "-f", model / "moses.ini", "-threads", n]
        for n in (1, 2)
    }
    tools = {name: found for name in PEER_TOOLS if (found := shutil.which(name))}
    with tempfile.TemporaryDirectory() as folder:
        if len(tools) == len(PEER_TOOLS):
            ini = binarise(model, tools, Path(folder))
            commands["moses2 -threads 1"] = [tools["moses2"], "-f", ini, "-threads", 1]
        rows = speed(model, commands, arguments.runs)
        common.print_table(["Decoder", "Seconds", "CPU seconds", "MB"], rows)


if __name__ == "__main__":
    main()

"""The shallow engine: quality beside its peers, the paper's ablation, its options, and speed."""

import shutil
import tempfile
import time
from pathlib import Path
from typing import Any

import tomlkit

from benchmarks.common import (
    HYBRIDMT,
    arguments,
    corpus_folder,
    init_config,
    print_table,
    run,
    scores,
    sides,
)
from hybridmt import Translator, shipped

TABLES = ["quality", "ablation", "options", "speed"]
# The paper's system has no dictionary of word forms, which would hide what its parts do.
PLAIN = {"learn": ["lemmas", "spelling"]}
ABLATION: dict[str, dict[str, Any]] = {
    "first reading only": PLAIN | {"readings": "first", "grammar": [], "language_models": []},
    "ranker only": PLAIN | {"grammar": []},
    "parser and ranker": PLAIN,
}
OPTIONS: dict[str, dict[str, Any]] = {
    "none": {},
    '`word_pairs = "target"`': {"word_pairs": "target"},
    '`word_pairs = "bilingual"`': {"word_pairs": "bilingual"},
    "`adapt = false`": {"adapt": False},
}
AMBIGUOUS = "jarní stavení hlavní ženy je první řízení místní země při"


def variant(base: Path, path: Path, tuned: bool = True, **options: Any) -> Path:
    """A config with only the shallow engine of `base`, and these options."""
    document = tomlkit.parse(base.read_text(encoding="utf-8")).unwrap()
    document["engines"] = {"shallow": document["engines"]["shallow"] | options}
    document["enrichers"] = {}
    if not tuned:
        document["tuning"] = {"rounds": 0}
    path.write_text(tomlkit.dumps(document), encoding="utf-8")
    return path


def cells(config: Path, sets: list[tuple[list[str], list[str]]]) -> list[str]:
    """The system's scores on each set."""
    with Translator.load(config, strict=True) as translator:
        return [scores(translator.translate(source), reference) for source, reference in sets]


def spanish(data: Path, split: str, folder: Path) -> None:
    """es-pt beside Apertium, whose dictionaries it uses."""
    if not shutil.which("apertium"):
        return
    news = sides(data / "news", split, "es-pt")
    peer = run(["apertium", "-u", "es-pt"], data / "news" / f"{split}.es").output.splitlines()
    ours = cells(variant(shipped("configs") / "es-pt.toml", folder / "es-pt.toml"), [news])
    print_table(["es-pt", "News"], [["Apertium", scores(peer, news[1])], ["`shallow`", *ours]])


def speed(config: Path, files: dict[str, Path]) -> None:
    """Processor time of the whole command less that of loading, and of one long sentence."""
    command = [*HYBRIDMT, "translate", "-c", config, "-j", 1]
    with Translator.load(config, strict=True) as translator:
        started = time.process_time()
        translator.translate([" ".join([AMBIGUOUS] * 20)])
        long = time.process_time() - started
    loading = run(command).cpu_seconds
    rows: list[list[object]] = []
    for name, path in files.items():
        words, done = len(path.read_text(encoding="utf-8").split()), run(command, path)
        rate = words / (done.cpu_seconds - loading)
        rows.append([f"{name}, {words:,} words", f"{rate:,.0f} words/s"])
    rows.append(["one sentence of 200 ambiguous words", f"{long:.2f} s"])
    print_table(["Input, with empty caches", "Speed"], rows)


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=TABLES)
    options = parser.parse_args()
    data, split = options.data, options.split
    folders = {"News": data / "news", "l10n": corpus_folder(data, "cs-sk")}
    sets = [sides(folder, split, "cs-sk") for folder in folders.values()]
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        base, config = init_config(data, "cs-sk", folder / "base.toml"), folder / "variant.toml"
        if "quality" in options.tables:
            copy = ["copying the source", *(scores(*pair) for pair in sets)]
            ours = ["`shallow`", *cells(variant(base, config), sets)]
            print_table(["cs-sk", *folders], [copy, ours])
            spanish(data, split, folder)
        if "ablation" in options.tables:
            rows = [
                [n, *cells(variant(base, config, False, **o), sets)] for n, o in ABLATION.items()
            ]
            print_table(["Untuned", *folders], rows)
        if "options" in options.tables:
            rows = [[n, *cells(variant(base, config, **o), sets)] for n, o in OPTIONS.items()]
            print_table(["Option", *folders], rows)
        if "speed" in options.tables:
            speed(variant(base, config), {n: f / f"{split}.cs" for n, f in folders.items()})


if __name__ == "__main__":
    main()

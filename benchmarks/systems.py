"""Whole systems from `init` and `build` with default settings: quality, build cost and speed."""

import os
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import chain
from pathlib import Path

from benchmarks import common
from hybridmt.execution import batched, executor
from hybridmt.jobs import TranslateJob
from hybridmt.results import Translation
from hybridmt.translator import BATCH_SIZE

PAIRS = ("cs-sk", "de-pl", "en-sv", "en-lv", "en-lt", "lt-en", "en-cs")


def translate(config: Path, texts: list[list[str]]) -> tuple[list[list[Translation]], float]:
    """Each text's results, and the source words a second on two cores once the system is loaded."""
    with executor(TranslateJob(str(config)), 2) as run:
        started = time.perf_counter()
        results = [list(chain.from_iterable(run(batched(text, BATCH_SIZE)))) for text in texts]
        seconds = time.perf_counter() - started
    return results, sum(len(line.split()) for text in texts for line in text) / seconds


def quality(results: list[Translation], references: list[str]) -> list[str]:
    """The combination's scores, and each engine's. Where one has none, the source counts."""
    names = dict.fromkeys(name for result in results for name in result.engines)
    engines = {name: [r.engines.get(name, r.source) for r in results] for name in names}
    alone = (f"{name} {common.scores(texts, references)}" for name, texts in engines.items())
    combined = [result.text for result in results]
    best = max(common.score(texts, references)[0] for texts in engines.values())
    gain = common.score(combined, references)[0] - best
    return [common.scores(combined, references), f"{gain:+.2f}", ", ".join(alone)]


def main() -> None:
    """Build every pair in an empty store, then translate its own test set and the news."""
    parser = common.arguments(__doc__)
    parser.add_argument("--pairs", nargs="+", default=PAIRS, choices=PAIRS)
    parser.add_argument(
        "--at-once", type=int, default=1, help="how many systems build side by side"
    )
    parser.add_argument("--home", type=Path, help="keep the models here; built steps are not timed")
    arguments = parser.parse_args()
    data = arguments.data.absolute()
    rows: dict[str, list[list[object]]] = {"own": [], "news": [], "cost": []}
    with tempfile.TemporaryDirectory() as folder:
        os.environ["HYBRIDMT_HOME"] = str(arguments.home or folder)
        configs = [common.init_config(data, p, Path(folder, f"{p}.toml")) for p in arguments.pairs]
        commands = ([*common.HYBRIDMT, "build", "-c", config] for config in configs)
        with ThreadPoolExecutor(arguments.at_once) as pool:
            builds = list(pool.map(common.run, commands))
        for pair, config, build in zip(arguments.pairs, configs, builds, strict=True):
            places = {"own": common.corpus_folder(data, pair), "news": data / "news"}
            sets = {name: common.sides(at, arguments.split, pair) for name, at in places.items()}
            results, speed = translate(config, [source for source, _ in sets.values()])
            for (name, (_, references)), found in zip(sets.items(), results, strict=True):
                rows[name].append([pair, *quality(found, references)])
            cost = [build.seconds, build.megabytes, speed]
            rows["cost"].append([pair, *(f"{figure:,.0f}" for figure in cost)])
    common.print_table(["Own domain", "Combined", "BLEU over best", "Engines"], rows["own"])
    print()
    common.print_table(["News", "Combined", "BLEU over best", "Engines"], rows["news"])
    print()
    common.print_table(["Pair", "Build, s", "Build, MB", "Words a second"], rows["cost"])


if __name__ == "__main__":
    main()

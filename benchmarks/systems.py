"""Whole systems from `init` and `build` with default settings, beside Moses if it is given."""

import os
import tempfile
import time
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import chain
from pathlib import Path

from benchmarks import common
from benchmarks.moses import Moses
from hybridmt.collector import rare_collections
from hybridmt.execution import batched, executor
from hybridmt.jobs import TranslateJob
from hybridmt.results import Translation
from hybridmt.translator import BATCH_SIZE

PAIRS = ("cs-sk", "de-pl", "en-sv", "en-lv", "en-lt", "lt-en", "en-cs")

Sets = Mapping[str, tuple[list[str], list[str]]]
"""The source and reference lines of each test set."""


def read_sets(data: Path, split: str, pair: str) -> Sets:
    """The pair's own kind of text, and the news."""
    places = {"Own domain": common.corpus_folder(data, pair), "News": data / "news"}
    return {name: common.sides(folder, split, pair) for name, folder in places.items()}


def translate(config: Path, sets: Sets) -> tuple[list[list[Translation]], float]:
    """Each set's results, and the source words a second of `translate -j 2` once it is loaded."""
    texts = [source for source, _ in sets.values()]
    with rare_collections(), executor(TranslateJob(str(config)), 2) as run:
        started = time.perf_counter()
        results = [list(chain.from_iterable(run(batched(text, BATCH_SIZE)))) for text in texts]
        seconds = time.perf_counter() - started
    return results, sum(len(line.split()) for text in texts for line in text) / seconds


def quality(results: Sequence[Translation], references: Sequence[str]) -> list[str]:
    """The combination's scores, and each engine's. Where one has none, the source counts."""
    names = dict.fromkeys(name for result in results for name in result.engines)
    engines = {name: [r.engines.get(name, r.source) for r in results] for name in names}
    alone = (f"`{name}` {common.scores(texts, references)}" for name, texts in engines.items())
    combined = [result.text for result in results]
    best = max(common.score(texts, references)[0] for texts in engines.values())
    gain = common.score(combined, references)[0] - best
    return [common.scores(combined, references), f"{gain:+.2f}", ", ".join(alone)]


def peer(home: Path | None, corpus: Path, pair: str, sets: Sets) -> list[str]:
    """Moses's scores on each set, and the seconds that it takes to train and tune."""
    if home is None:
        return ["not run"] * (len(sets) + 1)
    with tempfile.TemporaryDirectory() as folder:
        moses = Moses(home, corpus, pair, Path(folder, pair))
        cells = [common.scores(moses.translate(source), wanted) for source, wanted in sets.values()]
    return [*cells, f"{moses.seconds:.0f}"]


def main() -> None:
    """Build every pair in an empty store, then translate its own test set and the news."""
    parser = common.arguments(__doc__)
    parser.add_argument("--pairs", nargs="+", default=PAIRS, choices=PAIRS)
    parser.add_argument("--moses", type=Path, help="a built Moses, with bin/ and scripts/")
    parser.add_argument("--at-once", type=int, default=1, help="how many systems build together")
    parser.add_argument("--home", type=Path, help="keep the models here; built steps are not timed")
    given = parser.parse_args()
    data, pairs = given.data.absolute(), given.pairs
    sets = {pair: read_sets(data, given.split, pair) for pair in pairs}
    tables: dict[str, list[list[object]]] = {name: [] for name in sets[pairs[0]]}
    costs = []
    with tempfile.TemporaryDirectory() as folder:
        os.environ["HYBRIDMT_HOME"] = str(given.home or folder)
        configs = [common.init_config(data, pair, Path(folder, f"{pair}.toml")) for pair in pairs]
        commands = ([*common.HYBRIDMT, "build", "-c", config] for config in configs)
        with ThreadPoolExecutor(given.at_once) as pool:
            # A child's peak memory starts at its parent's, so our builds go first.
            builds = list(pool.map(partial(common.run, summed=True), commands))
            corpora = [common.corpus_folder(data, pair) for pair in pairs]
            peers = list(pool.map(peer, [given.moses] * len(pairs), corpora, pairs, sets.values()))
        for pair, config, build, moses in zip(pairs, configs, builds, peers, strict=True):
            results, speed = translate(config, sets[pair])
            for name, found, cell in zip(tables, results, moses, strict=False):
                tables[name].append([pair, cell, *quality(found, sets[pair][name][1])])
            cost = (f"{figure:,.0f}" for figure in (build.seconds, build.megabytes, speed))
            costs.append([pair, moses[-1], *cost])
    for name, rows in tables.items():
        common.print_table([name, "Moses", "hybridmt", "BLEU over our best", "Engines"], rows)
    common.print_table(["Pair", "Moses, s", "Build, s", "Build, MB", "Words a second"], costs)


if __name__ == "__main__":
    main()

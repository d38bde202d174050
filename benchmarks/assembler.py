"""The assembler on l10n de-pl: quality and speed, and a learning curve beside `smt`."""

import random
import tempfile
import time
import timeit
from functools import partial
from pathlib import Path

import tomlkit

from benchmarks import common
from hybridmt import Engine, Sentence, Translator
from hybridmt.files import read_text

PAIR = "de-pl"
LENGTHS = (5, 10, 20, 80, 320, 960)
Text = tuple[list[str], list[str]]


def variant(base: Path, folder: Path, size: str, dictionary: Path) -> Path:
    """The config with a random sample of its corpus, and with a dictionary for the assembler."""
    config = tomlkit.parse(read_text(base))
    if size != "all":
        files, sides = {}, common.sides(folder, "train", PAIR)
        for side, lines in zip(("source", "target"), sides, strict=True):
            random.Random(1).shuffle(lines)
            path = base.with_name(f"{size}.{side}")
            path.write_text("".join(f"{line}\n" for line in lines[: int(size)]), encoding="utf-8")
            files[side] = str(path)
        config["data"]["train"] = [files]
    config["engines"]["assembler"]["dictionaries"] = [str(dictionary.absolute())]
    path = base.with_name(f"{size}.toml")
    path.write_text(tomlkit.dumps(config), encoding="utf-8")
    return path


def translate(translator: Translator, text: Text) -> tuple[str, str]:
    """The scores, and source words a processor second."""
    started = time.process_time()
    outputs = translator.translate(text[0])
    speed = sum(len(line.split()) for line in text[0]) / (time.process_time() - started)
    return common.scores(outputs, text[1]), f"{speed:,.0f}"


def print_engine(config: Path, text: Text, news: Text) -> None:
    """Each first pass starts from a newly loaded engine. Built steps are not timed."""
    started = time.time()
    build = common.run([*common.HYBRIDMT, "build", "-c", config, "--engines", "assembler"])
    with Translator.load(config, engines=["assembler"]) as translator:
        _, on_news = translate(translator, news)
    with Translator.load(config, engines=["assembler"]) as translator:
        scores, first = translate(translator, text)
        _, second = translate(translator, text)
        engine = translator.engine("assembler")
        costs = token_costs(engine, text[0])
    counts, store, index = engine.summary(), engine.folder / "rules.db", engine.folder / "rules.bin"
    split, unpruned = (counts[name] / counts["pairs"] for name in ("split", "unpruned"))
    cost = f"{build.cpu_seconds:.0f} CPU seconds, {build.megabytes:,.0f} MB"
    rows = [
        ("BLEU / chrF", scores),
        (
            "Pairs of four or more words that yield several rules",
            f"{split:.2%} ({unpruned:.2%} without pruning)",
        ),
        ("Build with tuning", cost if store.stat().st_mtime >= started else "built before"),
        ("Rule store, and its index", ", ".join(map(megabytes, (store, index)))),
        ("Source words a CPU second, first pass", first),
        ("The same, second pass", second),
        ("The same, first pass over the news", on_news),
    ]
    common.print_table(["Measure", "Value"], rows)
    print()
    common.print_table(["Tokens in a sentence", *LENGTHS], [["Milliseconds a token", *costs]])
    print()


def megabytes(path: Path) -> str:
    return f"{path.stat().st_size / 2**20:.0f} MB"


def token_costs(engine: Engine, lines: list[str]) -> list[str]:
    """Milliseconds a token for the same tokens cut into sentences of each length: the best of 3."""
    size, costs = LENGTHS[-1], []
    words = [word for line in lines for word in engine.context.tokenise(line, "source").words]
    for length in LENGTHS:
        batch = [Sentence.from_words(words[i : i + length]) for i in range(0, size, length)]
        run = partial(engine.translate, batch)
        seconds = min(timeit.repeat(run, timer=time.process_time, repeat=3, number=1))
        costs.append(f"{1000 * seconds / size:.2f}")
    return costs


def curve_point(config: Path, text: Text) -> list[str]:
    """The scores of both engines, each tuned on dev."""
    cells = []
    for engine in ("smt", "assembler"):
        with Translator.load(config, engines=[engine]) as translator:
            cells.append(translate(translator, text)[0])
    return cells


def main() -> None:
    """Print the chosen tables. The curve tunes two engines for each size."""
    parser = common.arguments(__doc__)
    parser.add_argument("--tables", default="engine,curve", help="which tables to print")
    parser.add_argument("--sizes", default="100,1000,10000,all", help="the curve's corpus sizes")
    parser.add_argument(
        "--dictionary",
        type=Path,
        default=Path("/usr/share/dictd/freedict-deu-pol.index"),
        help="for the curve; the default is Debian's dict-freedict-deu-pol",
    )
    arguments = parser.parse_args()
    if "curve" in arguments.tables and not arguments.dictionary.exists():
        parser.error(f"{arguments.dictionary} is missing. Install it, or give --dictionary.")
    folder = common.corpus_folder(arguments.data, PAIR)
    text = common.sides(folder, arguments.split, PAIR)
    with tempfile.TemporaryDirectory() as scratch:
        base = common.init_config(arguments.data, PAIR, Path(scratch) / "base.toml")
        if "engine" in arguments.tables:
            print_engine(base, text, common.sides(arguments.data / "news", arguments.split, PAIR))
        if "curve" in arguments.tables:
            rows = [
                (size, *curve_point(variant(base, folder, size, arguments.dictionary), text))
                for size in arguments.sizes.split(",")
            ]
            common.print_table(["Pairs", "`smt`", "`assembler` with the dictionary"], rows)


if __name__ == "__main__":
    main()

"""The assembler on l10n de-pl: quality and speed, and a learning curve beside `smt`."""

import random
import tempfile
import time
from pathlib import Path

import tomlkit

from benchmarks import common
from hybridmt import Sentence, Translator
from hybridmt.files import read_lines, read_text

PAIR = "de-pl"
Text = tuple[list[str], list[str]]


def variant(base: Path, folder: Path, size: str, dictionary: Path | None) -> Path:
    """The config with a random sample of its corpus, and with a dictionary for the assembler."""
    config = tomlkit.parse(read_text(base))
    if size != "all":
        files = {}
        for side, language in zip(("source", "target"), PAIR.split("-"), strict=True):
            lines = list(read_lines(folder / f"train.{language}.gz"))
            random.Random(1).shuffle(lines)
            path = base.with_name(f"{size}.{language}")
            path.write_text("".join(f"{line}\n" for line in lines[: int(size)]), encoding="utf-8")
            files[side] = str(path)
        config["data"]["train"] = [files]
    if dictionary:
        config["engines"]["assembler"]["dictionaries"] = [str(dictionary.absolute())]
    path = base.with_name(f"{size}-{bool(dictionary)}.toml")
    path.write_text(tomlkit.dumps(config), encoding="utf-8")
    return path


def translate(translator: Translator, text: Text) -> tuple[str, str]:
    """The scores, and source words a processor second."""
    started = time.process_time()
    outputs = translator.translate(text[0])
    speed = sum(len(line.split()) for line in text[0]) / (time.process_time() - started)
    return common.scores(outputs, text[1]), f"{speed:,.0f}"


def print_engine(config: Path, text: Text) -> None:
    """The build counts only the steps that are not built yet."""
    build = common.run([*common.HYBRIDMT, "build", "-c", config, "--engines", "assembler"])
    with Translator.load(config, engines=["assembler"]) as translator:
        translator.translate(["Die Farbenlampe leuchtet."])  # loads the word lists
        scores, first = translate(translator, text)
        _, second = translate(translator, text)
        engine = translator.engine("assembler")
        counts = engine.summary()
        rows = [
            ("BLEU / chrF", scores),
            ("Longer pairs with several rules", f"{counts['split'] / counts['pairs']:.2%}"),
            ("The same, without pruning", f"{counts['unpruned'] / counts['pairs']:.2%}"),
            ("Build, CPU seconds", f"{build.cpu_seconds:.0f}"),
            ("Words a CPU second, rules not yet read", first),
            ("Words a CPU second, rules in memory", second),
        ]
        words = [w for line in text[0] for w in engine.context.tokenise(line, "source").words][:960]
        engine.translate([Sentence.from_words(words)])
        for length in (5, 10, 20, 80, 320, 960):
            batch = [Sentence.from_words(words[i : i + length]) for i in range(0, 960, length)]
            started = time.process_time()
            engine.translate(batch)
            cost = (time.process_time() - started) / len(words)
            rows.append((f"Milliseconds a token, in sentences of {length}", f"{1000 * cost:.2f}"))
    common.print_table(["Measure", "Value"], rows)


def curve_point(config: Path, text: Text) -> list[str]:
    """The scores of both engines, each tuned on dev."""
    cells = []
    for engine in ("smt", "assembler"):
        with Translator.load(config, engines=[engine]) as translator:
            cells.append(translate(translator, text)[0])
    return cells


def main() -> None:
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
            print_engine(base, text)
        if "curve" in arguments.tables:
            rows = [
                (size, *curve_point(variant(base, folder, size, arguments.dictionary), text))
                for size in arguments.sizes.split(",")
            ]
            common.print_table(["Pairs", "`smt`", "`assembler` with the dictionary"], rows)


if __name__ == "__main__":
    main()

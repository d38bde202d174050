"""Post-editing of Apertium and of the shallow engine, learned from the starter corpus."""

import tempfile
import time
from pathlib import Path

import tomlkit

from benchmarks import common
from hybridmt import Translator
from hybridmt.files import read_text
from hybridmt.registry import Registry
from hybridmt.translator import open_system

SYSTEMS = {"apertium": "es-pt", "shallow": "cs-sk"}


def write_config(engine: str, sentences: int, rounds: int, path: Path) -> Path:
    """The ready system's data with one engine, its post-editor and `smt`."""
    config = tomlkit.parse(read_text(Registry().pair(SYSTEMS[engine]).config)).unwrap()
    first = config["engines"].get(engine, {})
    editor = {"engine": engine, "sentences": sentences}
    config["engines"] = {engine: first, "postedit": editor, "smt": {}}
    path.write_text(tomlkit.dumps(config | {"tuning": {"rounds": rounds}}), encoding="utf-8")
    return path


def measure(config: Path, engine: str, texts: list[tuple[list[str], list[str]]]) -> list[str]:
    """Scores on held-out starter messages and on each text, and this process's speed."""
    system = open_system(config, [engine])
    with Translator(system) as translator:
        [held_out] = system.trainer.report()
        started = time.process_time()
        outputs = [translator.translate(source) for source, _ in texts]
        words = sum(len(line.split()) for source, _ in texts for line in source)
        speed = words / (time.process_time() - started)
    cells = [common.scores(found, text[1]) for found, text in zip(outputs, texts, strict=True)]
    return [f"{held_out.bleu:.1f} / {held_out.chrf:.1f}", *cells, f"{speed:,.0f}"]


def main() -> None:
    """Print one table for each first engine."""
    parser = common.arguments(__doc__)
    parser.add_argument("--engines", nargs="+", choices=SYSTEMS, default=list(SYSTEMS))
    parser.add_argument("--sentences", type=int, default=50_000, help="how many to learn from")
    parser.add_argument("--rounds", type=int, default=5, help="rounds of tuning")
    parser.add_argument("--lines", type=int, help="score only the first lines of each text")
    parser.add_argument("--smt", action="store_true", help="add smt on the same corpus")
    arguments = parser.parse_args()
    for engine in arguments.engines:
        pair = SYSTEMS[engine]
        folders = {"l10n": arguments.data / "l10n" / pair, "news": arguments.data / "news"}
        sides = {
            n: common.sides(f, arguments.split, pair) for n, f in folders.items() if f.is_dir()
        }
        texts = [(a[: arguments.lines], b[: arguments.lines]) for a, b in sides.values()]
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch, "system.toml")
            config = write_config(engine, arguments.sentences, arguments.rounds, path)
            names = [engine, "postedit", *["smt"] * arguments.smt]
            rows = [[name, *measure(config, name, texts)] for name in names]
        common.print_table([pair, "Held out", *sides, "Words a CPU second"], rows)
        print()


if __name__ == "__main__":
    main()

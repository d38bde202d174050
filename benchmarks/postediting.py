"""Post-editing of Apertium and of the shallow engine, learned from the starter corpus."""

import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import tomlkit

from benchmarks import common
from hybridmt import Translator
from hybridmt.files import read_text
from hybridmt.registry import Registry
from hybridmt.translator import open_system


class Trial(NamedTuple):
    """The ready system of a first engine, the most drafts to learn from, and the rivals."""

    pair: str
    sentences: int
    rivals: tuple[str, ...] = ()


TRIALS = {"apertium": Trial("es-pt", 50_000, ("smt",)), "shallow": Trial("cs-sk", 6000)}


def write_config(engine: str, path: Path) -> Path:
    """The ready system with one engine, its post-editor and its rivals."""
    trial = TRIALS[engine]
    config = tomlkit.parse(read_text(Registry().pair(trial.pair).config)).unwrap()
    engines = {name: config["engines"].get(name, {}) for name in (engine, *trial.rivals)}
    config["engines"] = engines | {"postedit": {"engine": engine, "sentences": trial.sentences}}
    path.write_text(tomlkit.dumps(config), encoding="utf-8")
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
    rate = "" if engine == "apertium" else f"{speed:,.0f}"  # It works in other processes.
    return [f"{held_out.bleu:.1f} / {held_out.chrf:.1f}", *cells, rate]


def main() -> None:
    """Print one table for each first engine."""
    parser = common.arguments(__doc__)
    parser.add_argument("--engines", nargs="+", choices=TRIALS, default=list(TRIALS))
    arguments = parser.parse_args()
    for engine in arguments.engines:
        pair, _, rivals = TRIALS[engine]
        folders = {"l10n": arguments.data / "l10n" / pair, "news": arguments.data / "news"}
        sides = {
            n: common.sides(f, arguments.split, pair) for n, f in folders.items() if f.is_dir()
        }
        with tempfile.TemporaryDirectory() as scratch:
            config = write_config(engine, Path(scratch, "system.toml"))
            names = [engine, "postedit", *rivals]
            rows = [[f"`{name}`", *measure(config, name, list(sides.values()))] for name in names]
        common.print_table([pair, "Held out", *sides, "Words a CPU second"], rows)


if __name__ == "__main__":
    main()

"""The engine `smt` alone: the cost of training, and what morphology and a rule engine add."""

import os
import tempfile
from pathlib import Path
from typing import Any
from unittest.mock import patch

import tomlkit

from benchmarks import common
from hybridmt import Translator
from hybridmt.files import read_lines

HEADERS = {
    "training": ["en-sv lines", "Seconds", "CPU seconds", "MB"],
    "morphology": ["Pair", "System", "BLEU / chrF", "Untranslated words"],
    "rules": ["Option", "l10n", "News"],
}
SURFACE: dict[str, Any] = {"models": [], "backoff": [], "network": False}
VARIANTS = {
    "en-lv": {
        "surface": SURFACE,
        "surface, tag LM": SURFACE | {"output_factors": ["tag"]},
        "surface, all morphology": {
            "models": ["suffix"],
            "backoff": ["prefix"],
            "output_factors": ["tag"],
        },
        "default, tag LM": {"output_factors": ["tag"]},
    },
    "lt-en": {
        "surface": SURFACE,
        "surface, split": SURFACE | {"source": "split"},
        "default, split": {"source": "split"},
    },
}


class Bench:
    """Writes configs with `smt` as the only engine."""

    def __init__(self, data: Path, split: str, rounds: int | None, folder: Path) -> None:
        self.data, self.split, self.rounds, self.folder = data, split, rounds, folder

    def config(self, pair: str, options: dict[str, Any], hints: bool = True) -> Path:
        path = common.init_config(self.data, pair, self.folder / f"{pair}.toml")
        written = tomlkit.parse(path.read_text())
        document = {key: written[key] for key in ("source", "target", "data")}
        enrichers = ["morphology"] * bool(options.keys() & {"source", "output_factors"})
        document["enrichers"] = {name: {} for name in enrichers + ["unseen"] * hints}
        document["engines"] = {"smt": options}
        document["tuning"] = {} if self.rounds is None else {"rounds": self.rounds}
        path.write_text(tomlkit.dumps(document))
        return path

    def measure(self, translator: Translator, pair: str, folder: Path) -> tuple[str, str]:
        """Scores, and the share of source words that were copied for want of a translation."""
        source, references = common.sides(folder, self.split, pair)
        results = translator.results(source)
        features = [result.candidates[0].features for result in results if result.candidates]
        copied = sum(f.get("unknown", 0) + f.get("copied_name", 0) for f in features)
        words = sum(len(line.split()) for line in source)
        return common.scores([r.text for r in results], references), f"{copied / words:.2%}"

    def variant(self, pair: str, name: str) -> list[object]:
        config = self.config(pair, VARIANTS[pair][name], hints=name.startswith("default"))
        with Translator.load(config) as translator:
            folder = common.corpus_folder(self.data, pair)
            return [pair, name, *self.measure(translator, pair, folder)]

    def with_rule_engine(self, option: str | None) -> list[object]:
        """cs-sk with the output of `shallow` as extra phrases."""
        config = common.init_config(self.data, "cs-sk", self.folder / "rules.toml")
        if option:
            table = "[engines.smt]\n"
            config.write_text(config.read_text().replace(table, f'{table}{option} = ["shallow"]\n'))
        with Translator.load(config, engines=["smt"]) as translator:
            folders = common.corpus_folder(self.data, "cs-sk"), self.data / "news"
            return [
                f"`{option}`" if option else "neither",
                *(self.measure(translator, "cs-sk", f)[0] for f in folders),
            ]

    def training(self, times: int) -> list[object]:
        """A whole build in an empty store. Each copy of the corpus gets a last word of its own."""
        config = self.config("en-sv", {}, hints=False)
        text = config.read_text()
        for side in ("en", "sv"):
            original = common.corpus_folder(self.data, "en-sv") / f"train.{side}.gz"
            lines, copy = list(read_lines(original)), self.folder / f"train.{side}"
            marks = ["", *(f" x{n}" for n in range(1, times))]
            copy.write_text("".join(f"{line}{m}\n" for m in marks for line in lines), "utf-8")
            text = text.replace(str(original.absolute()), str(copy))
        config.write_text(text)
        with patch.dict(os.environ, HYBRIDMT_HOME=str(self.folder / f"home-{times}")):
            run = common.run([*common.HYBRIDMT, "build", "-c", config])
        return [f"{len(lines) * times:,}", *(f"{figure:,.0f}" for figure in run[:3])]


def main() -> None:
    """Print the tables. Training goes first: a child's peak memory starts at its parent's."""
    parser = common.arguments(__doc__)
    parser.add_argument("--tables", nargs="+", choices=HEADERS, default=list(HEADERS))
    parser.add_argument("--rounds", type=int, help="rounds of tuning; default: the config's own")
    parser.add_argument("--times", nargs="+", type=int, default=[1, 10], help="corpus multiples")
    chosen = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(chosen.data, chosen.split, chosen.rounds, Path(folder))
        rows = {
            "training": map(bench.training, chosen.times),
            "morphology": (bench.variant(p, name) for p in VARIANTS for name in VARIANTS[p]),
            "rules": map(bench.with_rule_engine, (None, "sentence_engines", "corpus_engines")),
        }
        for table in (table for table in HEADERS if table in chosen.tables):
            common.print_table(HEADERS[table], list(rows[table]))


if __name__ == "__main__":
    main()

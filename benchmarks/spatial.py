"""Toponym resolution, speed, Lithuanian names and BLEU of the enricher `spatial`.

The dev toponyms are those of toponyms.tsv beside this file: model-written sentences, in which a
row without a country holds a word that is no place.
"""

import json
import statistics
import sys
import tempfile
import time
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import tomlkit

from benchmarks import common
from hybridmt import Store, Translator, shipped
from hybridmt.files import read_lines
from hybridmt_spatial.atlas import Atlas
from hybridmt_spatial.ontology import Ontology
from hybridmt_spatial.options import OntologyOptions

TABLES = ("resolution", "speed", "translation", "factored")
STEMS = {"GE": "Gruzij", "US": "Džordžij"}
RUNS = 5
# Prints the seconds to load, and to tag the lines of standard input twice.
TIMING = """
import sys, time
from hybridmt.translator import open_system
started = time.process_time()
system = open_system(sys.argv[1])
system.annotate([], "source")
print(time.process_time() - started)
sentences = [system.text.tokenise(line.strip(), "source") for line in sys.stdin]
for _ in range(2):
    started = time.process_time()
    system.annotate(sentences, "source")
    print(time.process_time() - started)
"""


class Row(NamedTuple):
    """A sentence, one of its words, and the country that the word lies in."""

    sentence: str
    toponym: str
    country: str


def tagged_country(row: Row, tokens: list[dict[str, Any]]) -> str:
    """The `country` of the first token of the row's toponym."""
    for start, token in enumerate(tokens):
        if "".join(t["form"] for t in tokens[start:]).startswith(row.toponym.replace(" ", "")):
            return token["factors"].get("country", "")
    return ""


def share(hits: list[bool]) -> str:
    """The hits as a table cell."""
    return f"{sum(hits)} of {len(hits)} ({100 * sum(hits) / len(hits):.1f}%)"


def write_lines(lines: Iterable[str], folder: Path) -> Path:
    """A file to give a command as its input."""
    (folder / "input.txt").write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return folder / "input.txt"


def resolution(sets: Mapping[str, list[Row]], folder: Path) -> None:
    """`hybridmt enrich` with the ready system, against the most populous place of each name."""
    atlas = Atlas(Ontology.load(Store(), OntologyOptions(), "en", "lt"))
    table = [["The most populous place"], ["`spatial`"]]
    for rows in sets.values():
        source = write_lines((row.sentence for row in rows), folder)
        output = common.run([*common.HYBRIDMT, "enrich", "-c", "en-lt", "--json"], source).output
        tokens = [json.loads(line)["tokens"] for line in output.splitlines()]
        largest = [next((s.region.country for s in atlas.senses(r.toponym)), "") for r in rows]
        for line, answers in zip(table, (largest, map(tagged_country, rows, tokens)), strict=True):
            line.append(share([r.country == a for r, a in zip(rows, answers, strict=True)]))
    common.print_table(["Right `country`", *sets], table)


def georgia(rows: list[Row], translator: Translator) -> str:
    """The share of the rows for Georgia whose translation has the right stem, and no other."""
    rows = [row for row in rows if row.toponym == "Georgia"]
    outputs = translator.translate(row.sentence for row in rows)
    stems = [[code for code, stem in STEMS.items() if stem in output] for output in outputs]
    return share([found == [row.country] for row, found in zip(rows, stems, strict=True)])


def translation(rows: list[Row], data: Path, split: str, folder: Path) -> None:
    """`smt` on l10n with and without binding names, and the whole ready system."""
    config = common.init_config(data, "en-lt", folder / "l10n.toml")
    sets = [data / "l10n" / "en-lt", data / "news"]
    texts = [common.sides(place, split, "en-lt") for place in sets]
    table = []
    for names in ("off", "bind"):
        enrichers = {"spatial": {"names": names}}
        with Translator.load(config, engines=["smt"], enrichers=enrichers) as translator:
            scores = [common.scores(translator.translate(a), b) for a, b in texts]
            table.append([f'`names = "{names}"`', georgia(rows, translator), *scores])
    with Translator.load("en-lt") as translator:
        table.append(["ready `en-lt`", georgia(rows, translator), "", ""])
    common.print_table(["System", "Right stem for Georgia", "l10n", "news"], table)


def factored(rows: list[Row], folder: Path) -> None:
    """The thesis's method alone: untuned `smt` on the ready system's corpus and the ontology's."""
    config = tomlkit.parse((shipped("configs") / "en-lt.toml").read_text(encoding="utf-8"))
    systems = {
        "no factor": ([], 7),
        "Spatial-7": (["spatial"], 7),
        "Spatial-8": (["spatial"], 8),
        "the factor `place`": (["place"], 7),
    }
    table = []
    for name, (factors, relations) in systems.items():
        config["tuning"] = {"rounds": 0}
        config["engines"] = {"smt": {"input_factors": factors, "models": []}}
        config["enrichers"] = {"spatial": {"names": "off", "corpora": True, "relations": relations}}
        (folder / "factored.toml").write_text(tomlkit.dumps(config), encoding="utf-8")
        with Translator.load(folder / "factored.toml") as translator:
            table.append([name, georgia(rows, translator)])
    common.print_table(["Without binding", "Right stem for Georgia"], table)


def speed(texts: Mapping[str, list[str]], folder: Path) -> None:
    """A build in an empty store, then the medians over new processes."""
    started = time.process_time()
    Ontology.load(Store(folder / "home"), OntologyOptions(), "en", "lt")
    table = [["Build the ontology", f"{time.process_time() - started:.0f} s"]]
    config, loads = folder / "alone.toml", []
    config.write_text('source = "en"\ntarget = "lt"\n[engines.memory]\n[enrichers.spatial]\n')
    for name, lines in texts.items():
        command, source = [sys.executable, "-c", TIMING, config], write_lines(lines, folder)
        runs = [map(float, common.run(command, source).output.split()) for _ in range(RUNS)]
        load, cold, warm = map(statistics.median, zip(*runs, strict=True))
        words = sum(len(line.split()) for line in lines)
        rates = f"{words / cold:,.0f} words/s from a cold start, then {words / warm:,.0f}"
        table.append([f"Tag {name}", rates])
        loads.append(load)
    table.insert(1, ["Load it", f"{statistics.mean(loads):.2f} s"])
    common.print_table(["Task", "Processor time"], table)


def main() -> None:
    """Print the tables."""
    parser = common.arguments(__doc__)
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=TABLES)
    arguments = parser.parse_args()
    data, split = arguments.data, arguments.split
    files = {split: data / "toponyms/test.tsv"} | {"dev": Path(__file__).with_name("toponyms.tsv")}
    sets = {
        name: [Row(*line.split("\t")) for line in list(read_lines(path))[1:]]
        for name, path in files.items()
    }
    rows, news = sets[split], list(read_lines(data / "news" / f"{split}.en"))
    texts = {"news": news, "the toponym sentences": [row.sentence for row in rows]}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        tables = {
            "resolution": lambda: resolution(sets, folder),
            "speed": lambda: speed(texts, folder),
            "translation": lambda: translation(rows, data, split, folder),
            "factored": lambda: factored(rows, folder),
        }
        for table in arguments.tables:
            tables[table]()


if __name__ == "__main__":
    main()

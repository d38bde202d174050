"""Toponym resolution, Lithuanian names, BLEU and speed of the enricher `spatial`.

With `--split dev` the toponyms are those of toponyms.tsv beside this file: model-written
sentences, in which a row without a country holds a word that is no place.
"""

import json
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import tomlkit

from benchmarks import common
from hybridmt import Store, Translator, shipped
from hybridmt.files import read_lines
from hybridmt.translator import open_system
from hybridmt_spatial.atlas import Atlas
from hybridmt_spatial.ontology import Ontology
from hybridmt_spatial.options import OntologyOptions

TABLES = ("resolution", "speed", "translation", "factored")
STEMS = {"GE": "Gruzij", "US": "Džordžij"}
LOAD = """
import sys, time
from hybridmt.translator import open_system
started = time.process_time()
system = open_system(sys.argv[1], ["memory"])
system.enrichers
print(time.process_time() - started)
"""


class Row(NamedTuple):
    sentence: str
    toponym: str
    country: str


def tagged_country(row: Row, tokens: list[dict]) -> str:
    """The `country` of the first token of the row's toponym."""
    for start, token in enumerate(tokens):
        if "".join(t["form"] for t in tokens[start:]).startswith(row.toponym.replace(" ", "")):
            return token["factors"].get("country", "")
    return ""


def share(hits: list[bool]) -> str:
    return f"{sum(hits)} of {len(hits)} ({100 * sum(hits) / len(hits):.1f}%)"


def resolution(rows: list[Row], config: str, folder: Path, show: bool) -> None:
    source = folder / "toponyms.txt"
    source.write_text("".join(f"{row.sentence}\n" for row in rows), encoding="utf-8")
    output = common.run([*common.HYBRIDMT, "enrich", "-c", config, "--json"], source).output
    tokens = [json.loads(line)["tokens"] for line in output.splitlines()]
    atlas = Atlas(Ontology.load(Store(), OntologyOptions(), "en", "lt"))
    largest = [next((s.region.country for s in atlas.senses(r.toponym)), "") for r in rows]
    found = list(map(tagged_country, rows, tokens))
    table = [
        [name, share([row.country == answer for row, answer in zip(rows, answers, strict=True)])]
        for name, answers in (("most populous place", largest), ("spatial", found))
    ]
    common.print_table(["Method", "Right country"], table)
    for row, answer in zip(rows, found, strict=True):
        if show and row.country != answer:
            print(f"missed: {row.sentence} {row.toponym} is {row.country}, not {answer}")


def georgia(rows: list[Row], translator: Translator) -> str:
    rows = [row for row in rows if row.toponym == "Georgia"]
    outputs = translator.translate(row.sentence for row in rows)
    stems = [[code for code, stem in STEMS.items() if stem in output] for output in outputs]
    return share([found == [row.country] for row, found in zip(rows, stems, strict=True)])


def translation(rows: list[Row], arguments, folder: Path) -> None:
    config = common.init_config(arguments.data, "en-lt", folder / "l10n.toml")
    sets = [arguments.data / "l10n" / "en-lt", arguments.data / "news"]
    texts = [common.sides(place, arguments.split, "en-lt") for place in sets]
    table = []
    for names in ("off", "bind"):
        enrichers = {"spatial": {"names": names}}
        with Translator.load(config, engines=arguments.engines, enrichers=enrichers) as translator:
            scores = [common.scores(translator.translate(a), b) for a, b in texts]
            table.append([f'`names = "{names}"`', georgia(rows, translator), *scores])
    with Translator.load("en-lt", engines=arguments.engines) as translator:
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


def speed(rows: list[Row], arguments, folder: Path) -> None:
    config = folder / "alone.toml"
    config.write_text('source = "en"\ntarget = "lt"\n[engines.memory]\n[enrichers.spatial]\n')
    table = [["load", f"{float(common.run([sys.executable, '-c', LOAD, config]).output):.2f} s"]]
    news = list(read_lines(arguments.data / "news" / f"{arguments.split}.en"))
    for name, lines in (("news", news), ("toponym sentences", [row.sentence for row in rows])):
        system = open_system(config)
        sentences = [system.text.tokenise(line, "source") for line in lines]
        system.annotate([], "source")
        for turn in ("first", "second"):
            started = time.process_time()
            system.annotate(sentences, "source")
            rate = sum(len(line.split()) for line in lines) / (time.process_time() - started)
            table.append([f"tag {name}, {turn} pass", f"{rate:,.0f} words/s"])
        system.close()
    common.print_table(["Task", "Processor time"], table)


def main() -> None:
    parser = common.arguments(__doc__)
    parser.add_argument("--config", default="en-lt", help="the system for `enrich`")
    parser.add_argument("--engines", type=lambda names: names.split(","))
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=TABLES)
    arguments = parser.parse_args()
    is_dev = arguments.split == "dev"
    ours, theirs = Path(__file__).with_name("toponyms.tsv"), arguments.data / "toponyms/test.tsv"
    rows = [Row(*line.split("\t")) for line in list(read_lines(ours if is_dev else theirs))[1:]]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        tables = {
            "resolution": lambda: resolution(rows, arguments.config, folder, show=is_dev),
            "speed": lambda: speed(rows, arguments, folder),
            "translation": lambda: translation(rows, arguments, folder),
            "factored": lambda: factored(rows, folder),
        }
        for table in arguments.tables:
            tables[table]()
            print()


if __name__ == "__main__":
    main()

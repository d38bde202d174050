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

from benchmarks import common
from hybridmt import Store, Translator
from hybridmt.files import read_lines
from hybridmt.translator import open_system
from hybridmt_spatial.api import Atlas
from hybridmt_spatial.ontology import Ontology
from hybridmt_spatial.options import OntologyOptions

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
    parser.add_argument("--no-translation", action="store_true")
    arguments = parser.parse_args()
    is_dev = arguments.split == "dev"
    ours, theirs = Path(__file__).with_name("toponyms.tsv"), arguments.data / "toponyms/test.tsv"
    rows = [Row(*line.split("\t")) for line in list(read_lines(ours if is_dev else theirs))[1:]]
    with tempfile.TemporaryDirectory() as folder:
        resolution(rows, arguments.config, Path(folder), show=is_dev)
        print()
        speed(rows, arguments, Path(folder))
        if not arguments.no_translation:
            print()
            translation(rows, arguments, Path(folder))


if __name__ == "__main__":
    main()

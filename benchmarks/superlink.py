"""The superlink engine on l10n en-sv: quality with and without superlinks, new forms, and speed."""

import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import regex

from benchmarks import common
from hybridmt import Translation, Translator
from hybridmt.files import read_lines

PAIR = "en-sv"
_TABLE = "[engines.superlink]\n"
_WORDS = regex.compile(r"\p{L}+").findall


def build(config: Path, engines: str) -> str:
    """The processor seconds of a build. Steps that are built already cost nothing."""
    done = common.run([*common.HYBRIDMT, "build", "-c", config, "--engines", engines])
    return f"{done.cpu_seconds:.0f}"


def measure(config: Path, engines: str, texts: Sequence[tuple[list[str], list[str]]]) -> list[str]:
    """Scores on each text, and words a processor second on the first, with nothing cached."""
    with Translator.load(config, engines=engines.split(",")) as translator:
        translator.translate(["It's 5 p.m."])  # imports the tokeniser
        started = time.process_time()
        outputs = [translator.translate(texts[0][0])]
        speed = sum(len(line.split()) for line in texts[0][0]) / (time.process_time() - started)
        outputs += [translator.translate(source) for source, _ in texts[1:]]
    cells = [common.scores(found, text[1]) for found, text in zip(outputs, texts, strict=True)]
    return [*cells, f"{speed:,.0f}"]


def new_forms(result: Translation, seen: set[str]) -> list[tuple[str, str]]:
    """The output words that training lacks, each with the way it was made."""
    found = []
    for sentence in result.sentences:
        trace = sentence["engines"]["superlink"]["trace"]["tokens"]
        stem = ""
        for token in sorted(trace, key=lambda token: token["position"]):
            word = (stem + token["link"]).lower()
            if word.endswith("+"):
                stem = word[:-1].rpartition("_")[2]
                continue
            if stem:
                found.append(("compounds", word.partition("_")[0]))
            elif token["origin"] == "analogy":
                found.append(("definite" if "DEF" in token["target_tags"] else "other", word))
            stem = ""
    return [(kind, word) for kind, word in found if word not in seen]


def print_new_forms(config: Path, folder: Path, source: list[str], references: list[str]) -> None:
    """How many new words the engine makes, and how many of them the reference has too."""
    seen = {word for line in read_lines(folder / "train.sv.gz") for word in _WORDS(line.lower())}
    with Translator.load(config, engines=["superlink"]) as translator:
        results = translator.results(source, explain=True)
    made = [
        (kind, word in _WORDS(reference.lower()))
        for result, reference in zip(results, references, strict=True)
        for kind, word in new_forms(result, seen)
    ]
    rows = [
        (kind, made.count((kind, True)) + made.count((kind, False)), made.count((kind, True)))
        for kind in ("compounds", "definite", "other")
    ]
    common.print_table(["Words that training lacks", "Made", "In the reference"], rows)


def main() -> None:
    """Print both tables."""
    arguments = common.arguments(__doc__).parse_args()
    folder = common.corpus_folder(arguments.data, PAIR)
    texts = [common.sides(f, arguments.split, PAIR) for f in (folder, arguments.data / "news")]
    with tempfile.TemporaryDirectory() as scratch:
        config = common.init_config(arguments.data, PAIR, Path(scratch, "on.toml"))
        plain = Path(scratch, "off.toml")
        plain.write_text(config.read_text().replace(_TABLE, f"{_TABLE}superlinks = false\n"))
        runs = [("superlink", config, "superlink"), ("superlinks = false", plain, "superlink")]
        rows = [
            [name, build(path, engines), *measure(path, engines, texts)]
            for name, path, engines in runs
        ]
        common.print_table(["System", "Build, CPU s", "l10n", "news", "Words a CPU second"], rows)
        print()
        print_new_forms(config, folder, *texts[0])


if __name__ == "__main__":
    main()

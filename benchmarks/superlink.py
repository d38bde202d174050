"""The superlink engine on l10n en-sv: quality with and without superlinks, new forms, and speed."""

import os
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from unittest.mock import patch

import regex

from benchmarks import common
from benchmarks.moses import Moses
from hybridmt import Store, Translation, Translator
from hybridmt.files import read_lines

PAIR = "en-sv"
_TABLE = "[engines.superlink]\n"
_OWN_STEPS = ("superlinks-", "link-lm-", "tuning-superlink-")
_WORDS = regex.compile(r"\p{L}+").findall


def build(config: Path) -> float:
    """The processor seconds of a build. Steps that are built already cost nothing."""
    return common.run(
        [*common.HYBRIDMT, "build", "-c", config, "--engines", "superlink"]
    ).cpu_seconds


def rebuild(config: Path, home: Path) -> float:
    """Time induction and tuning in a store that borrows every other step from the usual one."""
    (home / "steps").mkdir(parents=True)
    for step in (Store().home / "steps").iterdir():
        if not step.name.startswith(_OWN_STEPS):
            (home / "steps" / step.name).symlink_to(step)
    with patch.dict(os.environ, HYBRIDMT_HOME=str(home)):
        return build(config)


def measure(config: Path, texts: Sequence[tuple[list[str], list[str]]]) -> list[str]:
    """Scores on each text, and words a processor second in two passes over the first."""
    build(config)
    words, speeds = sum(len(line.split()) for line in texts[0][0]), []
    with Translator.load(config, engines=["superlink"]) as translator:
        translator.translate(["It's 5 p.m."])  # imports the tokeniser
        for _ in range(2):
            started = time.process_time()
            translator.translate(texts[0][0])
            speeds.append(f"{words / (time.process_time() - started):,.0f}")
        return [*(common.scores(translator.translate(a), b) for a, b in texts), *speeds]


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
    """Print both tables, and the time of a build."""
    parser = common.arguments(__doc__)
    parser.add_argument("--moses", type=Path, help="a built Moses, with bin/ and scripts/")
    arguments = parser.parse_args()
    folder = common.corpus_folder(arguments.data.absolute(), PAIR)
    texts = [common.sides(f, arguments.split, PAIR) for f in (folder, arguments.data / "news")]
    with tempfile.TemporaryDirectory() as scratch:
        config = common.init_config(arguments.data, PAIR, Path(scratch, "on.toml"))
        plain = Path(scratch, "off.toml")
        plain.write_text(config.read_text().replace(_TABLE, f"{_TABLE}superlinks = false\n"))
        systems = {"`superlink`": config, "`superlinks = false`": plain}
        rows = [[name, *measure(path, texts)] for name, path in systems.items()]
        if arguments.moses:
            moses = Moses(arguments.moses, folder, PAIR, Path(scratch, "moses"))
            rows.append(
                ["Moses", *(common.scores(moses.translate(a), b) for a, b in texts), "", ""]
            )
        common.print_table(["System", "l10n", "news", "Words a CPU second", "Second pass"], rows)
        print_new_forms(config, folder, *texts[0])
        print(f"\nInduction and tuning: {rebuild(config, Path(scratch, 'home')):.0f} CPU seconds")


if __name__ == "__main__":
    main()

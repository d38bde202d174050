"""What survives translation: protected text, placeholders, tags and catalogues; and streaming.

The systems learn from the l10n corpora, which have no messages with placeholders. The messages
and catalogues come from the starter wheels.
"""

import json
import os
import re
import subprocess
import tempfile
import time
import unicodedata
import zipfile
from collections.abc import Iterator
from pathlib import Path

import polib
import tomlkit

from benchmarks.common import HYBRIDMT, arguments, init_config, print_table, run, score
from hybridmt import Translator
from hybridmt.corpus.download import fetch
from hybridmt.corpus.sources import read_source
from hybridmt.formats import translate_document
from hybridmt.translator import open_system

# Written apart from the product's own patterns, so that it can catch them out.
PLACEHOLDERS = re.compile(r"%(?:\(\w+\)|\d\$)?[\d.]*[sdrif]|%%|\$?\{[^{}\s]*\}")
MARKED = re.compile(r"<(a|b|em|i|strong)\b[^<>]*>([^<>]+)</\1>")
ECHO = """
from hybridmt import Component, Engine, Hypothesis, hookimpl
class Echo(Engine):
    def translate(self, sentences, nbest=1, explain=False):
        return [[Hypothesis(sentence.words)] for sentence in sentences]
@hookimpl
def hybridmt_engines():
    return [Component("echo", Echo)]
"""


def main() -> None:
    """Print the tables that `--only` names, or all."""
    parser = arguments(__doc__)
    parser.add_argument("--only", nargs="+", default=["messages", "catalogues", "streaming"])
    parser.add_argument("--cases", type=Path, help="default: cases/text.jsonl beside the data")
    parser.add_argument("--untuned", action="store_true", help="skip tuning, to save time")
    parser.add_argument("--lines", type=int, default=1_000_000)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def config(pair: str) -> Path:
            path = init_config(options.data, pair, folder / f"{pair}.toml")
            if options.untuned:
                document = tomlkit.parse(path.read_text(encoding="utf-8"))
                document["tuning"] = {"rounds": 0}
                path.write_text(tomlkit.dumps(document), encoding="utf-8")
            return path

        # A child's peak memory starts at its parent's, so this goes before any system is loaded.
        if "streaming" in options.only:
            streaming(folder, options.lines)
        if "messages" in options.only:
            messages(config("cs-sk"), options.cases or options.data.parent / "cases/text.jsonl")
        if "catalogues" in options.only:
            catalogues(config("en-sv"), folder)


def messages(config: Path, cases_file: Path) -> None:
    """Each engine alone, then all combined; then two ways to place tags."""
    cases = [json.loads(line) for line in cases_file.read_bytes().splitlines()]
    starter = open_system("cs-sk")
    sources = starter.config.data.train
    pairs = {
        p.source: p.target for s in sources for p in read_source(s, ("cs", "sk"), starter.store)
    }
    texts = [text for text in pairs if PLACEHOLDERS.search(text)]
    texts = [texts[index * len(texts) // 1000] for index in range(min(1000, len(texts)))]
    names, rows = open_system(config).engine_names, []
    for engines in (*([name] for name in names), names):
        with Translator.load(config, engines=engines) as translator:
            outputs = translator.translate(case["input"] for case in cases)
            held = sum(map(holds, cases, outputs))
            damaged = sum(
                sorted(PLACEHOLDERS.findall(text)) != sorted(PLACEHOLDERS.findall(output))
                for text, output in zip(texts, translator.translate(texts), strict=True)
            )
        rows.append([" + ".join(engines), f"{held} of {len(cases)}", f"{damaged} of {len(texts)}"])
    print_table(["Engines", "Cases that hold", "Messages with a damaged placeholder"], rows)
    with Translator.load(config) as translator:
        tags(translator, pairs)


def holds(case: dict, output: str) -> bool:
    """Only what concerns protected text and spacing: not which Slovak word is chosen."""
    source = unicodedata.normalize("NFC", case["input"])
    kept = [text if text in source else re.match(r"\s*", text)[0] for text in case.get("keep", ())]
    absent = [text for text in case.get("absent", ()) if not text.isalpha()]
    return (
        all(text in output for text in kept)
        and not any(text in output for text in absent)
        and case.get("equals", output) == output
        and "\n" not in output
    )


def tags(translator: Translator, pairs: dict[str, str]) -> None:
    """chrF of the words inside the tags against those that the translators put there."""
    texts = [
        text
        for text, reference in pairs.items()
        if len(MARKED.findall(text)) == len(MARKED.findall(reference)) == 1
        and not MARKED.fullmatch(text)
    ]
    ways = {
        "by word links": [translate_document(translator, text) for text in texts],
        "as placeholders": translator.translate(texts),
    }
    rows = []
    for way, outputs in ways.items():
        inner = [found[2] if (found := MARKED.search(text)) else "" for text in outputs]
        marked = score(inner, [MARKED.search(pairs[text])[2] for text in texts])[1]
        bare = [
            [re.sub("<[^<>]*>", "", t) for t in side] for side in (outputs, map(pairs.get, texts))
        ]
        rows.append([way, len(texts), f"{marked:.1f}", f"{score(*bare)[1]:.1f}"])
    print_table(["Tags placed", "Messages", "chrF inside the tags", "chrF of the text"], rows)


def django_catalogues() -> Iterator[tuple[str, str]]:
    """Django's templates, and its Swedish catalogues with every third message emptied."""
    starter = open_system("cs-sk")
    source = next(s for s in starter.config.data.train if s.wheel.startswith("django"))
    with zipfile.ZipFile(fetch(source, starter.store)) as wheel:
        for name in wheel.namelist():
            if re.search(r"/en/LC_MESSAGES/\w+\.po$", name):
                yield "templates", wheel.read(name).decode()
            elif re.search(r"/sv/LC_MESSAGES/\w+\.po$", name):
                catalogue = polib.pofile(wheel.read(name).decode())
                for entry in catalogue[::3]:
                    entry.msgstr, entry.msgstr_plural = "", dict.fromkeys(entry.msgstr_plural, "")
                yield "partly translated", str(catalogue)


def catalogues(config: Path, folder: Path) -> None:
    """`--use-fuzzy` makes msgfmt check the filled messages too."""
    totals: dict[str, list[int]] = {}
    with Translator.load(config) as translator:
        for kind, text in django_catalogues():
            result = translate_document(translator, text, "po")
            command = ["msgfmt", "-c", "--use-fuzzy", "-o", str(folder / "out.mo"), "-"]
            done = subprocess.run(command, input=result.encode(), capture_output=True, check=False)
            entries = polib.pofile(result)
            empty = sum(not (e.msgstr or all(e.msgstr_plural.values() or [""])) for e in entries)
            counts = [1, done.returncode == 0, len(entries.fuzzy_entries()), empty]
            totals[kind] = list(map(sum, zip(totals.get(kind, [0] * 4), counts, strict=True)))
    header = ["Django, en-sv", "Files", "Pass `msgfmt -c --use-fuzzy`", "Filled", "Left empty"]
    print_table(header, [[kind, *counts] for kind, counts in totals.items()])


def streaming(folder: Path, lines: int) -> None:
    """Distinct lines through an engine that copies them. The long run is killed and resumed."""
    (folder / "echo_engine.py").write_text(ECHO)
    (folder / "echo-1.dist-info").mkdir()
    (folder / "echo-1.dist-info/METADATA").write_text("Name: echo\nVersion: 1\n")
    (folder / "echo-1.dist-info/entry_points.txt").write_text("[hybridmt]\necho = echo_engine\n")
    (folder / "echo.toml").write_text('source = "cs"\ntarget = "sk"\n[engines.echo]\n')
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(folder), os.getenv("PYTHONPATH")]))
    source, output, journal = folder / "in.txt", folder / "out.txt", folder / ".out.txt.resume"
    command = [*HYBRIDMT, "translate", "-c", folder / "echo.toml", "-i", source, "-o", output]
    letters, rows = str.maketrans("0123456789", "aeioukmnst"), []
    for count in (lines // 100, lines):
        with source.open("w", encoding="utf-8") as file:
            file.writelines(f"ř{number}\n".translate(letters) for number in range(count))
        with subprocess.Popen(command) as first:
            while first.poll() is None and not (
                journal.exists() and journal.stat().st_size > count
            ):
                time.sleep(0.02)
            first.kill()
        kept = (journal.read_bytes().count(b"\n") - 1) * 64
        done = run(command)
        same = subprocess.run(["cmp", "-s", source, output], check=False).returncode == 0
        rows.append(
            [f"{count:,}", f"{kept:,}", f"{done.cpu_seconds:.0f}", f"{done.megabytes:.0f}", same]
        )
    print_table(["Lines", "Killed after", "CPU seconds to finish", "Peak MB", "Output right"], rows)


if __name__ == "__main__":
    main()

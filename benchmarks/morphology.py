"""Morphology plugins against Universal Dependencies treebanks, and the enricher's speed."""

import gc
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from benchmarks.common import arguments, corpus_folder, print_table
from hybridmt import Choice, Context, Morphology, Reading, Sentence, Store
from hybridmt.config import ConfigFile
from hybridmt.files import TreebankWord, read_conllu, read_lines
from hybridmt.registry import Registry
from hybridmt.system import System
from hybridmt_morphology.readings import parse_features

TREEBANKS = {"cs": "cs_cac", "sk": "sk_snk", "pl": "pl_pdb"}
HUNSPELL = Path("/usr/share/hunspell")
OPEN = ("NOUN", "ADJ", "VERB")
INFLECTION = ("Case", "Number", "Gender", "Animacy", "Person", "Degree", "Polarity", "VerbForm")


@contextmanager
def system(config: str, home: Path | None = None) -> Iterator[System]:
    """A system with these top-level keys and tables."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "system.toml"
        path.write_text(f"{config}\n[engines.memory]\n", encoding="utf-8")
        with closing(System(ConfigFile(path), Registry(), Store(home))) as opened:
            yield opened


def contenders(data: Path) -> Iterator[tuple[str, str, dict[str, Any]]]:
    """The language, name and choice of each row."""
    for language, locale, code in (("cs", "cs_CZ", "ces"), ("sk", "sk_SK", "slk")):
        yield language, "paradigms", {"use": "paradigms"}
        if (path := HUNSPELL / f"{locale}.dic").exists():
            yield language, "paradigms, hunspell", {"use": "paradigms", "hunspell": str(path)}
        dix = data / "apertium" / f"apertium-{code}.{code}.dix.gz"
        yield language, "dix", {"use": "dix", "path": str(dix.absolute())}
        yield language, "simplemma", {"use": "simplemma"}
    yield "pl", "morfeusz", {"use": "morfeusz"}


def treebank(data: Path, language: str, split: str) -> list[TreebankWord]:
    """The words made of letters, without abbreviations and foreign words."""
    path = data / "ud" / f"{TREEBANKS[language]}-ud-{split}.conllu.gz"
    return [
        row
        for sentence in read_conllu(path)
        for row in sentence
        if row.form.isalpha() and row.pos != "X" and "Abbr=Yes" not in row.features
    ]


def has_lemma(row: TreebankWord, reading: Reading) -> bool:
    """Whether the reading has the treebank's lemma."""
    return reading.lemma.lower() == row.lemma.lower()


def is_right(row: TreebankWord, reading: Reading) -> bool:
    """The lemma and part of speech are the treebank's, and no inflectional feature differs."""
    ours = {name: value for name, value in reading.features if name in INFLECTION}
    return (
        has_lemma(row, reading)
        and reading.pos.replace("PROPN", "NOUN").replace("AUX", "VERB") == row.pos
        and any(
            all(ours.get(name, value) == value for name, value in gold)
            for gold in parse_features(row.features)
        )
    )


def requests(rows: Sequence[TreebankWord]) -> list[tuple[str, Reading]]:
    """The nouns, adjectives and verbs whose features have one value each, with their forms."""
    return [
        (row.form.lower(), Reading(row.lemma, row.pos, parse_features(row.features)[0]))
        for row in rows
        if row.pos in OPEN and "," not in row.features
    ]


def share(flags: Sequence[bool]) -> str:
    """A percentage as a table cell."""
    return f"{100 * sum(flags) / len(flags):.1f}"


def measure(morphology: Morphology, rows: Sequence[TreebankWord]) -> list[str]:
    """Quality, and words for each processor second with empty caches."""
    wanted = requests(rows)
    started = time.process_time()
    found = list(zip(rows, morphology.analyse([row.form for row in rows]), strict=True))
    analysed = time.process_time()
    made = morphology.generate([reading for _, reading in wanted])
    generated = time.process_time()
    return [
        share([any(not r.guessed for r in readings) for _, readings in found]),
        share([any(has_lemma(row, r) for r in readings[:1]) for row, readings in found]),
        share([any(is_right(row, r) for r in rs) for row, rs in found if row.pos in OPEN]),
        f"{sum(len(readings) for _, readings in found) / len(found):.1f}",
        share(
            [bool(f) and f[0].lower() == form for (form, _), f in zip(wanted, made, strict=True)]
        ),
        share([form in map(str.lower, f) for (form, _), f in zip(wanted, made, strict=True)]),
        f"{len(rows) / (analysed - started):,.0f}",
        f"{len(wanted) / (generated - analysed):,.0f}",
    ]


def morphology_row(
    choice: dict[str, Any], language: str, rows: Sequence[TreebankWord]
) -> list[str]:
    """Build in an empty store, load again, and measure."""
    times = []
    with tempfile.TemporaryDirectory() as home:
        for loading in (False, True):
            with system('source = "cs"\ntarget = "sk"', Path(home)) as opened:
                gc.collect()  # or the last row's garbage counts as this one's loading
                started = time.process_time()
                morphology = Context(opened, "").morphology(Choice(**choice), language)
                times.append(time.process_time() - started)
                cells = measure(morphology, rows) if loading else []
    return [*cells, f"{times[0]:.1f}", f"{times[1]:.2f}"]


def enricher_row(data: Path, split: str, plugin: str) -> list[object]:
    """Annotate the Lithuanian training text, and count the words of news that it lacks."""
    folder = corpus_folder(data, "lt-en").absolute()
    files = f"source = '{folder}/train.lt.gz', target = '{folder}/train.en.gz'"
    choice = f"source = '{plugin}'" if plugin else ""
    config = f"source = 'lt'\ntarget = 'en'\ndata.train = [{{ {files} }}]"
    config += f"\ndata.dev = [{{ source = '{folder}/dev.lt', target = '{folder}/dev.en' }}]"
    with system(f"{config}\n[enrichers.morphology]\n{choice}") as opened:
        enricher = opened.enrichers[0].part
        plain = [Sentence.from_words(words) for words in opened.data.train.source]
        started = time.process_time()
        tokens = [t for s in enricher.annotate(plain, "source") for t in s.tokens]
        seconds = time.process_time() - started
        news = opened.prepare(list(read_lines(data / "news" / f"{split}.lt")))
    words = [t for sentence in news for t in sentence.tokens if t.form.isalpha()]
    forms = {t.form for t in tokens}
    cells = [share([t.form not in forms for t in words])]
    for factor in ("stem", "lemma"):
        seen = {t.factors[factor] for t in tokens}
        cells.append(share([t.factors[factor] not in seen for t in words]))
    return [plugin or "none", f"{len(tokens):,}", f"{seconds:.1f}", *cells]


def main() -> None:
    """Print both tables."""
    parser = arguments(__doc__)
    options = parser.parse_args()
    header = ["Language", "Morphology", "Known", "First lemma", "Right reading", "Readings"]
    header += ["First form", "Any form", "Analysed/s", "Generated/s", "Build s", "Load s"]
    gold = {language: treebank(options.data, language, options.split) for language in TREEBANKS}
    rows = [
        [language, name, *morphology_row(choice, language, gold[language])]
        for language, name, choice in contenders(options.data)
    ]
    print_table(header, rows)
    print_table(
        ["Plugin", "Tokens", "Seconds", "Unseen forms", "Unseen stems", "Unseen lemmas"],
        [enricher_row(options.data, options.split, plugin) for plugin in ("", "simplemma")],
    )


if __name__ == "__main__":
    main()

"""Rule folders, and a small model-written English-Swedish corpus."""

import itertools
from pathlib import Path

import pytest

from hybridmt import Translator

# English; Swedish indefinite, definite, and as the first part of a compound
NOUNS = [
    ("image", "bild", "bilden", "bild"),
    ("colour", "färg", "färgen", "färg"),
    ("text", "text", "texten", "text"),
    ("group", "grupp", "gruppen", "grupp"),
    ("setting", "inställning", "inställningen", "inställnings"),
    ("warning", "varning", "varningen", "varnings"),
    ("change", "ändring", "ändringen", "ändrings"),
    ("search", "sökning", "sökningen", "söknings"),
    ("solution", "lösning", "lösningen", "lösnings"),
    ("drawing", "ritning", "ritningen", "ritnings"),
]
HEADS = [("size", "storlek"), ("type", "typ"), ("template", "mall"), ("style", "stil")]
VERBS = [("open", "öppna"), ("save", "spara"), ("show", "visa"), ("copy", "kopiera")]


def corpus():
    """No pair has "drawing template", the definite form of "gathering", or "save" after "now"."""
    for (verb, verb_sv), (noun, plain, definite, stem) in itertools.product(VERBS, NOUNS):
        yield f"{verb} {noun}", f"{verb_sv} {plain}"
        yield f"{verb} a {noun}", f"{verb_sv} en {plain}"
        yield f"{verb} the {noun}", f"{verb_sv} {definite}"
        yield f"you can {verb} a {noun}", f"du kan {verb_sv} en {plain}"
        yield f"we must {verb} a {noun}", f"vi måste {verb_sv} en {plain}"
        if verb != "save":
            yield f"now you can {verb} a {noun}", f"nu kan du {verb_sv} en {plain}"
            yield f"now we must {verb} a {noun}", f"nu måste vi {verb_sv} en {plain}"
        for head, head_sv in HEADS:
            if (noun, head) != ("drawing", "template"):
                yield f"{verb} {noun} {head}", f"{verb_sv} {stem}{head_sv}"
    for (verb, verb_sv), (noun, plain) in itertools.product(VERBS, HEADS):
        yield f"{verb} {noun}", f"{verb_sv} {plain}"
        yield f"{verb} a {noun}", f"{verb_sv} en {plain}"
    yield "open a gathering", "öppna en samling"
    yield "gathering", "samling"
    for noun, plain, *_ in NOUNS:
        yield f"you must open {noun} now", f"du måste öppna {plain} nu"
        yield f"we can open {noun} now", f"vi kan öppna {plain} nu"


@pytest.fixture(scope="session")
def corpus_tables(tmp_path_factory):
    """The config's tables for the corpus, with no tuning."""
    folder, pairs = tmp_path_factory.mktemp("en-sv"), list(corpus())
    for side, name in enumerate(["en", "sv"]):
        (folder / name).write_text("".join(f"{pair[side]}\n" for pair in pairs), encoding="utf-8")
    train = f"train = [{{ source = '{folder}/en', target = '{folder}/sv' }}]"
    return f"[data]\n{train}\ndev_size = 0\n[lm]\nclasses = 12\n"


@pytest.fixture(scope="session")
def configure(tmp_path_factory):
    """`configure(transfer="...", ...)` writes rule files and gives the config that reads them."""

    def write(tables="", options="", shipped=(), **files):
        folder = tmp_path_factory.mktemp("rules")
        for name, text in files.items():
            (folder / f"{name}.txt").write_text(text, encoding="utf-8")
        rules = [*map(str, shipped), *["."] * bool(files)]
        engine = f"[engines.superlink]\nrules = {rules}\n{options}\n"
        Path(folder, "system.toml").write_text(f'source = "en"\ntarget = "sv"\n{tables}\n{engine}')
        return folder / "system.toml"

    return write


@pytest.fixture(scope="session")
def translate(configure):
    """`translate(line, transfer="...", ...)` translates one line with these rules."""

    def run(line, **settings):
        with Translator.load(configure(**settings), strict=True) as translator:
            return translator.translate([line])[0]

    return run

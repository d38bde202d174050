"""Fixtures for all tests: a private model store, the command line, and a small corpus."""

import itertools
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

# Model-written Czech and Slovak, which `toy_pairs` puts together.
VERBS = [
    ("otevřít", "otvoriť"),
    ("zavřít", "zavrieť"),
    ("uložit", "uložiť"),
    ("smazat", "odstrániť"),
    ("najít", "nájsť"),
    ("zobrazit", "zobraziť"),
]
ADJECTIVES = [("nový", "nový"), ("vybraný", "vybraný"), ("prázdný", "prázdny"), ("další", "ďalší")]
NOUNS = [
    ("soubor", "súbor"),
    ("obrázek", "obrázok"),
    ("seznam", "zoznam"),
    ("sloupec", "stĺpec"),
    ("řádek", "riadok"),
]
FRAMES = [
    ("{v} {n}", "{v} {n}"),
    ("{v} {a} {n}", "{v} {a} {n}"),
    ("nelze {v} {a} {n}.", "nedá sa {v} {a} {n}."),
    ("chcete nyní {v} {a} {n} %s?", "chcete teraz {v} {a} {n} %s?"),
]


def toy_pairs():
    pairs = []
    for frame, verb, adjective, noun in itertools.product(FRAMES, VERBS, ADJECTIVES, NOUNS):
        sides = (frame[i].format(v=verb[i], a=adjective[i], n=noun[i]) for i in (0, 1))
        pairs.append(tuple(text.capitalize() for text in sides))
    return list(dict.fromkeys(pairs))


class Corpus(NamedTuple):
    source: Path
    target: Path
    unseen: list  # pairs of the same kind that the files leave out


@pytest.fixture(scope="session", autouse=True)
def model_home(tmp_path_factory):
    """Built models go to a folder of this test run."""
    with pytest.MonkeyPatch.context() as patch:
        home = tmp_path_factory.mktemp("home")
        patch.setenv("HYBRIDMT_HOME", str(home))
        patch.delenv("HYBRIDMT_TRACEBACK", raising=False)
        yield home


@pytest.fixture(scope="session")
def toy_corpus(tmp_path_factory):
    """About 350 Czech-Slovak pairs: enough to hold out dev and tune."""
    folder, pairs = tmp_path_factory.mktemp("corpus"), toy_pairs()
    unseen = pairs[40::11]
    corpus = Corpus(folder / "toy.cs", folder / "toy.sk", unseen)
    for side in (0, 1):
        text = "".join(f"{pair[side]}\n" for pair in pairs if pair not in unseen)
        corpus[side].write_text(text, encoding="utf-8")
    return corpus


@pytest.fixture(scope="session")
def toy_config(toy_corpus, tmp_path_factory):
    """`toy_config("[engines.smt]")` writes a cs-sk config over the toy corpus."""

    def write(parts):
        path = tmp_path_factory.mktemp("config") / "toy.toml"
        path.write_text(
            'source = "cs"\ntarget = "sk"\n[data]\n'
            f"train = [{{ source = '{toy_corpus.source}', target = '{toy_corpus.target}' }}]\n"
            f"{parts}\n",
            encoding="utf-8",
        )
        return path

    return write


@pytest.fixture(scope="session")
def cli():
    """`cli("translate", "-c", path, stdin="text", status=0)` runs the real command."""

    def run(*arguments, stdin="", status=0, env=None, cwd=None):
        done = subprocess.run(
            [sys.executable, "-m", "hybridmt", *map(str, arguments)],
            input=stdin if isinstance(stdin, bytes) else stdin.encode(),
            capture_output=True,
            env=os.environ | (env or {}),
            cwd=cwd,
            check=False,
        )
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        assert done.returncode == status, done.stderr
        assert "Traceback" not in done.stderr
        return done

    return run


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI installs every system package, so a skip there is a failure."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"skipped in CI: {report.longrepr}"
    return report

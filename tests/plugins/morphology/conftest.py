"""A context to get morphologies from, and short ways to ask them."""

from contextlib import ExitStack, closing

import pytest

from hybridmt import Context, Reading
from hybridmt.translator import open_system


class Asker:
    """One morphology, asked about one word at a time with features written as in CoNLL-U."""

    def __init__(self, part):
        self.part = part

    def readings(self, form):
        return self.part.analyse([form])[0]

    def lemmas(self, form):
        return list(dict.fromkeys(reading.lemma for reading in self.readings(form)))

    def values(self, form, name):
        return {dict(reading.features).get(name) for reading in self.readings(form)}

    def forms(self, lemma, pos, features=""):
        pairs = tuple(sorted(tuple(item.split("=")) for item in features.split("|") if item))
        return self.part.generate([Reading(lemma, pos, pairs)])[0]


@pytest.fixture(scope="session")
def context(tmp_path_factory, model_home):
    path = tmp_path_factory.mktemp("morphology") / "system.toml"
    path.write_text('source = "cs"\ntarget = "sk"\n[engines.memory]\n', encoding="utf-8")
    with ExitStack() as stack:
        yield Context(stack.enter_context(closing(open_system(path))), "test")


@pytest.fixture(scope="session")
def ask(context):
    """`ask("dix", "es", path=...)` loads a morphology."""

    def load(use, language, **options):
        return Asker(context.morphology({"use": use, **options}, language))

    return load


@pytest.fixture
def write(tmp_path):
    """`write("a.txt", text)` gives the new file's path as a string."""

    def create(name, content):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return str(tmp_path / name)

    return create

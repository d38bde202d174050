from contextlib import ExitStack

import pytest

from hybridmt import Translator


@pytest.fixture
def write_config(tmp_path):
    def write(tables, pair="cs-sk"):
        source, target = pair.split("-")
        path = tmp_path / "system.toml"
        path.write_text(f'source = "{source}"\ntarget = "{target}"\n{tables}\n', encoding="utf-8")
        return path

    return write


@pytest.fixture
def load(write_config):
    """`load(tables)` gives a translator that is closed after the test."""
    with ExitStack() as stack:
        yield lambda tables, pair="cs-sk", **options: stack.enter_context(
            Translator.load(write_config(tables, pair), **options)
        )

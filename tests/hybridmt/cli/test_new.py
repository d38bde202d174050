import os
import re
import subprocess
import sysconfig
import venv
from pathlib import Path

import pytest

from hybridmt.cli.main import main

PLUGINS = {"pair": "FIN-et", "engine": "my-words", "enricher": "endings"}


def new(*arguments):
    with pytest.raises(SystemExit) as stopped:
        main(["new", *map(str, arguments)])
    return stopped.value.code


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """A fresh venv with the three plugins. It sees hybridmt through a .pth file."""
    folder = tmp_path_factory.mktemp("new")
    venv.create(folder / "venv", symlinks=True)
    [packages] = folder.glob("venv/lib/*/site-packages")
    outer = sysconfig.get_path("purelib")
    (packages / "outer.pth").write_text(f"import site; site.addsitedir({outer!r})\n")

    def python(*arguments, stdin=""):
        done = subprocess.run(
            [folder / "venv/bin/python", "-m", *arguments],
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            cwd=folder,
            env={name: value for name, value in os.environ.items() if name != "PYTHONPATH"},
            check=False,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    for role, name in PLUGINS.items():
        assert new(role, name, "-o", folder / role) == 0
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--no-compile"]
    python("pip", "install", *offline, *(f"./{role}" for role in PLUGINS))
    return python


def test_a_new_pair_translates_once_it_is_installed(installed):
    assert installed("hybridmt", "translate", "-c", "fi-et", stdin="Beta gamma %s.\n") == (
        "Two three %s.\n"
    )


def test_each_new_package_passes_its_own_tests(installed):
    report = installed("pytest", "-v", "-p", "no:hypothesispytest", *PLUGINS)
    assert {*re.findall(r"test_(\w+)\.py::.* PASSED", report)} == {*PLUGINS}


def test_the_folder_is_named_after_the_plugin_and_never_overwritten(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert new("engine", "my_words") == 0
    source = Path("hybridmt-my-words/hybridmt_my_words/engine.py")
    source.write_text("mine")
    assert new("engine", "my_words") == 2
    assert "hybridmt-my-words exists" in capsys.readouterr().err
    assert source.read_text() == "mine"


@pytest.mark.parametrize(
    ("role", "name", "message"),
    [
        ("engine", "../up", "cannot name a plugin"),
        ("engine", "memory", "installed already"),
        ("enricher", "memory", "a package hybridmt_memory is installed"),
        ("pair", "ces-slk", "'cs-sk' is installed already"),
        ("pair", "czech", "not a language pair"),
    ],
)
def test_a_bad_name_writes_nothing(tmp_path, monkeypatch, capsys, role, name, message):
    monkeypatch.chdir(tmp_path)
    assert new(role, name) == 2
    assert message in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []

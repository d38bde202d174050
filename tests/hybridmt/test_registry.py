import json

import pytest

from hybridmt import HybridMTError, InputError
from hybridmt.registry import Registry

OFFER = """
from hybridmt import Component, hookimpl

@hookimpl
def {hook}():
    yield Component({name!r}, {target!r})
"""


def offer(name, target="json:JSONDecoder", hook="hybridmt_engines"):
    return OFFER.format(name=name, target=target, hook=hook)


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Installs one module as a plugin, as pip would."""
    module = f"plugin_{tmp_path.name}"

    def install(code):
        (tmp_path / f"{module}.py").write_text(code)
        record = tmp_path / "stranger-1.dist-info"
        record.mkdir()
        (record / "METADATA").write_text("Metadata-Version: 2.1\nName: stranger\nVersion: 1\n")
        (record / "entry_points.txt").write_text(f"[hybridmt]\nstranger = {module}\n")
        monkeypatch.syspath_prepend(tmp_path)

    return install


def test_an_installed_plugin_is_found(install):
    install(offer("mine"))
    assert Registry().load("engine", "mine") is json.JSONDecoder


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("import no_such_module", "ModuleNotFoundError"),
        ("def (", "SyntaxError"),
        ("raise SystemExit('no licence')", "no licence"),
        (offer("mine") + "    raise ValueError('halfway')", "halfway"),
        (offer("mine", hook="hybridmt_engine"), "unknown hook 'hybridmt_engine'"),
    ],
    ids=range(5),
)
def test_a_failing_plugin_is_reported_and_the_rest_work(install, caplog, code, cause):
    install(code)
    registry = Registry()
    assert cause in registry.failures["stranger"]
    assert "plugin 'stranger' is left out" in caplog.text
    assert "mine" not in registry.entries("engine")
    assert "memory" in registry.entries("engine")


def test_the_command_line_lists_a_failing_plugin(install, cli, tmp_path):
    install("import no_such_module")
    done = cli("plugins", "--json", env={"PYTHONPATH": str(tmp_path)})
    assert "no_such_module" in json.loads(done.stdout)["failed"]["stranger"]
    assert done.stderr.count("plugin 'stranger' is left out") == 1


def test_a_duplicate_name_is_an_error_that_names_both(install):
    install(offer("memory"))
    with pytest.raises(InputError, match="'memory' and 'stranger' both offer the engine 'memory'"):
        Registry()


def test_a_part_is_imported_only_when_it_is_used(install):
    install(offer("mine", "no_such_module:Engine"))
    registry = Registry()
    with pytest.raises(HybridMTError, match=r"'mine' cannot be loaded.*no_such_module"):
        registry.load("engine", "mine")


def test_an_unknown_name_gets_the_nearest():
    with pytest.raises(InputError, match="Did you mean 'apertium'"):
        Registry().load("engine", "apertum")

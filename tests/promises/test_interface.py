"""Programs and configs rely on what interface.txt lists. A line may be added, but never lost.

`python tests/promises/test_interface.py` prints the present interface.
"""

import dataclasses
import inspect
import re
import tempfile
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import get_args

import click
from pydantic import BaseModel

from hybridmt import Options, shipped
from hybridmt.config import Config
from hybridmt.corpus.bitext import AlignedPair
from hybridmt.corpus.neighbours import Neighbour
from hybridmt.files.delimited import Row
from hybridmt.registry import ROLES, Registry
from hybridmt.results import Candidate, Link
from hybridmt.server.app import create_app
from hybridmt.server.service import open_service
from hybridmt.server.settings import Settings
from hybridmt.translator import open_system

HERE = Path(__file__).parent
# The framework makes these, so their constructors are private.
GIVEN = ("Bitext", "Context", "Lexicon", "NeighbourIndex", "Translator")
# Public calls give these, so their fields are public too.
RETURNED = (Candidate, Link, AlignedPair, Neighbour, Row)


def public_modules():
    page = (HERE.parents[1] / "docs" / "api.md").read_text(encoding="utf-8")
    return sorted(set(re.findall(r"(?m)^\| `(hybridmt[\w.]*)` \|", page)))


def parameters(function):
    """Names and order, and `=` where there is a default."""
    bare = [
        p.replace(annotation=p.empty, default=p.empty if p.default is p.empty else ...)
        for p in inspect.signature(function).parameters.values()
        if p.name != "self"
    ]
    return str(inspect.Signature(bare)).replace("=Ellipsis", "=")


def members(cls):
    ours = [base for base in cls.__mro__ if base.__module__.startswith("hybridmt")]
    found = {name: value for base in reversed(ours) for name, value in vars(base).items()}
    record = dataclasses.is_dataclass(cls) or issubclass(cls, tuple)
    if (record or "__init__" in found) and cls.__name__ not in GIVEN:
        yield parameters(cls)
    for base in ours:
        if inspect.isfunction(vars(base).get("__init__")) and not record:
            assigned = re.findall(r"self\.(\w+)(?=[:,]| =)", inspect.getsource(base.__init__))
            found |= dict.fromkeys(set(assigned) - {"native"})
    for name, value in sorted(found.items()):
        if name.startswith(("_", "model_", "test_")) or (record and name in cls.__annotations__):
            continue
        if inspect.isfunction(value) or isinstance(value, classmethod | staticmethod):
            yield f".{name}{parameters(getattr(cls, name))}"
        elif not callable(value) or isinstance(value, property | cached_property | type):
            yield f".{name}"


def python_names():
    yield from (f"returned {cls.__name__}{parameters(cls)}" for cls in RETURNED)
    for module in map(import_module, public_modules()):
        for name in sorted(module.__all__):
            value, full = getattr(module, name), f"{module.__name__}.{name}"
            if inspect.isclass(value) and value.__module__.startswith("hybridmt"):
                yield from (full + member for member in [*members(value)] or [""])
            else:
                yield full + (parameters(value) if inspect.isfunction(value) else "")


def commands(name, command):
    for inner, each in getattr(command, "commands", {}).items():
        yield from commands(f"{name} {inner}", each)
    flags = [flag for p in command.params if isinstance(p, click.Option) for flag in p.opts]
    yield " ".join(["command", name, *sorted(flags)])


def keys(annotation, prefix=""):
    if not (isinstance(annotation, type) and issubclass(annotation, BaseModel)):
        return sorted({key for inner in get_args(annotation) for key in keys(inner, prefix)})
    fields = {prefix + (f.alias or name): f for name, f in annotation.model_fields.items()}
    return sorted(k for name, f in fields.items() for k in keys(f.annotation, f"{name}.") or [name])


def parts():
    registry = Registry()
    yield " ".join(["config", *keys(Config)])
    for role in ROLES:
        for name in registry.entries(role):
            if role == "command":
                yield from commands(name, registry.load(role, name))
            else:
                part = None if role == "pair" else registry.load(role, name)
                yield " ".join([role, name, *keys(getattr(part, "options_model", Options))])


def features(folder):
    """The names that a config's `weights` may hold."""
    (folder / "pairs.tsv").write_text("cs\tsk\nnový soubor\tnový súbor\n", encoding="utf-8")
    engines = "".join(f"[engines.{name}]\n" for name in ("smt", "memory", "assembler", "superlink"))
    engines += '[engines.postedit]\nengine = "smt"\n[engines.shallow]\n'
    engines += 'source_morphology = "simplemma"\ntarget_morphology = "simplemma"\n'
    text = f'source = "cs"\ntarget = "sk"\n[data]\ntrain = [{{ path = "pairs.tsv" }}]\n{engines}'
    (folder / "c.toml").write_text(text, encoding="utf-8")
    system = open_system(folder / "c.toml")
    for loaded in [*map(system.engine, system.engine_names), system.combiner, system.ranker]:
        names = {re.sub("|".join(system.engine_names), "ENGINE", n) for n in loaded.part.weights}
        yield " ".join(["weights", loaded.name, *sorted(names)])
    system.close()


def routes(folder):
    settings = Settings(surveys=folder / "surveys.sqlite3")
    with open_service([], None, settings) as service:
        paths = create_app(service, settings).openapi()["paths"]
    return [f"route {method.upper()} {path}" for path in sorted(paths) for method in paths[path]]


def named_files():
    """`init` copies these paths into users' configs."""
    texts = (path.read_text(encoding="utf-8") for path in shipped("configs").iterdir())
    return sorted({f"file {name}" for t in texts for name in re.findall(r'"(package:[^"]+)"', t)})


def interface(folder):
    return [*python_names(), *parts(), *features(folder), *routes(folder), *named_files()]


def test_the_interface_is_the_promised_one(tmp_path):
    promised = (HERE / "interface.txt").read_text(encoding="utf-8").splitlines()
    assert interface(tmp_path) == promised


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print("\n".join(interface(Path(scratch))))

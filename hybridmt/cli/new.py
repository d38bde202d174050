"""`hybridmt new`."""

import re
import tempfile
from importlib.util import find_spec
from pathlib import Path
from string import Template

import click

from hybridmt.errors import InputError
from hybridmt.languages import language_pair
from hybridmt.registry import Registry

_TEMPLATES = Path(__file__).parents[1] / "templates"
_NAME = re.compile(r"[a-z][a-z\d]*(?:[-_][a-z\d]+)*")


@click.command()
@click.argument("role", type=click.Choice(["pair", "engine", "enricher"]))
@click.argument("name")
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Default: hybridmt-NAME.")
def new(role: str, name: str, output: Path | None) -> None:
    """Write an installable plugin with a passing test. A pair's NAME is like cs-pl."""
    fields = _fields(role, name)
    _check_free(role, fields["name"], fields["package"])
    folder = output or Path(fields["distribution"])
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder} exists. Remove it, or choose another folder with -o.")
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent, prefix=".new-") as scratch:
            draft = Path(scratch, "plugin")
            for templates in (_TEMPLATES / "common", _TEMPLATES / role):
                _fill(templates, draft, fields)
            if folder.exists():  # it may be someone's working folder, so it is not replaced
                for entry in sorted(draft.iterdir()):
                    entry.rename(folder / entry.name)
            else:
                draft.rename(folder)
    except OSError as error:
        raise InputError(f"cannot write {folder}: {error.strerror}. Choose another.") from error
    click.echo(f"Wrote {folder}. Next, in it: pip install -e '.[test]' && pytest", err=True)


def _fields(role: str, name: str) -> dict[str, str]:
    fields = {"role": role, "usage": f"Then add `[{role}s.{name}]` to a config."}
    if role == "pair":
        fields["source"], fields["target"] = sides = language_pair(name)
        name = "-".join(sides)
        fields["usage"] = f"Then run `hybridmt translate -c {name}`."
    elif not _NAME.fullmatch(name):
        raise InputError(f"'{name}' cannot name a plugin. Use a-z, 0-9 and -, as in my-{role}.")
    words = re.split("[-_]", name.lower())
    return fields | {
        "name": name,
        "distribution": "-".join(["hybridmt", *words]),
        "package": "_".join(["hybridmt", *words]),
        "cls": "".join(word.capitalize() for word in [*words, role]),
    }


def _check_free(role: str, name: str, package: str) -> None:
    """Two plugins with one name would stop every command, once both were installed."""
    if name in Registry().entries(role):
        advice = "Use `hybridmt init` for your own data." if role == "pair" else "Choose another."
        raise InputError(f"the {role} '{name}' is installed already. {advice}")
    if find_spec(package):
        raise InputError(f"a package {package} is installed already. Choose another name.")


def _fill(templates: Path, folder: Path, fields: dict[str, str]) -> None:
    for template in sorted(templates.rglob("*.in")):
        parts = template.relative_to(templates).with_suffix("").parts
        path = folder.joinpath(
            *(fields["package"] if part == "package" else part for part in parts)
        )
        path.parent.mkdir(parents=True, exist_ok=True)
        text = Template(template.read_text(encoding="utf-8")).substitute(fields)
        path.write_text(text, encoding="utf-8")

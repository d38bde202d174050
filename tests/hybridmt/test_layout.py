"""The framework imports no plugin, and plugins use only the public API."""

import ast
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).parents[2]
PUBLIC = {"hybridmt"} | {
    f"hybridmt.{name}"
    for name in ("corpus", "files", "formats", "lm", "progress", "search", "testing", "wordlists")
}


def imports(folder):
    """Each file under a folder with each module, and name from it, that the file imports."""
    paths = sorted(folder.rglob("*.py"))
    assert paths
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name, None) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from ((path, node.module, alias.name) for alias in node.names)


def test_the_framework_imports_no_plugin():
    found = [entry for entry in imports(ROOT / "hybridmt") if entry[1].startswith("hybridmt_")]
    assert found == []


def test_plugins_import_only_the_public_api():
    def allowed(path, module, name):
        package = module.partition(".")[0]
        if package.startswith("hybridmt_"):
            return package == path.relative_to(ROOT / "plugins").parts[0]
        if package != "hybridmt" or f"{module}.{name}" in PUBLIC:
            return True
        return module in PUBLIC and name in (None, *import_module(module).__all__)

    assert [entry for entry in imports(ROOT / "plugins") if not allowed(*entry)] == []


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "hybridmt", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "click" in imported
    assert not imported & {"numpy", "pydantic", "sacremoses", "rich", "lxml", "rdflib", "fastapi"}


def test_the_api_page_lists_exactly_the_public_names():
    listed = {}
    for line in (ROOT / "docs" / "api.md").read_text(encoding="utf-8").splitlines():
        if row := re.fullmatch(r"\| `(hybridmt[\w.]*)` \|.*\| (.*) \|", line):
            listed.setdefault(row[1], set()).update(re.findall(r"`(\w+)`", row[2]))
    assert listed.keys() == PUBLIC | {"hybridmt_spatial"}
    for name, names in listed.items():
        module = import_module(name)
        assert names == set(module.__all__)
        assert all(hasattr(module, public) for public in names)

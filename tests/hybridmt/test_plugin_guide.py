"""The code on the manual's page about plugins is short, and runs as it stands."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path

PAGE = (Path(__file__).parents[2] / "docs/plugins.md").read_text(encoding="utf-8")


def test_the_example_plugin_translates_and_passes_the_example_test(tmp_path, cli):
    blocks = re.findall(r"```\w+\n(.*?)```", PAGE, re.DOTALL)
    assert sum(bool(line) for block in blocks for line in block.splitlines()) < 40
    module, project, config, test = blocks
    [(name, target)] = tomllib.loads(project)["project"]["entry-points"]["hybridmt"].items()
    (tmp_path / "words-1.dist-info").mkdir()
    files = {
        f"{target}.py": module,
        "system.toml": config,
        "test_words.py": test,
        "words-1.dist-info/METADATA": "Name: words\nVersion: 1\n",
        "words-1.dist-info/entry_points.txt": f"[hybridmt]\n{name} = {target}\n",
    }
    for path, text in files.items():
        (tmp_path / path).write_text(text, encoding="utf-8")
    source, translation = re.search(r"`(.*?)` becomes `(.*?)`", PAGE).groups()
    done = cli("translate", "-c", "system.toml", stdin=source, cwd=tmp_path)
    assert done.stdout == f"{translation}\n"
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:hypothesispytest"]
    tested = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert tested.returncode == 0, tested.stdout

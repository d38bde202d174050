"""The wheel holds the whole product, and works away from the checkout."""

import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_the_wheel_installs_into_a_new_environment_and_translates(tmp_path, toy_corpus):
    def run(*command, stdin=""):
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        done = subprocess.run(
            command, input=stdin, capture_output=True, text=True, cwd=tmp_path, env=environment
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    pip = [sys.executable, "-m", "pip", "--quiet"]
    run(*pip, "wheel", "--no-deps", ROOT)
    venv.create(tmp_path / "env")
    python, hybridmt = (tmp_path / "env" / "bin" / name for name in ("python", "hybridmt"))
    run(*pip, "--python", python, "install", "--no-deps", *tmp_path.glob("*.whl"))
    # The dependencies are borrowed, to save minutes. A path file does not chain to the checkout's.
    packages = next((tmp_path / "env").glob("lib/*/site-packages"))
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))

    shipped = "import hybridmt; print(hybridmt.shipped('configs').parent)"
    assert Path(run(python, "-c", shipped).strip()) == packages / "hybridmt"
    tracked = [
        path.relative_to(base)
        for base, pattern in ((ROOT, "hybridmt/**/*"), (ROOT / "plugins", "**/*"))
        for path in base.glob(pattern)
        if path.is_file() and path.suffix not in (".pyc", ".so", ".cpp", ".hpp")
    ]
    tracked += [Path("hybridmt", p.relative_to(ROOT)) for p in ROOT.glob("ontologies/*")]
    assert [path for path in tracked if not (packages / path).exists()] == []

    run(hybridmt, "init", "cs-hsb", "--train", *toy_corpus[:2], "-o", "own.toml")
    source, target = toy_corpus.unseen[0]
    assert run(hybridmt, "translate", "-c", "own.toml", stdin=source) == f"{target}\n"

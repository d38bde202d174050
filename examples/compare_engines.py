"""Translate a file with a system, and show each engine's output above the combined one."""

import sys
from pathlib import Path

from hybridmt import Translator

config, path = sys.argv[1:]
lines = Path(path).read_text(encoding="utf-8").splitlines()
with Translator.load(config) as translator:
    for result in translator.results(lines):
        print()
        for name, text in {
            "source": result.source,
            **result.engines,
            "combined": result.text,
        }.items():
            print(f"{name:>10}  {text}")

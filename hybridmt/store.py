"""Built models on disk: fingerprinted steps that are either whole or absent."""

import hashlib
import json
import os
import re
import shutil
from collections.abc import Callable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import Protocol

from platformdirs import user_cache_path

from hybridmt import progress
from hybridmt.collector import rare_collections
from hybridmt.errors import HybridMTError

FORMAT = 1
_MANIFEST = "step.json"


class Steps(Protocol):
    """A `Store` or a `Context`."""

    def step(self, name: str, inputs: object, build: Callable[[Path], object]) -> Path: ...


class Store:
    """The folder of built models: `home`, else `HYBRIDMT_HOME`, else the user's cache folder."""

    def __init__(self, home: Path | None = None) -> None:
        chosen = home or os.environ.get("HYBRIDMT_HOME") or user_cache_path("hybridmt")
        self.home = Path(chosen).expanduser().absolute()

    def step(self, name: str, inputs: object, build: Callable[[Path], object]) -> Path:
        """The folder that `build` fills from `inputs`, built now unless it exists.

        `inputs` holds everything that the result depends on, its format version included: JSON
        values, option models, paths (their content counts) and objects with a `fingerprint`.
        `build` writes into a temporary folder that is renamed when it returns.
        """
        folder = self._folder(name, inputs)
        if not (folder / _MANIFEST).exists():
            try:
                _build(name, folder, build)
            except OSError as error:
                raise HybridMTError(
                    f"building '{name}' under {self.home} failed: {error}. Check the free space "
                    "and your rights, or set HYBRIDMT_HOME to another folder."
                ) from error
        return folder

    def fingerprint(self, inputs: object) -> str:
        """A short hash of `inputs`, which `step` describes."""
        text = json.dumps(inputs, sort_keys=True, default=self._plain)
        return hashlib.sha256(text.encode()).hexdigest()[:20]

    def _folder(self, name: str, inputs: object) -> Path:
        stem = re.sub(r"[^\w.-]+", "-", name)
        return self.home / "steps" / f"{stem}-{self.fingerprint([FORMAT, name, inputs])}"

    def _plain(self, value: object) -> object:
        if isinstance(value, Path):
            return self._content(value.absolute())
        if isinstance(value, set | frozenset):
            return sorted(value)
        if isinstance(value, Mapping):
            return dict(value)
        if hasattr(value, "fingerprint"):
            return value.fingerprint
        if hasattr(value, "model_dump"):
            return value.model_dump()
        raise TypeError(f"a {type(value).__name__} cannot be the input of a build step")

    def _content(self, path: Path) -> object:
        if path.is_relative_to(self.home / "steps"):
            return str(path.relative_to(self.home))
        if path.is_dir():
            files = sorted(file for file in path.rglob("*") if file.is_file())
            return [
                (str(file.relative_to(path)), self._content(file))
                for file in files
                if "__pycache__" not in file.parts
            ]
        status = path.stat()
        return _file_hash(path, status.st_size, status.st_mtime_ns, status.st_ctime_ns)


def is_built(store: Store, name: str, inputs: object) -> bool:
    """Whether `store.step` would return at once."""
    return (store._folder(name, inputs) / _MANIFEST).exists()


@lru_cache(maxsize=4096)
def _file_hash(path: Path, *_stamp: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _build(name: str, folder: Path, build: Callable[[Path], object]) -> None:
    from filelock import FileLock

    locks = folder.parent.parent / "locks"
    locks.mkdir(parents=True, exist_ok=True)
    with progress.task(name), FileLock(locks / folder.name), rare_collections():
        if (folder / _MANIFEST).exists():  # another process built it while this one waited
            return
        partial = folder.parent.parent / "partial" / folder.name
        for stale in (partial, folder):
            shutil.rmtree(stale, ignore_errors=True)
        partial.mkdir(parents=True)
        try:
            build(partial)
            (partial / _MANIFEST).write_text(json.dumps({"format": FORMAT, "step": name}) + "\n")
            folder.parent.mkdir(exist_ok=True)
            partial.rename(folder)
        finally:
            shutil.rmtree(partial, ignore_errors=True)

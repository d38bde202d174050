"""The options of a wrapper that runs a program."""

import shutil
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, ValidationInfo


def _as_list(value: Any) -> Any:
    if isinstance(value, str) and " " in value and not shutil.which(value):
        raise ValueError('no shell reads it, so give a list of arguments, as in ["sed", "s/a/b/"]')
    return [value] if isinstance(value, str) else value


def _locate(command: tuple[str, ...], info: ValidationInfo) -> tuple[str, ...]:
    if not command or not command[0]:
        raise ValueError("name the program to run")
    if "/" not in command[0]:
        return command
    folder: Path = (info.context or {}).get("folder", Path())
    return (str((folder / Path(command[0]).expanduser()).absolute()), *command[1:])


CommandLine = Annotated[tuple[str, ...], BeforeValidator(_as_list), AfterValidator(_locate)]
"""A program, on the `PATH` or by a path from the config's folder, and its arguments."""

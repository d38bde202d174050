"""The two kinds of failure that users see, each as one message with cause and remedy."""

from collections.abc import Iterable
from difflib import get_close_matches
from os import PathLike


class HybridMTError(Exception):
    """A failure while running. The command line prints it and exits with `exit_code`."""

    exit_code = 1


class InputError(HybridMTError):
    """A fault in the user's command, config or files."""

    exit_code = 2

    @classmethod
    def at(
        cls, path: str | PathLike[str], line: int, problem: str, column: int | None = None
    ) -> "InputError":
        """An error at a place in a file, counted from 1. `problem` ends with the remedy."""
        place = f"{path}:{line}" if column is None else f"{path}:{line}:{column}"
        return cls(f"{place}: {problem}")


class EngineError(HybridMTError):
    """An engine crashed, hung or answered out of step. The other engines can go on."""


def unknown_name(kind: str, name: str, valid: Iterable[str]) -> str:
    """The message for a name that is not one of `valid`: the nearest one, then all of them."""
    names = sorted(valid)
    if not names:
        return f"unknown {kind} '{name}'. There are none to choose from; remove it."
    lowered = {known.lower(): known for known in names}
    nearest = get_close_matches(name.lower(), lowered, n=1, cutoff=0.4)
    hint = f" Did you mean '{lowered[nearest[0]]}'?" if nearest else ""
    return f"unknown {kind} '{name}'.{hint} Choose from: {', '.join(names)}."

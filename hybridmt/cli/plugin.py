"""Registers the framework's own commands."""

from collections.abc import Iterator

from hybridmt import Component, hookimpl

_COMMANDS = {
    "translate": "Translate text or a document.",
    "init": "Write a config for your own data.",
    "build": "Train and tune all that a config names.",
    "enrich": "Print the source with its factors.",
    "lm": "Train or query an n-gram language model.",
    "plugins": "List the installed engines, pairs and other parts.",
    "new": "Write a plugin package to start from.",
}


@hookimpl
def hybridmt_commands() -> Iterator[Component]:
    """Each command is the function of its name in the module of its name."""
    for name, summary in _COMMANDS.items():
        yield Component(name, f"hybridmt.cli.{name}:{name}", summary)

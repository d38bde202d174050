"""Registers `hybridmt serve`."""

from collections.abc import Iterator

from hybridmt import Component, hookimpl


@hookimpl
def hybridmt_commands() -> Iterator[Component]:
    """The command is listed even where the `server` extra is not installed."""
    yield Component(
        "serve", "hybridmt.server.command:serve", "Run a LibreTranslate service and the workbench."
    )

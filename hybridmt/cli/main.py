"""The entry point: finds the subcommand, and turns errors into one message and an exit code."""

import gc
import logging
import os
import sys
from functools import cached_property

import click

from hybridmt import progress
from hybridmt.collector import rare_collections
from hybridmt.errors import HybridMTError
from hybridmt.registry import Registry


class _Commands(click.Group):
    """Built-in commands are registered by plugins, like any others."""

    @cached_property
    def _registry(self) -> Registry:
        return Registry()

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        command: click.Command = self._registry.load("command", cmd_name)
        return command

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self._registry.entries("command"))

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        entries = self._registry.entries("command")
        with formatter.section("Commands"):
            formatter.write_dl([(name, entry.summary) for name, entry in entries.items()])


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        prefix = "hybridmt: warning: " if record.levelno >= logging.WARNING else ""
        print(prefix + record.getMessage(), file=sys.stderr)


def main(arguments: list[str] | None = None) -> None:
    """Run a command line and exit: 2 for a usage, config or input error, 1 for a failure."""

    @click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
    @click.version_option(package_name="hybridmt")
    def hybridmt() -> None:
        """Hybrid machine translation: several engines, one better translation."""

    handler = _Messages()
    handler.addFilter(lambda r: r.name.startswith("hybridmt") or r.levelno >= logging.ERROR)
    root = logging.getLogger()
    level = root.level
    root.addHandler(handler)
    root.setLevel(logging.INFO)
    try:
        with progress.shown(), rare_collections():
            hybridmt.main(arguments, prog_name="hybridmt")
    except (HybridMTError, OSError, MemoryError) as error:
        if os.environ.get("HYBRIDMT_TRACEBACK"):
            raise
        print(f"hybridmt: error: {str(error) or 'out of memory.'}", file=sys.stderr)
        sys.exit(error.exit_code if isinstance(error, HybridMTError) else 1)
    finally:
        root.removeHandler(handler)
        root.setLevel(level)
        gc.freeze()  # Else the exit waits while the collector walks every cache.

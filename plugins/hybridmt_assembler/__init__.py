"""Engine `assembler`: rules extracted from alignment graphs, assembled in a chart."""

from collections.abc import Iterator

from hybridmt import Component, hookimpl


@hookimpl
def hybridmt_engines() -> Iterator[Component]:
    """Offer the engine."""
    summary = "Assembles rules extracted from a small corpus with target trees."
    yield Component("assembler", "hybridmt_assembler.engine:Assembler", summary)


@hookimpl
def hybridmt_commands() -> Iterator[Component]:
    """Offer `hybridmt rules`."""
    summary = "Export the assembler's rules as text."
    yield Component("rules", "hybridmt_assembler.command:rules", summary)

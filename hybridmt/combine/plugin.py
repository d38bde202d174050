"""Registers the combiners, and the commands that work on files of translations."""

from collections.abc import Iterator

from hybridmt import Component, hookimpl

_COMBINERS = {
    "confusion": ("ConfusionCombiner", "Decodes confusion networks of the engines' outputs."),
    "mbr": ("MbrCombiner", "Selects the output that agrees best with the others, by chrF."),
    "lm": ("LanguageModelCombiner", "Selects the output that the language model likes best."),
}
_COMMANDS = {
    "combine": "Combine several systems' translations into a better one.",
    "tune": "Learn weights for `combine` from a reference.",
    "evaluate": "Score translations against references.",
}


@hookimpl
def hybridmt_combiners() -> Iterator[Component]:
    """Offer the combiners."""
    for name, (cls, summary) in _COMBINERS.items():
        yield Component(name, f"hybridmt.combine.combiners:{cls}", summary)


@hookimpl
def hybridmt_commands() -> Iterator[Component]:
    """Each command is the function of its name in the module of its name."""
    for name, summary in _COMMANDS.items():
        yield Component(name, f"hybridmt.cli.{name}:{name}", summary)

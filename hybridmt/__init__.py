"""Hybrid machine translation: several engines, one better translation.

The public API is what `__all__` lists here and in the packages that docs/api.md names.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hybridmt.datatypes import (
    HYPHEN,
    Alignment,
    Hint,
    Hypothesis,
    Proposals,
    Reading,
    Sentence,
    Side,
    Term,
    Token,
    Tree,
    Words,
    is_mask,
)
from hybridmt.errors import EngineError, HybridMTError, InputError, unknown_name
from hybridmt.hookspecs import Component, LanguagePair, hookimpl
from hybridmt.resources import shipped

if TYPE_CHECKING:
    from hybridmt.context import Context
    from hybridmt.options import Choice, InputPath, Options
    from hybridmt.process import Process
    from hybridmt.results import Translation
    from hybridmt.roles import Combiner, Engine, Enricher, Morphology, Parser, Ranker
    from hybridmt.store import Store
    from hybridmt.translator import Translator, load_enricher

__all__ = [
    "HYPHEN",
    "Alignment",
    "Choice",
    "Combiner",
    "Component",
    "Context",
    "Engine",
    "EngineError",
    "Enricher",
    "Hint",
    "HybridMTError",
    "Hypothesis",
    "InputError",
    "InputPath",
    "LanguagePair",
    "Morphology",
    "Options",
    "Parser",
    "Process",
    "Proposals",
    "Ranker",
    "Reading",
    "Sentence",
    "Side",
    "Store",
    "Term",
    "Token",
    "Translation",
    "Translator",
    "Tree",
    "Words",
    "hookimpl",
    "is_mask",
    "load_enricher",
    "shipped",
    "unknown_name",
]

# Imported on first use, so that registering a plugin and `hybridmt --help` stay light.
_LAZY = {
    "context": ("Context",),
    "options": ("Choice", "InputPath", "Options"),
    "process": ("Process",),
    "results": ("Translation",),
    "roles": ("Combiner", "Engine", "Enricher", "Morphology", "Parser", "Ranker"),
    "store": ("Store",),
    "translator": ("Translator", "load_enricher"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module, names in _LAZY.items():
            if name in names:
                return getattr(import_module(f"hybridmt.{module}"), name)
        raise AttributeError(f"module 'hybridmt' has no attribute '{name}'")

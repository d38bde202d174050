"""Hybrid machine translation: several engines, one better translation.

The public API is what `__all__` lists here and in the packages that docs/api.md names.
"""

from typing import TYPE_CHECKING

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
    is_protected,
)
from hybridmt.errors import EngineError, HybridMTError, InputError, unknown_name
from hybridmt.hookspecs import Component, LanguagePair, hookimpl
from hybridmt.languages import base_language, same_language
from hybridmt.lazy import lazy_exports
from hybridmt.resources import shipped
from hybridmt.trees import phrase_tree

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
    "base_language",
    "hookimpl",
    "is_mask",
    "is_protected",
    "load_enricher",
    "phrase_tree",
    "same_language",
    "shipped",
    "unknown_name",
]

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
    __getattr__ = lazy_exports(__name__, _LAZY)

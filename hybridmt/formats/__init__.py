"""File formats: each translates a document's text and keeps its structure."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hybridmt.formats.base import Format, Translate, translate_document
    from hybridmt.formats.inline import Code, Segment, translate_segments

__all__ = ["Code", "Format", "Segment", "Translate", "translate_document", "translate_segments"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        """Import on first use, so that registering the formats stays light."""
        if name not in __all__:
            raise AttributeError(f"module 'hybridmt.formats' has no attribute '{name}'")
        module = "base" if name in ("Format", "Translate", "translate_document") else "inline"
        return getattr(import_module(f"hybridmt.formats.{module}"), name)

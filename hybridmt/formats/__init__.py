"""File formats: each translates a document's text and keeps its structure."""

from typing import TYPE_CHECKING

from hybridmt.lazy import lazy_exports

if TYPE_CHECKING:
    from hybridmt.formats.base import Format, Translate, translate_document
    from hybridmt.formats.inline import Code, Segment, translate_segments

__all__ = ["Code", "Format", "Segment", "Translate", "translate_document", "translate_segments"]

_LAZY = {
    "base": ("Format", "Translate", "translate_document"),
    "inline": ("Code", "Segment", "translate_segments"),
}

if not TYPE_CHECKING:
    __getattr__ = lazy_exports(__name__, _LAZY)

"""Registers the built-in file formats."""

from collections.abc import Iterator

from hybridmt import Component, hookimpl

_FORMATS = {
    "text": ("PlainText", "Plain text, line by line."),
    "po": ("Gettext", "gettext catalogues and templates."),
    "xliff": ("Xliff", "XLIFF 1.2 and 2.0."),
    "html": ("Html", "HTML pages and fragments."),
    "srt": ("SubRip", "SubRip subtitles."),
}


@hookimpl
def hybridmt_formats() -> Iterator[Component]:
    """Each format is a class in the module of its name."""
    for name, (cls, summary) in _FORMATS.items():
        yield Component(name, f"hybridmt.formats.{name}:{cls}", summary)

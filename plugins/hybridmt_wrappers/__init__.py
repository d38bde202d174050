"""Engines that wrap systems which users already run."""

from collections.abc import Iterator

from hybridmt import Component, hookimpl

_ENGINES = {
    "apertium": ("apertium:ApertiumEngine", "An installed Apertium pair."),
    "command": ("command:CommandEngine", "Any program that writes a line for each line it reads."),
    "ctranslate2": ("ctranslate2:CTranslate2Engine", "An OPUS-MT or Argos model folder."),
    "libretranslate": ("libretranslate:LibreTranslateEngine", "A LibreTranslate server."),
    "moses": ("moses:MosesEngine", "A Moses model, decoded by moses, moses2 or hybridmt."),
    "openai": ("openai:OpenAIEngine", "A language model behind an OpenAI-style chat endpoint."),
    "precomputed": ("precomputed:PrecomputedEngine", "A system's output, read from files."),
}


@hookimpl
def hybridmt_engines() -> Iterator[Component]:
    """Offer the wrappers."""
    for name, (target, summary) in _ENGINES.items():
        yield Component(name, f"hybridmt_wrappers.{target}", summary)

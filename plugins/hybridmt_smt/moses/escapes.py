"""The characters that Moses reserves."""

from collections.abc import Iterable

_ENTITIES = ("amp", "#124", "lt", "gt", "apos", "quot", "#91", "#93")
ESCAPES = {ord(sign): f"&{name};" for sign, name in zip("&|<>'\"[]", _ENTITIES, strict=True)}


def escaped(words: Iterable[str]) -> str:
    """A phrase as Moses's files have it."""
    return " ".join(words).translate(ESCAPES)

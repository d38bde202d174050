"""The characters that Moses reserves in its corpora, tables and input."""

_ENTITIES = ("amp", "#124", "lt", "gt", "apos", "quot", "#91", "#93")
_ESCAPES = {ord(sign): f"&{name};" for sign, name in zip("&|<>'\"[]", _ENTITIES, strict=True)}


def escape_moses(text: str) -> str:
    """The text with each of `&|<>'"[]` as an entity."""
    return text.translate(_ESCAPES)

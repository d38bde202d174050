"""The form in which a name is looked up: its words, without case, accents or punctuation."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_WORD = re.compile(r"[^\W_]+")
_PLAIN = {
    **dict.fromkeys([*range(0x300, 0x370), *map(ord, "ʻʼʾʿ")]),
    **dict(zip(map(ord, "łøđıð"), "lodid", strict=True)),
}


def fold(text: str) -> str:
    """`São Paulo` becomes `sao paulo`, and `U.S.` becomes `u s`."""
    text = text.casefold()
    if text.isascii() and text.isalpha():
        return text
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text).translate(_PLAIN)
    return " ".join(_WORD.findall(text))


class Keys:
    """Also spells out a language's short forms, which are given like `st=saint`."""

    def __init__(self, short_forms: Iterable[str]) -> None:
        self._long = dict(entry.partition("=")[::2] for entry in short_forms)
        self.of = lru_cache(maxsize=1 << 16)(self._of)

    def _of(self, text: str) -> str:
        return " ".join([self._long.get(word, word) for word in fold(text).split()])

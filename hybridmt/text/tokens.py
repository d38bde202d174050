"""Splits text into sacremoses tokens that keep their offsets."""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

import regex

from hybridmt.datatypes import HYPHEN, Sentence, Token, mask
from hybridmt.languages import UNSPACED, base_language, by_character
from hybridmt.text.protect import protected_spans

_CHUNKS = regex.compile(rf"[{UNSPACED}]|[^\s\p{{Cc}}{UNSPACED}]+")
_CHUNKS_WHOLE = regex.compile(r"[^\s\p{Cc}]+")
# A word with ordinary punctuation around it needs no help from sacremoses, which is slow to import.
_SIMPLE = regex.compile(r"""[(\["„“«»]*\p{L}*[)\]"“”«»,:;!?…]*\.*""").fullmatch
_FALLBACK = regex.compile(r"[\p{L}\p{M}\p{N}]+|\.+|\X")
_INNER_HYPHEN = regex.compile(r"(?<=[\p{L}\p{M}\p{N}])-(?=[\p{L}\p{N}])")
_INNER_APOSTROPHE = regex.compile(r"(?<=\p{L})’(?=\p{L})")
_EDGES = regex.compile(r"([-.`]*)(.*?)(-*|\.*|`*)", regex.DOTALL).fullmatch
_CLITIC_LANGUAGES = ("en", "fr", "it")


def tokenise(text: str, language: str) -> Sentence:
    """Tokens in their written case. Masks are numbered from the left.

    Chinese and Japanese are split by character.
    """
    language = base_language(language)
    chunks = _CHUNKS if by_character(language) else _CHUNKS_WHOLE
    tokens: list[Token] = []
    done = masks = 0
    for start, end, masked in (*protected_spans(text), (len(text), len(text), False)):
        for chunk in chunks.finditer(text, done, start):
            form, offset = chunk[0], chunk.start()
            for piece in (form,) if form.isalpha() else _pieces(form, language):
                joins = piece == "-" and _INNER_HYPHEN.match(text, offset)
                tokens.append(Token(HYPHEN if joins else piece, offset, offset + len(piece)))
                offset += len(piece)
        if end > start:
            masks += masked
            form = mask(masks) if masked else "".join(text[start:end].split())
            tokens.append(Token(form, start, end, True))
        done = end
    return Sentence(text, tuple(tokens))


@cache
def moses_tokeniser(language: str) -> Any:
    """The sacremoses tokeniser for a base language."""
    from sacremoses import MosesTokenizer

    return MosesTokenizer(language)


@lru_cache(maxsize=1 << 16)
def _pieces(chunk: str, language: str) -> tuple[str, ...]:
    """A chunk without white space, cut into pieces that join up to it again."""
    if _SIMPLE(chunk) or len(chunk) > 200:
        return tuple(_FALLBACK.findall(chunk))
    plain = _INNER_APOSTROPHE.sub("'", chunk)
    pieces = moses_tokeniser(language).tokenize(plain, escape=False)
    if "".join(pieces) != plain:
        return tuple(_FALLBACK.findall(chunk))
    result, offset = [], 0
    for piece in _rejoin([part for whole in pieces for part in _refine(whole)], language):
        result.append(chunk[offset : offset + len(piece)])
        offset += len(piece)
    return tuple(result)


def _refine(piece: str) -> Iterator[str]:
    """Split hyphens and outer dots off, so that a word has one form wherever it stands."""
    edges = _EDGES(piece)
    assert edges is not None
    for part in filter(None, edges.groups()):
        first, *rest = _INNER_HYPHEN.split(part)
        yield first
        for word in rest:
            yield from ("-", word)


def _rejoin(pieces: list[str], language: str) -> list[str]:
    """Keep words such as `м'яч` and `EU:s` whole."""
    inner = "" if language in _CLITIC_LANGUAGES else "':" if language in ("sv", "fi") else "'"
    result: list[str] = []
    for piece in pieces:
        if len(result) > 1 and result[-1] in inner and result[-2][-1].isalpha() and piece.isalpha():
            result[-2:] = [result[-2] + result[-1] + piece]
        else:
            result.append(piece)
    return result

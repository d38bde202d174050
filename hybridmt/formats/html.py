"""HTML pages and fragments."""

import html
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from hybridmt.formats.base import Format, Translate
from hybridmt.formats.html_tokens import (
    ATTRIBUTE,
    VOID,
    Token,
    attribute_value,
    attributes,
    tokenise,
    unescape,
)
from hybridmt.formats.inline import Code, Segment, translate_segments
from hybridmt.languages import same_language

_BLOCKS = frozenset(
    """address article aside blockquote body br button caption center dd details dialog div dl dt
    fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html iframe
    label legend li link main menu meta nav noscript ol optgroup option p pre script section select
    style summary table tbody td template textarea tfoot th thead title tr ul""".split()  # noqa: SIM905
)
_TEXT_ATTRIBUTES = ("alt", "title", "placeholder", "label", "aria-label", "aria-description")
_TEXT_METADATA = re.compile(r"(?:og:|twitter:)?(?:description|title|keywords)")
_SPACE = re.compile(r"[ \t\n\r\f]+")
_ENCODING = re.compile(r"""((?:charset|encoding)\s*=\s*["']?)([\w.-]+)""", re.IGNORECASE)


class Html(Format):
    """Translates the text between block tags as one segment, and attributes that people read."""

    suffixes = (".html", ".htm", ".xhtml")
    declaration = re.compile(
        rb"""<(?:meta|\?xml)[^<>]{0,200}?(?:charset|encoding)\s*=\s*["']?([\w.-]+)""", re.IGNORECASE
    )

    def __init__(self, text: str, name: str, source: str, target: str) -> None:
        super().__init__(text, name, source, target)
        self._tokens = list(tokenise(text, name, source))

    def translate(self, translate: Translate) -> str:
        tokens = self._with_attributes(translate)
        runs = [list(run) for _, run in groupby(tokens, lambda token: token.name in _BLOCKS)]
        segments = [_segment(run) for run in runs]
        results = translate_segments(segments, translate)
        return "".join(
            "".join(token.raw for token in run) if result is segment else _written(result)
            for run, segment, result in zip(runs, segments, results, strict=True)
        )

    def _with_attributes(self, translate: Translate) -> list[Token]:
        texts = list(dict.fromkeys(v for t in self._tokens for v in _texts(t).values()))
        results = translate_segments([[_SPACE.sub(" ", text)] for text in texts], translate)
        known = {text: "".join(map(str, found)) for text, found in zip(texts, results, strict=True)}
        tokens = []
        for token in self._tokens:
            if token.name == "meta" or token.raw.startswith("<?xml"):
                token = token._replace(raw=_ENCODING.sub(_utf8, token.raw))
            if token.kind == "start":
                changes = {key: known[text] for key, text in _texts(token).items()}
                token = _with_values(token, changes | self._languages(token))
            tokens.append(token)
        return tokens

    def _languages(self, token: Token) -> dict[str, str]:
        found = attributes(token) if token.translatable else {}
        return {
            key: self.target
            for key in found.keys() & {"lang", "xml:lang"}
            if token.name == "html" or same_language(found[key], self.source)
        }


def _utf8(match: re.Match[str]) -> str:
    return match[0] if match[2].lower() == "utf-8" else f"{match[1]}utf-8"


def _texts(token: Token) -> dict[str, str]:
    """The attributes of a token that people read."""
    if token.kind != "start" or not token.translatable:
        return {}
    found, keys = attributes(token), list(_TEXT_ATTRIBUTES)
    # A named button sends its value to the server.
    if found.get("type", "").lower() in ("button", "submit", "reset") and "name" not in found:
        keys += ["value"] if token.name == "input" else []
    if _TEXT_METADATA.fullmatch(found.get("name", found.get("property", "")).lower()):
        keys += ["content"] if token.name == "meta" else []
    return {key: found[key] for key in keys if found.get(key) and "{%" not in found[key]}


def _with_values(token: Token, values: dict[str, str]) -> Token:
    def replace(match: re.Match[str]) -> str:
        value = values.get(match[1].lower())
        if value is None or value == attribute_value(match):
            return match[0]
        return '{}="{}"'.format(match[1], _escaped(value).replace('"', "&quot;"))

    cut = 1 + len(token.name)
    return token._replace(raw=token.raw[:cut] + ATTRIBUTE.sub(replace, token.raw[cut:]))


def _escaped(text: str) -> str:
    return html.escape(text, quote=False).replace("\u00a0", "&nbsp;")


def _segment(run: Sequence[Token]) -> Segment:
    """The white space at the ends keeps its layout; that inside collapses, as it does on screen."""
    items = list(_items(run))
    ends: list[tuple[int, Callable[[str, str], str]]] = [(0, str.lstrip), (-1, str.rstrip)]
    for end, strip in ends:
        item, token = items[end], run[end]
        space = len(token.raw) - len(strip(token.raw, " \t\n"))
        if isinstance(item, str) and space:
            if end:
                items[-1:] = [strip(item, " "), Code("alone", token.raw[-space:])]
            else:
                items[:1] = [Code("alone", token.raw[:space]), strip(item, " ")]
    return items


def _items(run: Sequence[Token]) -> Iterator[str | Code]:
    for translatable, tokens in groupby(run, lambda token: token.translatable):
        if not translatable:
            yield Code("alone", "".join(token.raw for token in tokens))
            continue
        for token in tokens:
            if token.kind == "text":
                yield _SPACE.sub(" ", unescape(token.raw))
            elif token.name in VOID or token.raw.endswith("/>"):
                yield Code("alone", token.raw)
            else:
                yield Code("open" if token.kind == "start" else "close", token.raw, token.name)


def _written(segment: Segment) -> str:
    return "".join(_escaped(item) if isinstance(item, str) else item.value for item in segment)

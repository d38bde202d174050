"""Cuts HTML into tokens that join up to it again, each knowing whether it is to be translated.

Parsers that build a tree repair and rewrite a page. Here every byte outside the text stays.
"""

import html
import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from hybridmt.errors import InputError
from hybridmt.languages import same_language

MAX_DEPTH = 1000
VOID = frozenset(
    "area base br col embed hr img input link meta param source track wbr".split()  # noqa: SIM905
)
ATTRIBUTE = re.compile(r"""([^\s/>=]++)(?:\s*+=\s*+("[^"]*+"|'[^']*+'|[^\s>]*+))?""")

# As in a browser, what is never closed runs to the end, so no text is scanned twice.
_MARKUP = re.compile(
    r"""<(?P<slash>/?)(?P<name>[A-Za-z][^\s/>]*+)(?:=\s*+"[^"]*+"|=\s*+'[^']*+'|[^>])*+(?P<end>>?)
    | <!--.*?(?:-->|\Z) | <!\[CDATA\[.*?(?:\]\]>|\Z) | <\?php.*?(?:\?>|\Z) | <[!?/][^>]*+>?
    | \{\{[^{}]{0,200}\}\} | \{%[^{}]{0,200}?%\}""",
    re.VERBOSE | re.DOTALL,
)
_RAW_TEXT = ("script", "style", "textarea", "xmp")
_VERBATIM = ("code", "kbd", "samp", "var", "tt", "pre", "svg", "math")
_SIBLINGS = {
    "option": ("option",),
    **dict.fromkeys(("dt", "dd"), ("dt", "dd", "p")),
    **dict.fromkeys(("td", "th"), ("td", "th", "p")),
    **dict.fromkeys(("p", "div", "ul", "ol", "table", "h1", "h2", "h3", "h4", "h5", "h6"), ("p",)),
    "li": ("li", "p"),
    "tr": ("td", "th", "tr", "p"),
}
"""The open elements that a start tag ends, since their end tags may be left out."""


class Token(NamedTuple):
    """`name` is a tag's, in lower case. A start and an end tag count as inside their element."""

    kind: Literal["text", "start", "end", "other"]
    raw: str
    translatable: bool
    name: str = ""


def attributes(token: Token) -> dict[str, str]:
    """A start tag's attributes, with their entities resolved."""
    found = ATTRIBUTE.finditer(token.raw, 1 + len(token.name))
    return {match[1].lower(): attribute_value(match) for match in found}


def attribute_value(match: re.Match[str]) -> str:
    """The value in a match of `ATTRIBUTE`."""
    value = match[2] or ""
    return unescape(value[1:-1] if value[:1] in ("'", '"') else value)


def unescape(text: str) -> str:
    """Resolve entities. A numeric one of absurd length is no number for `int`."""
    return html.unescape(re.sub(r"&#\d{20,};?", "\ufffd", text))


def tokenise(text: str, name: str, source: str) -> Iterator[Token]:
    """The tokens of a page or fragment in the language `source`."""
    stack: list[tuple[str, bool]] = [("", True)]
    done = 0
    while match := _MARKUP.search(text, done):
        if match.start() > done:
            yield Token("text", text[done : match.start()], stack[-1][1])
        done, tag = match.end(), (match["name"] or "").lower()
        if not match["end"]:
            yield Token("other", match[0], False)
        elif match["slash"]:
            depth = next((i for i in range(len(stack) - 1, 0, -1) if stack[i][0] == tag), None)
            yield Token("end", match[0], stack[depth or -1][1], tag)
            del stack[depth or len(stack) :]
        elif tag in _RAW_TEXT and not match[0].endswith("/>"):
            end = re.compile(rf"</{tag}\b|\Z", re.IGNORECASE).search(text, done)
            assert end is not None
            yield _start(Token("start", match[0], True, tag), stack, source)
            yield Token("other", text[done : end.start()], False)
            done = end.start()
        else:
            yield _start(Token("start", match[0], True, tag), stack, source)
        if len(stack) > MAX_DEPTH:
            problem = f"elements are nested over {MAX_DEPTH:,} deep. Close them."
            raise InputError.at(name, text.count("\n", 0, done) + 1, problem)
    if done < len(text):
        yield Token("text", text[done:], stack[-1][1])


def _start(token: Token, stack: list[tuple[str, bool]], source: str) -> Token:
    while stack[-1][0] in _SIBLINGS.get(token.name, ()):
        stack.pop()
    found = attributes(token)
    foreign = token.name not in ("html", "body") and not same_language(
        found.get("lang") or source, source
    )
    if "translate" in found:
        translatable = found["translate"].lower() != "no"
    else:
        marked = "notranslate" in found.get("class", "").split()
        translatable = stack[-1][1] and not (marked or foreign or token.name in _VERBATIM)
    if token.name not in VOID and not token.raw.endswith("/>"):
        stack.append((token.name, translatable))
    return token._replace(translatable=translatable)

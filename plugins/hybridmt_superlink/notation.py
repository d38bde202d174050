"""How tokens are spelled in the rule files and the learned tables, and how rule files are read."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from pathlib import Path

from hybridmt import HYPHEN, InputError, Words
from hybridmt.files import read_lines

HEADER = "# hybridmt superlink-rules 1"
"""A rule file may start with this line. One that does not has the same format."""
NULL = "0"
"""The token that stands for no word."""
ATTACHED = "+"
"""After a target token, short for the operation ATTACHR."""
conjuncts = re.compile(r'(?:"[^"]+"|"""|[^&])+').findall
"""The tags that `&` joins. A word in quotes may hold one."""

_SPECIAL = re.compile(r"[\\_#*|+]|^0$")
_PIECES = re.compile(r"(?:\\.|[^\\_])+")
_ALTERNATIVES = re.compile(r"(?:\\.|[^\\|])+")
_ESCAPED = re.compile(r"\\(.)")
_ATTACHES = re.compile(r"(?:\\.|[^\\])+\+").fullmatch
_INNER_HYPHEN = re.compile(r"(?<=[^\W_])-(?=[^\W_])")
_COMMENT = re.compile(r"(^|\s)#.*")
_HEADER = re.compile(r"# hybridmt [\w-]+ \d+\s*").fullmatch


class RuleError(ValueError):
    """A fault in the line being read. The message ends with the remedy."""


def spell(words: Sequence[str]) -> str:
    """The token for some words: joined by underscores, with special characters escaped."""
    return "_".join([w if w.isalpha() else _SPECIAL.sub(r"\\\g<0>", w) for w in words]) or NULL


def label(source: str, target: str) -> str:
    """A link as one word, for the n-gram model of links."""
    return f"{source}|{target}"


def attaches(token: str) -> bool:
    """Whether a target token ends with the mark for ATTACHR."""
    return token[-1:] == ATTACHED and _ATTACHES(token) is not None


@lru_cache(maxsize=1 << 16)
def unspell(token: str) -> Words:
    """The words of a token, with an inner hyphen split off as the pipeline does."""
    if token == NULL:
        return ()
    if token.replace("_", "").isalpha():
        return tuple(token.replace("_", " ").split())
    pieces = _PIECES.findall(token[:-1] if attaches(token) else token)
    text = " ".join([_ESCAPED.sub(r"\1", piece) for piece in pieces])
    return tuple(_INNER_HYPHEN.sub(f" {HYPHEN} ", text).split())


def alternatives(field: str) -> list[str]:
    """The tokens of a field such as `a|b_c`."""
    tokens: list[str] = _ALTERNATIVES.findall(field)
    if "|".join(tokens) != field or any(t != NULL and not unspell(t) for t in tokens):
        raise RuleError(f"'{field}' has an empty token. Put a backslash before | _ or \\ as text.")
    return tokens


def read_rules(folders: Iterable[Path], name: str, read: Callable[[list[str]], object]) -> None:
    """Call `read` with the fields of each line of each folder's file of this name."""
    for path in (folder / name for folder in folders):
        for number, line in enumerate(read_lines(path) if path.exists() else (), 1):
            try:
                if number == 1 and _HEADER(line) and line.rstrip() != HEADER:
                    raise RuleError(f"expected '{HEADER}'. Upgrade hybridmt for a newer file.")
                text = re.sub(r"\s+(?=\|)|(?<=[^\\]\|)\s+", "", _COMMENT.sub("", line))
                if fields := text.split():
                    read(fields)
            except RuleError as error:
                raise InputError.at(path, number, str(error)) from error

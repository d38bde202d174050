"""S-expressions that remember where they stand in their file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from hybridmt import InputError
from hybridmt.files import read_lines

FORMAT = 1
_TOKEN = re.compile(r';.*|[()]|"(?:[^"\\]|\\.)*"|"|[^\s()";]+')
_DEEPEST = 50


@dataclass
class Expression:
    """An atom, with its `text`, or a list, with its `items`."""

    path: Path
    line: int
    column: int
    text: str | None = None
    quoted: bool = False
    items: list["Expression"] = field(default_factory=list)

    @property
    def symbol(self) -> str:
        """The text of an atom without quotes; empty for anything else."""
        return "" if self.quoted else self.text or ""

    @property
    def keyword(self) -> str:
        """The symbol that a list starts with."""
        return self.items[0].symbol if self.items else ""

    def error(self, problem: str) -> InputError:
        """An error at this place."""
        return InputError.at(self.path, self.line, problem, self.column)

    def atom(self, what: str) -> str:
        """The text; `what` tells the user what belongs here."""
        if not self.text:
            raise self.error(f"expected {what}.")
        return self.text

    def members(self, what: str, least: int = 0, most: int | None = None) -> list["Expression"]:
        """The items, whose number must be within the bounds."""
        size = len(self.items)
        if self.text is not None or size < least or (most is not None and size > most):
            raise self.error(f"expected {what}.")
        return self.items


def read_expressions(path: Path) -> list[Expression]:
    """A file's top-level lists, without its optional `(format 1)`. `;` starts a comment."""
    stack = [Expression(path, 1, 1)]
    for token, line, column in _tokens(path):
        here = Expression(path, line, column)
        if token == ")":
            if len(stack) == 1:
                raise here.error("this ')' closes nothing. Remove it.")
            stack.pop()
            continue
        stack[-1].items.append(here)
        if token == "(":
            stack.append(here)
            if len(stack) > _DEEPEST:
                raise here.error(f"lists are nested over {_DEEPEST} deep. Close some of them.")
        elif token == '"':
            raise here.error("this string does not end on its line. Close it.")
        else:
            here.quoted = token[0] == '"'
            here.text = re.sub(r'\\(["\\])', r"\1", token[1:-1]) if here.quoted else token
    if len(stack) > 1:
        raise stack[1].error("this '(' is never closed. Add the missing ')'.")
    for expression in stack[0].items:
        rest = expression.members("a rule in parentheses", 1)[1:]
        if expression.keyword == "format" and [item.text for item in rest] != [str(FORMAT)]:
            raise expression.error(f"only format {FORMAT} is known. Upgrade hybridmt.")
    return [expression for expression in stack[0].items if expression.keyword != "format"]


def _tokens(path: Path) -> Iterator[tuple[str, int, int]]:
    for number, line in enumerate(read_lines(path), 1):
        for found in _TOKEN.finditer(line):
            if found[0][0] != ";":
                yield found[0], number, found.start() + 1

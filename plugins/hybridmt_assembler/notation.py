"""Rules as text for people: `PP: mit [NP(Case=Ins)] -> z [1] @12/-0.4/-0.9`."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from hybridmt import InputError
from hybridmt.files import read_lines
from hybridmt_assembler.rules import (
    ANY,
    MAX_SLOTS,
    SLOT,
    Rule,
    escape,
    parse_label,
    reference,
    unescape,
)

HEADER = "# hybridmt rules 1"
_NUMBER = r"-?\d{1,9}(?:\.\d+)?"
_COUNT = re.compile(rf"@([1-9]\d{{0,11}})(?:/({_NUMBER})/({_NUMBER}))?")


class Line(NamedTuple):
    """A rule at a line of a file, or with `banned` a ban on it."""

    number: int
    rule: Rule
    banned: bool


def format_rule(rule: Rule, counted: bool = True) -> str:
    """One line that `parse_rule` reads back."""
    root, *slots = rule.labels.split()
    labels = iter(slots)
    symbols = [f"[{next(labels)}]" if s == SLOT else s for s in rule.input.split()]
    count = [f"@{rule.seen}/{rule.forward:.2f}/{rule.backward:.2f}"] if counted else []
    return " ".join([f"{root}:", *symbols, "->", *rule.body.split(), *count])


def parse_rule(text: str) -> Rule:
    """Read `[LABEL:] INPUT -> BODY [@COUNT]`. Raises `ValueError` with the remedy."""
    symbols = text.split()
    if symbols.count("->") != 1:
        raise ValueError("a rule needs one '->' between spaces. Write it like: Datei -> plik")
    arrow = symbols.index("->")
    left, right = symbols[:arrow], symbols[arrow + 1 :]
    root = left.pop(0)[:-1] if len(left) > 1 and left[0][1:].endswith(":") else ANY
    count = _COUNT.fullmatch(right[-1]) if right else None
    if count:
        right.pop()
    slots = [s[1:-1] or ANY for s in left if _is_slot(s)]
    _check(left, right, len(slots))
    return Rule(
        " ".join(SLOT if _is_slot(s) else escape(unescape(s)) for s in left),
        " ".join(s if _is_slot(s) else escape(unescape(s)) for s in right),
        " ".join(str(parse_label(label)) for label in (root, *slots)),
        *((int(count[1]), float(count[2] or 0), float(count[3] or 0)) if count else (1, 0, 0)),
    )


def _is_slot(symbol: str) -> bool:
    return symbol[0] == "[" and len(symbol) > 1


def _check(left: list[str], right: list[str], slots: int) -> None:
    if not left:
        raise ValueError("the rule has no input. Put source words or slots before '->'.")
    for symbol in (*left, *right):
        if _is_slot(symbol) and symbol[-1] != "]":
            raise ValueError(f"the slot '{symbol}' is not closed. Write it with no space inside.")
        if re.match(r"@\d", symbol):
            raise ValueError(f"'{symbol}' is not a count. End the line with one like @3, or none.")
    if slots > MAX_SLOTS:
        raise ValueError(f"the rule has {slots} slots. Split it into rules of {MAX_SLOTS} at most.")
    expected = [reference(index) for index in range(slots)]
    if sorted(filter(_is_slot, right)) != expected:
        remedy = f"Use each of {' '.join(expected)} once." if slots else "Remove the reference."
        raise ValueError(f"the body does not match the input's {slots} slots. {remedy}")
    if len(left) == slots == 1 and len(right) > 1:
        raise ValueError("a lone slot would add its words without end. Give it a source word.")


def read_rules(path: Path) -> Iterator[Line]:
    """The rules and bans of a file. Lines that start with `#` are comments."""
    for number, line in enumerate(read_lines(path), 1):
        text = line.strip()
        if re.fullmatch(r"# hybridmt rules \d+", text) and text != HEADER:
            raise InputError.at(path, number, f"only '{HEADER}' is known. Upgrade hybridmt.")
        if text and not text.startswith("#"):
            banned = text.split()[0] == "!ban"
            try:
                yield Line(number, parse_rule(text.removeprefix("!ban" * banned)), banned)
            except ValueError as error:
                raise InputError.at(path, number, str(error)) from error

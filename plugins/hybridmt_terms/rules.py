"""MWE rules (Skadiņš 2011, section 4.4.2) and the text files that hold them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import NamedTuple

from hybridmt import HYPHEN, InputError, unknown_name
from hybridmt.files import read_lines

HEADER = "# hybridmt term-rules 1"
HEAD, AGREEING = "*", "~"
Features = tuple[tuple[str, str], ...]

_TAGS = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN SCONJ VERB".split()  # noqa: SIM905
_ELEMENT = re.compile(r"(?:([A-Z]+)(\d*)|([^\s*~\[\]]+))([*~]?)(?:\[([^\[\]]*)\])?")
_RULE = re.compile(r"([^\W\d_][\w-]*)\s*:(.*?)(?:->|→)(.*)")
_FEATURE = re.compile(r"([A-Z]\w*)=(\w+(?:,\w+)*)")


class Element(NamedTuple):
    """Any word of a `pos`, or one of `words`. Words with the same `link` translate each other."""

    pos: str
    link: str
    words: tuple[str, ...]
    role: str
    features: Features


Pattern = tuple[Element, ...]


class Rule(NamedTuple):
    """The structure of an expression in each language."""

    name: str
    source: Pattern
    target: Pattern


@dataclass
class Grammar:
    """The rules in their order, and how the target language inflects.

    A head takes each of the `cells` of its part of speech, so far as the source head has the same
    `carried` features. An agreeing word takes the head's `agreed` features. A `skipped` source
    word fits no tag.
    """

    rules: dict[str, Rule] = field(default_factory=dict)
    cells: dict[str, list[Features]] = field(default_factory=dict)
    carried: list[str] = field(default_factory=list)
    agreed: list[str] = field(default_factory=list)
    skipped: set[str] = field(default_factory=set)


def head_of(pattern: Pattern) -> int | None:
    """The place of the word that inflects."""
    return next((place for place, element in enumerate(pattern) if element.role == HEAD), None)


def read_grammar(paths: Iterable[Path]) -> Grammar:
    """A later rule replaces an earlier one of the same name; other statements add up."""
    grammar = Grammar()
    for path in paths:
        statements = list(_statements(path))
        if not statements:
            raise InputError(f"{path} is empty. Write a rule in it, or take it out of `rules`.")
        for number, line in statements:
            try:
                _add(line, grammar)
            except ValueError as error:
                raise InputError.at(path, number, str(error)) from error
    return grammar


def _statements(path: Path) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(read_lines(path), 1):
        words = " ".join(line.split())
        if words.startswith(HEADER[:-1]) and words != HEADER:
            raise InputError.at(path, number, f"expected '{HEADER}'. Upgrade hybridmt.")
        if statement := words.partition("#")[0].strip():
            yield number, statement


def _add(line: str, grammar: Grammar) -> None:
    keyword, *rest = line.split()
    if found := _RULE.fullmatch(line):
        grammar.rules[found[1]] = _rule(*found.groups())
    elif keyword == "inflect" and len(rest) > 1:
        cells = grammar.cells.setdefault(_tag(rest[0]), [])
        cells += [cell for cell in _cells(rest[1:]) if cell not in cells]
    elif keyword == "skip" and rest:
        grammar.skipped.update(word.lower() for word in rest)
    elif keyword in ("carry", "agree") and rest:
        if not all(re.fullmatch(r"[A-Z]\w*", name) for name in rest):
            raise ValueError(
                f"expected names of features. Write them like '{keyword} Case Number'."
            )
        (grammar.carried if keyword == "carry" else grammar.agreed).extend(rest)
    else:
        raise ValueError(
            "this is no statement. Write 'NAME: SOURCE -> TARGET', 'inflect POS FEATURES', "
            "'carry NAMES', 'agree NAMES' or 'skip WORDS'."
        )


def _rule(name: str, *sides: str) -> Rule:
    source, target = (tuple(map(_element, side.split())) for side in sides)
    for pattern in (source, target):
        roles = [element.role for element in pattern]
        if not pattern:
            raise ValueError(f"a side of rule '{name}' is empty. Give it at least one word.")
        if roles.count(HEAD) > 1 or (AGREEING in roles and HEAD not in roles):
            raise ValueError(f"a side of rule '{name}' needs one head. Mark just one word with *.")
    lone = ({e.link for e in source} ^ {e.link for e in target}) - {""}
    if lone:
        raise ValueError(f"the number {min(lone)} is on one side only. Add its partner or drop it.")
    return Rule(name, source, target)


def _element(text: str) -> Element:
    found = _ELEMENT.fullmatch(text)
    if found is None or "->" in text or (found[3] and re.match(r"[A-Z].*\d$|[A-Z]{2}", text)):
        raise ValueError(
            f"cannot read '{text}'. Write a word like of or a/an, or a tag like NOUN1*[Case=Gen], "
            "without spaces."
        )
    pos, link, words, role, features = found.groups("")
    cells = _cells(features.split("|") if features else [])
    if len(cells) > 1:
        raise ValueError(f"'{text}' gives a feature several values. Write one rule for each.")
    spellings = tuple(HYPHEN if w == "-" else w for w in words.lower().split("/") if w)
    return Element(pos and _tag(pos), link, spellings, role, cells[0])


def _tag(name: str) -> str:
    if name not in _TAGS:
        raise ValueError(unknown_name("part of speech", name, _TAGS))
    return name


def _cells(texts: Sequence[str]) -> list[Features]:
    choices = []
    for text in texts:
        if not (found := _FEATURE.fullmatch(text)):
            raise ValueError(f"cannot read the feature '{text}'. Write it like Case=Gen.")
        choices.append([(found[1], value) for value in found[2].split(",")])
    return [tuple(sorted(cell)) for cell in product(*choices)]

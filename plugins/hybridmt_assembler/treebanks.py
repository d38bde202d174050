"""Reads target trees from brackets, or from CoNLL-U with its dependencies turned into phrases."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from hybridmt import InputError, Tree, Words, phrase_tree
from hybridmt.files import TreebankWord, read_conllu, read_lines

MAX_DEPTH = 150
_BRACKET = re.compile(r"[()]|[^\s()]+")
_BRACKETED_LABEL = re.compile(r"(.*?)(?:\[(\S*)\])?")
_WORDS = {"-LRB-": "(", "-RRB-": ")"}

Lines = Iterable[tuple[int, str]]


class Parsed(NamedTuple):
    """A sentence with its tree."""

    words: Words
    tree: Tree


def read_trees(path: Path) -> Iterator[Parsed]:
    """The trees of a file. It has brackets if its first line, comments aside, starts with one."""
    lines = ((n, text.strip()) for n, text in enumerate(read_lines(path), 1))
    lines = ((n, text) for n, text in lines if not text.startswith("#"))
    first = next(((n, text) for n, text in lines if text), None)
    if first and first[1].startswith("("):
        return _bracketed(path, chain([first], lines))
    return (_sentence(path, words) for words in read_conllu(path))


def _features(text: str) -> dict[str, str]:
    return dict(item.split("=", 1) for item in text.split("|") if "=" in item)


@dataclass
class _Open:
    """A bracket that is not closed yet."""

    line: int
    label: str | None = None
    parts: list[Tree] = field(default_factory=list)


def _bracketed(path: Path, lines: Lines) -> Iterator[Parsed]:
    stack: list[_Open] = []
    words: list[str] = []
    for number, symbol in ((n, s) for n, text in lines for s in _BRACKET.findall(text)):
        if symbol == "(":
            if len(stack) == MAX_DEPTH:
                problem = f"this tree is over {MAX_DEPTH} deep. Close its brackets, or split it."
                raise InputError.at(path, stack[0].line, problem)
            stack.append(_Open(number))
        elif not stack:
            raise InputError.at(
                path, number, f"'{symbol}' is outside any tree. Check the brackets."
            )
        elif symbol == ")":
            closed = stack.pop()
            if not closed.parts:
                raise InputError.at(path, number, "a bracket has no word. Write it like (N kabel).")
            if stack:
                stack[-1].parts.append(_phrase(closed))
            else:
                yield Parsed(tuple(words), _phrase(closed))
                words = []
        elif stack[-1].label is None and not stack[-1].parts:
            stack[-1].label = symbol
        else:
            stack[-1].parts.append(Tree("", len(words), len(words) + 1, len(words)))
            words.append(_WORDS.get(symbol, symbol))
    if stack:
        raise InputError.at(path, stack[0].line, f"this tree lacks {len(stack)} ')'. Close it.")


def _phrase(closed: _Open) -> Tree:
    """The head is the first part whose label starts the phrase's, as N does NP; else the first."""
    parts, found = closed.parts, _BRACKETED_LABEL.fullmatch(closed.label or "ROOT")
    assert found is not None
    label, features = found[1], _features(found[2] or "")
    if len(parts) == 1 and not parts[0].label:
        return Tree(label, parts[0].start, parts[0].stop, parts[0].head, (), features)
    if len(parts) == 1 and closed.label is None:
        return parts[0]
    head = next((part for part in parts if part.label[:1] == label[:1]), parts[0])
    features = features or dict(head.features)
    return Tree(label, parts[0].start, parts[-1].stop, head.head, tuple(parts), features)


def _sentence(path: Path, words: Sequence[TreebankWord]) -> Parsed:
    heads = []
    for word in words:
        if not re.fullmatch(r"[0-9]{1,9}", word.head) or int(word.head) > len(words):
            problem = f"the head '{word.head}' is no word of this sentence. Give 0 to {len(words)}."
            raise InputError.at(path, word.line, problem)
        heads.append(int(word.head) - 1)
    for above, word in enumerate(words):
        for _ in range(MAX_DEPTH):
            above = heads[above] if above >= 0 else above
        if above >= 0:
            raise InputError.at(path, word.line, "this word's heads never reach 0. Undo the cycle.")
    leaves = [
        Tree(word.pos, index, index + 1, index, (), _features(word.features))
        for index, word in enumerate(words)
    ]
    return Parsed(tuple(word.form for word in words), phrase_tree(leaves, heads))

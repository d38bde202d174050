"""Reads target trees from brackets, or from CoNLL-U with its dependencies turned into phrases."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from hybridmt import InputError, Tree, Words
from hybridmt.files import read_lines

MAX_DEPTH = 150
_BRACKET = re.compile(r"[()]|[^\s()]+")
_BRACKETED_LABEL = re.compile(r"(.*?)(?:\[(\S*)\])?")
_WORDS = {"-LRB-": "(", "-RRB-": ")"}
_PHRASES = {"ADJ": "AP", "ADV": "ADVP", "VERB": "VP", "AUX": "VP"}
_PHRASES |= dict.fromkeys(["NOUN", "PROPN", "PRON", "NUM", "DET"], "NP")
Lines = Iterable[tuple[int, str]]


class Parsed(NamedTuple):
    """A sentence that starts at `line` of its file."""

    line: int
    words: Words
    tree: Tree


def read_trees(path: Path) -> Iterator[Parsed]:
    """The trees of a file. It has brackets if its first line, comments aside, starts with one."""
    lines = ((n, text.strip()) for n, text in enumerate(read_lines(path), 1))
    lines = ((n, text) for n, text in lines if not text.startswith("#"))
    if first := next(((n, text) for n, text in lines if text), None):
        read = _bracketed if first[1].startswith("(") else _dependencies
        yield from read(path, chain([first], lines))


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
                yield Parsed(closed.line, tuple(words), _phrase(closed))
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


def _dependencies(path: Path, lines: Lines) -> Iterator[Parsed]:
    rows: list[tuple[int, list[str]]] = []
    for number, text in chain(lines, [(0, "")]):
        cells = [cell.strip() for cell in text.split("\t")]
        if not text and rows:
            yield _sentence(path, rows)
            rows = []
        elif text and len(cells) != 10:
            problem = f"expected 10 columns but found {len(cells)}. Give CoNLL-U or brackets."
            raise InputError.at(path, number, problem)
        elif text and not re.fullmatch(r"\d+[-.]\d+", cells[0]):
            if cells[0] != str(len(rows) + 1) or not cells[1]:
                problem = f"expected word {len(rows) + 1}. Put an empty line between sentences."
                raise InputError.at(path, number, problem)
            rows.append((number, cells))


def _sentence(path: Path, rows: list[tuple[int, list[str]]]) -> Parsed:
    heads = []
    for number, cells in rows:
        if not re.fullmatch(r"[0-9]{1,9}", cells[6]) or int(cells[6]) > len(rows):
            problem = f"the head '{cells[6]}' is no word of this sentence. Give 0 to {len(rows)}."
            raise InputError.at(path, number, problem)
        heads.append(int(cells[6]) - 1)
    for word, (number, _) in enumerate(rows):
        for _ in range(MAX_DEPTH):
            word = heads[word] if word >= 0 else word
        if word >= 0:
            raise InputError.at(path, number, "this word's heads never reach 0. Undo the cycle.")
    leaves = [
        Tree(cells[3], index, index + 1, index, (), _features(cells[5]))
        for index, (_, cells) in enumerate(rows)
    ]
    return Parsed(rows[0][0], tuple(cells[1] for _, cells in rows), _project(leaves, heads))


def _project(leaves: list[Tree], heads: list[int]) -> Tree:
    """A head takes the dependents' phrases that adjoin it, and passes the others up."""

    def phrases(word: int) -> list[Tree]:
        """Adjacent runs of the word's subtree, in order."""
        parts = [
            part for child, head in enumerate(heads) if head == word for part in phrases(child)
        ]
        if word < 0:
            return sorted(parts, key=lambda part: part.start)
        leaf = leaves[word]
        parts = sorted([*parts, leaf], key=lambda part: part.start)
        low = high = parts.index(leaf)
        while low and parts[low - 1].stop == parts[low].start:
            low -= 1
        while high + 1 < len(parts) and parts[high].stop == parts[high + 1].start:
            high += 1
        if low < high:
            run, label = tuple(parts[low : high + 1]), _PHRASES.get(leaf.label, "XP")
            label = "PP" if label == "NP" and run[0].label == "ADP" else label
            parts[low : high + 1] = [
                Tree(label, run[0].start, run[-1].stop, word, run, leaf.features)
            ]
        return parts

    top = phrases(-1)
    return top[0] if len(top) == 1 else Tree("ROOT", 0, len(leaves), top[0].head, tuple(top))

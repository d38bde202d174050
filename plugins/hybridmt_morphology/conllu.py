"""Reads treebanks in CoNLL-U."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from hybridmt import InputError
from hybridmt.files import read_lines

_COLUMNS = 10
_ID = re.compile(r"\d+([-.]\d+)?")


class Row(NamedTuple):
    """A word's line; `line` is its number in the file."""

    line: int
    form: str
    lemma: str
    pos: str
    features: str
    head: str
    relation: str


def is_conllu(path: Path) -> bool:
    """Whether the first line with data starts with a word number."""
    lines = (line for line in read_lines(path) if line.strip() and not line.startswith("#"))
    first = next(lines, "").split()
    return len(first) > 4 and _ID.fullmatch(first[0]) is not None


def read_conllu(path: Path) -> Iterator[list[Row]]:
    """Each sentence's syntactic words, without multiword tokens and empty nodes."""
    sentence: list[Row] = []
    for number, line in enumerate(read_lines(path), 1):
        cells = [cell.strip() for cell in line.strip().split("\t")]
        if cells == [""] and sentence:
            yield sentence
            sentence = []
        if cells == [""] or cells[0].startswith("#"):
            continue
        if len(cells) != _COLUMNS or not _ID.fullmatch(cells[0]) or "" in cells:
            problem = "expected CoNLL-U: a word number and 9 more columns, with tabs. Correct it."
            raise InputError.at(path, number, problem)
        if cells[0].isdecimal():
            if cells[0] == "1" and sentence:
                yield sentence
                sentence = []
            sentence.append(Row(number, cells[1], cells[2], cells[3], *cells[5:8]))
    if sentence:
        yield sentence

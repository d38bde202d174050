"""Reads treebanks in CoNLL-U."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from hybridmt.errors import InputError
from hybridmt.files.reading import read_lines

_COLUMNS = 10
_ID = re.compile(r"\d+([-.]\d+)?")


class TreebankWord(NamedTuple):
    """The cells of a word as they are written; `line` is its number in the file."""

    line: int
    form: str
    lemma: str
    pos: str
    features: str
    head: str
    relation: str


def read_conllu(path: Path) -> Iterator[list[TreebankWord]]:
    """Each sentence's syntactic words, without multiword tokens and empty nodes."""
    sentence: list[TreebankWord] = []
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
            if cells[0] != str(len(sentence) + 1):
                problem = f"expected word {len(sentence) + 1}. Number each sentence's words from 1."
                raise InputError.at(path, number, problem)
            sentence.append(TreebankWord(number, cells[1], cells[2], cells[3], *cells[5:8]))
    if sentence:
        yield sentence

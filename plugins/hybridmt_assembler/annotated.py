"""Reads a user's tokenised corpus with its trees and alignments, in the engine's own tokens."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from hybridmt import Alignment, Context, InputError, Side, Tree, Words
from hybridmt.files import read_lines
from hybridmt_assembler.options import Annotated
from hybridmt_assembler.treebanks import MAX_DEPTH, read_trees

_LINK = re.compile(r"([0-9]{1,9})[-?p]([0-9]{1,9})")


class Pair(NamedTuple):
    """A sentence pair with what the user's files say about it."""

    source: Words
    target: Words
    alignments: list[Alignment]
    tree: Tree | None


def read_annotated(files: Annotated, context: Context) -> list[Pair]:
    """The pairs that have words on both sides."""
    sources = [tuple(line.split()) for line in read_lines(files.source)]
    parsed = list(read_trees(files.trees)) if files.trees else []
    targets = [tuple(line.split()) for line in read_lines(files.target)] if files.target else []
    targets = targets or [sentence.words for sentence in parsed]
    _match_counts(files.source, sources, files.trees or files.target or files.source, targets)
    given = [_read_alignments(path, files.source, sources, targets) for path in files.alignments]
    pairs = []
    for index, (words, translation) in enumerate(zip(sources, targets, strict=True)):
        if not (words and translation):
            continue
        if max(len(words), len(translation)) > 2 * MAX_DEPTH:
            problem = f"this pair has over {2 * MAX_DEPTH} words on a side. Split it."
            raise InputError.at(files.source, index + 1, problem)
        source = _retokenise(words, "source", context)
        target = _retokenise(translation, "target", context)
        alignments = [_spread(links, source, target) for rows in given for links in rows[index]]
        tree = _stretch(parsed[index].tree, target.places) if parsed else None
        pairs.append(Pair(source.words, target.words, alignments, tree))
    return pairs


class _Tokens(NamedTuple):
    """The user's words as the engines see them. Word i has become `places[i]:places[i + 1]`."""

    words: Words
    places: list[int]


def _retokenise(words: Words, side: Side, context: Context) -> _Tokens:
    tokens = context.tokenise(" ".join(words), side).tokens
    starts = list(accumulate((len(word) + 1 for word in words), initial=0))
    pieces: list[list[str]] = [[] for _ in words]
    for token in tokens:
        pieces[bisect_right(starts, token.start) - 1].append(token.form)
    pieces = [found or [word] for found, word in zip(pieces, words, strict=True)]
    places = list(accumulate(map(len, pieces), initial=0))
    return _Tokens(tuple(form for found in pieces for form in found), places)


def _spread(links: Alignment, source: _Tokens, target: _Tokens) -> Alignment:
    return tuple(
        (i, j)
        for word, translation in links
        for i in range(*source.places[word : word + 2])
        for j in range(*target.places[translation : translation + 2])
    )


def _stretch(tree: Tree, places: list[int]) -> Tree:
    start, stop = places[tree.start], places[tree.stop]
    children = tuple(_stretch(child, places) for child in tree.children)
    if not children and stop - start > 1:
        children = tuple(Tree("X", index, index + 1, index) for index in range(start, stop))
    return Tree(tree.label, start, stop, places[tree.head], children, tree.features)


def _match_counts(
    path: Path, rows: Sequence[object], other: Path, others: Sequence[object]
) -> None:
    if len(rows) != len(others):
        problem = (
            f"this file has {len(rows)} sentences, but {other} has {len(others)}. "
            "Give one for each, in the same order."
        )
        raise InputError.at(path, min(len(rows), len(others)) + 1, problem)


def _read_alignments(
    path: Path, source_path: Path, sources: Sequence[Words], targets: Sequence[Words]
) -> list[list[Alignment]]:
    """Pharaoh format. `|||` separates a sentence's alignments, and an empty line has none."""
    lines = list(read_lines(path))
    while len(lines) > len(sources) and not lines[-1].strip():
        lines.pop()
    _match_counts(path, lines, source_path, sources)
    rows = []
    for number, (line, source, target) in enumerate(zip(lines, sources, targets, strict=True), 1):
        try:
            parts = [part.split() for part in line.split("|||") if part.strip()]
            rows.append([tuple(_link(text, source, target) for text in part) for part in parts])
        except ValueError as error:
            raise InputError.at(path, number, str(error)) from error
    return rows


def _link(text: str, source: Words, target: Words) -> tuple[int, int]:
    found = _LINK.fullmatch(text)
    if not found:
        raise ValueError(f"'{text}' is not a link. Write source and target positions like 0-2.")
    if int(found[1]) >= len(source) or int(found[2]) >= len(target):
        raise ValueError(
            f"the link {text} is out of range: the pair has {len(source)} source and "
            f"{len(target)} target words. Count from 0, source first."
        )
    return int(found[1]), int(found[2])

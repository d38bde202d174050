"""The corpus's and the user's sentence pairs, with their trees and alignments."""

import json
import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from typing import Any, NamedTuple

from hybridmt import Alignment, Context, InputError, Side, Tree, Words
from hybridmt.files import read_lines, read_table, write_table
from hybridmt.progress import track
from hybridmt_assembler.options import Annotated, AssemblerOptions
from hybridmt_assembler.treebanks import MAX_DEPTH, Parsed, read_trees

_TREES_VERSION = 1
_BATCH = 2000
_LINK = re.compile(r"([0-9]{1,9})[-?p]([0-9]{1,9})")


class Example(NamedTuple):
    """A sentence pair with one or more alignments. `tree` is a tree's JSON, or empty for none."""

    source: Words
    target: Words
    alignments: Sequence[Alignment]
    tree: str

    def parsed(self) -> Tree:
        """The target's tree; without a parser, its words side by side."""
        if self.tree:
            return _unpack(json.loads(self.tree))
        leaves = tuple(Tree("X", i, i + 1, i) for i in range(len(self.target)))
        last = max(0, len(leaves) - 1 - (not self.target[-1].isalnum()))
        return Tree("X", 0, len(leaves), last, leaves) if leaves[1:] else leaves[0]


def _pack(tree: Tree, agreement: Sequence[str]) -> str:
    def row(node: Tree) -> list[object]:
        features = {name: node.features[name] for name in agreement if name in node.features}
        return [node.label, node.start, node.stop, node.head, features, *map(row, node.children)]

    return json.dumps(row(tree), separators=(",", ":"))


def _unpack(row: list[Any]) -> Tree:
    return Tree(row[0], row[1], row[2], row[3], tuple(map(_unpack, row[5:])), row[4])


class Examples:
    """Reads nothing until it is iterated. `inputs` is all that the examples depend on."""

    def __init__(self, options: AssemblerOptions, context: Context) -> None:
        self._options, self._context = options, context
        self._parser = context.parser(options.parser, context.target) if options.parser else None
        self._corpus = context.train if options.corpus and context.has_corpus else None
        parser = context.fingerprint_of(self._parser) if self._parser else None
        self._trees = None
        if self._corpus is not None and parser:
            inputs = [_TREES_VERSION, self._corpus, parser, options.agreement]
            self._trees = context.step("assembler-trees", inputs, self._write_trees)
        truecasing = context.train if context.has_corpus else None
        self.inputs = [self._corpus, self._trees, parser, options.annotated, truecasing]

    def __iter__(self) -> Iterator[Example]:
        for files in self._options.annotated:
            yield from self._annotated(files)
        if (corpus := self._corpus) is not None:
            trees = [""] * len(corpus)
            if self._trees:
                trees = [row[0] for _, row in read_table(self._trees / "trees.tsv", "trees", 1)]
            alignments = ([links] for links in corpus.alignments)
            yield from map(Example, corpus.source, corpus.target, alignments, trees)

    def _write_trees(self, folder: Path) -> None:
        trees = self._parse(self._context.train.target)
        write_table(folder / "trees.tsv", "trees", 1, ([tree] for tree in trees))

    def _parse(self, sentences: Sequence[Words]) -> list[str]:
        distinct, trees = list(dict.fromkeys(sentences)), {}
        for first in track(range(0, len(distinct), _BATCH)) if self._parser else ():
            assert self._parser is not None
            batch = distinct[first : first + _BATCH]
            for words, tree in zip(batch, self._parser.parse(batch), strict=True):
                trees[words] = _pack(tree, self._options.agreement)
        return [trees.get(words, "") for words in sentences]

    def _annotated(self, files: Annotated) -> Iterator[Example]:
        sources = [tuple(line.split()) for line in read_lines(files.source)]
        parsed: list[Parsed] = list(read_trees(files.trees)) if files.trees else []
        targets = [tuple(line.split()) for line in read_lines(files.target)] if files.target else []
        targets = targets or [sentence.words for sentence in parsed]
        _match_counts(files.source, sources, files.trees or files.target or files.source, targets)
        given = [
            _read_alignments(path, files.source, sources, targets) for path in files.alignments
        ]
        kept = [index for index, words in enumerate(sources) if words and targets[index]]
        for index in kept:
            if max(len(sources[index]), len(targets[index])) > 2 * MAX_DEPTH:
                problem = f"this pair has over {2 * MAX_DEPTH} words on a side. Split it."
                raise InputError.at(files.source, index + 1, problem)
        left = [self._retokenise(sources[index], "source") for index in kept]
        right = [self._retokenise(targets[index], "target") for index in kept]
        words = [side.words for side in left], [side.words for side in right]
        own = self._context.align(*words) if kept and not given else []
        trees = [] if parsed else self._parse(words[1])
        for place, (index, source, target) in enumerate(zip(kept, left, right, strict=True)):
            found = [_spread(links, source, target) for rows in given for links in rows[index]]
            tree = _stretch(parsed[index].tree, target.places) if parsed else None
            packed = _pack(tree, self._options.agreement) if tree else trees[place]
            yield Example(source.words, target.words, found if given else [own[place]], packed)

    def _retokenise(self, words: Words, side: Side) -> "_Tokens":
        tokens = self._context.tokenise(" ".join(words), side).tokens
        starts = list(accumulate((len(word) + 1 for word in words), initial=0))
        pieces: list[list[str]] = [[] for _ in words]
        for token in tokens:
            pieces[bisect_right(starts, token.start) - 1].append(token.form)
        pieces = [found or [word] for found, word in zip(pieces, words, strict=True)]
        places = list(accumulate(map(len, pieces), initial=0))
        return _Tokens(tuple(form for found in pieces for form in found), places)


class _Tokens(NamedTuple):
    """The user's words as the engines see them. Word i has become `places[i]:places[i + 1]`."""

    words: Words
    places: list[int]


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

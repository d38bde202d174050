"""The corpus's and the user's sentence pairs, with their trees and alignments."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from hybridmt import Alignment, Context, Tree, Words
from hybridmt.files import read_table, write_table
from hybridmt.progress import track
from hybridmt_assembler.annotated import read_annotated
from hybridmt_assembler.options import Annotated, AssemblerOptions

_TREES_VERSION = 1
_BATCH = 2000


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
        if not self._parser:
            return [""] * len(sentences)
        distinct, trees = list(dict.fromkeys(sentences)), {}
        for first in track(range(0, len(distinct), _BATCH)):
            batch = distinct[first : first + _BATCH]
            for words, tree in zip(batch, self._parser.parse(batch), strict=True):
                trees[words] = _pack(tree, self._options.agreement)
        return [trees[words] for words in sentences]

    def _annotated(self, files: Annotated) -> Iterator[Example]:
        pairs = read_annotated(files, self._context)
        sources, targets = [pair.source for pair in pairs], [pair.target for pair in pairs]
        alignments = [pair.alignments for pair in pairs]
        if pairs and not files.alignments:
            alignments = [[links] for links in self._context.align(sources, targets)]
        trees = [_pack(pair.tree, self._options.agreement) for pair in pairs if pair.tree]
        return map(Example, sources, targets, alignments, trees or self._parse(targets))

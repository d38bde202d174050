"""The chain-graph parser as a part that other plugins can ask for."""

from collections.abc import Sequence

from pydantic import Field

from hybridmt import Choice, Context, InputPath, Options, Parser, Tree
from hybridmt_shallow.analysis import Analyser
from hybridmt_shallow.chaingraph import Derivation, fewest
from hybridmt_shallow.grammar import Grammar
from hybridmt_shallow.patterns import PRESENT

ROOT = "ROOT"
_BATCH = 2000


class ChainGraphOptions(Options):
    """No phrase has more than `longest` words."""

    grammar: InputPath
    morphology: Choice
    longest: int = Field(default=25, ge=1, le=100)


class ChainGraphParser(Parser):
    """Of the analyses that the clean-up leaves, gives the one with the fewest phrases."""

    options_model = ChainGraphOptions
    options: ChainGraphOptions

    def __init__(self, options: ChainGraphOptions, context: Context) -> None:
        super().__init__(options, context)
        morphology = context.morphology(options.morphology, context.language)
        self._analyser = Analyser(morphology.analyse, Grammar([options.grammar]), options.longest)

    def parse(self, sentences: Sequence[Sequence[str]]) -> list[Tree]:
        trees = []
        for first in range(0, len(sentences), _BATCH):
            batch = sentences[first : first + _BATCH]
            self._analyser.prepare(batch)
            trees += [self._parse(words) for words in batch]
        return trees

    def _parse(self, words: Sequence[str]) -> Tree:
        if not words:
            return Tree(ROOT, 0, 0, 0)
        graph = self._analyser.graph(words)
        trees = tuple(
            self._tree(graph.derivations(start, stop, categories[0], 1)[0], words)
            for start, stop, categories in fewest(graph.clean())
        )
        if len(trees) == 1:
            return trees[0]
        widest = max(trees, key=lambda tree: tree.stop - tree.start)
        return Tree(ROOT, 0, len(words), widest.head, trees)

    def _tree(self, derivation: Derivation, words: Sequence[str], function: str = "") -> Tree:
        start, stop, category, rule, parts = derivation
        if rule is None:
            features = self._analyser.words[words[start]][category][0].texts()
            head, children = start, tuple[Tree, ...]()
        else:
            children = tuple(
                self._tree(part, words, rule.functions.get(place, ""))
                for place, part in enumerate(parts)
            )
            own = {k: v for k, v in category.structure.texts().items() if v != PRESENT}
            head, features = children[rule.head].head, own | {"rule": rule.name}
        if function:
            features["gfunc"] = function
        return Tree(features.get("cat", ROOT), start, stop, head, children, features)

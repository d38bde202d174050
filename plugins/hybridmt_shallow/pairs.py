"""Lexical choice by syntactically related word pairs (Skadiņš 2011, section 4.3).

The target-only model counts (relation, head, dependent) in parsed target text. The bilingual one
counts the same in parsed source text, with each word's translation. Max-product over a phrase's
tree takes O(words × lemmas²) and gives each lemma the score of the best tree that contains it.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from math import log
from pathlib import Path

from hybridmt import Context, Morphology, Words
from hybridmt.files import read_table, write_table
from hybridmt_shallow.analysis import Analyser
from hybridmt_shallow.candidates import Slot
from hybridmt_shallow.chaingraph import fewest
from hybridmt_shallow.grammar import Grammar
from hybridmt_shallow.nodes import Node, from_derivation
from hybridmt_shallow.options import ShallowOptions
from hybridmt_shallow.transfer import Choice, Place

_VERSION = 1
_UNSEEN = 0.5  # the count of a pair that the corpus lacks
_BATCH = 2000

Scores = dict[str, float]
Link = Callable[[Node, str, Node, str], float]


class WordPairs:
    """Sets the feature `pairs`: by how much a word's lemma falls short of the best tree."""

    def __init__(
        self,
        options: ShallowOptions,
        context: Context,
        source: Morphology,
        target: Morphology,
        grammar: Grammar,
    ) -> None:
        self._bilingual = options.word_pairs == "bilingual"
        train = context.train

        def build(folder: Path) -> None:
            if self._bilingual:
                analyser = Analyser(source.analyse, grammar, options.longest)
                pairs = _bilingual_pairs(analyser, target, context)
            else:
                pairs = _target_pairs(
                    Analyser(target.analyse, grammar, options.longest), train.target
                )
            rows = sorted((pair, str(count)) for pair, count in Counter(pairs).items())
            write_table(folder / "pairs.tsv", "word-pairs", 1, rows)

        parts = [context.fingerprint_of(source), context.fingerprint_of(target)]
        inputs = [_VERSION, options.word_pairs, options.grammar, options.longest, train, parts]
        path = context.step("word pairs", inputs, build) / "pairs.tsv"
        self._counts = {pair: int(count) for _, (pair, count) in read_table(path, "word-pairs", 1)}

    def rescore(self, tree: Node, choice: Choice) -> Choice:
        """A phrase's translations with the feature set."""
        lemmas: dict[int, list[str]] = {}
        for unit, slot in _places(choice):
            lemmas.setdefault(unit, []).extend(c.lemma for c in slot.candidates if c.lemma)
        return _rescored(choice, max_marginals(tree, lemmas, self._link))

    def _link(self, head: Node, lemma: str, child: Node, child_lemma: str) -> float:
        names = [child.function, lemma, child_lemma]
        if self._bilingual:
            names += [head.structure.text("lemma"), child.structure.text("lemma")]
        return log(self._counts.get(" ".join(names), _UNSEEN))


def max_marginals(tree: Node, lemmas: Mapping[int, Sequence[str]], link: Link) -> dict[int, Scores]:
    """For each unit and lemma, the best sum of links with it, less the best sum of all."""
    inside: dict[int, Scores] = {}
    messages: dict[int, Scores] = {}

    def upward(node: Node) -> None:
        scores = inside[node.unit] = dict.fromkeys(lemmas.get(node.unit) or [""], 0.0)
        for child in node.children:
            upward(child)
            below = inside[child.unit].items()
            message = {a: max(link(node, a, child, b) + s for b, s in below) for a in scores}
            messages[child.unit] = message
            for lemma in scores:
                scores[lemma] += message[lemma]

    def downward(node: Node, totals: Scores) -> Iterator[tuple[int, Scores]]:
        best = max(totals.values())
        yield node.unit, {lemma: total - best for lemma, total in totals.items()}
        for child in node.children:
            rest = [(a, total - messages[child.unit][a]) for a, total in totals.items()]
            below = inside[child.unit].items()
            yield from downward(
                child, {b: s + max(link(node, a, child, b) + r for a, r in rest) for b, s in below}
            )

    upward(tree)
    return dict(downward(tree, inside[tree.unit]))


def _places(choice: Choice) -> Iterator[Place]:
    for sequence in choice:
        for member in sequence:
            yield from [member] if isinstance(member, Place) else _places(member)


def _rescored(choice: Choice, marginals: Mapping[int, Scores]) -> Choice:
    def rescored(place: Place) -> Place:
        scores = marginals.get(place.unit, {})
        worst = min(scores.values(), default=0)
        if worst == 0:
            return place
        candidates = (
            c._replace(values=c.values._replace(pairs=scores.get(c.lemma, worst)))
            for c in place.slot.candidates
        )
        return Place(place.unit, Slot(tuple(candidates)))

    return tuple(
        tuple(rescored(m) if isinstance(m, Place) else _rescored(m, marginals) for m in sequence)
        for sequence in choice
    )


def _relations(analyser: Analyser, sentences: Sequence[Words]) -> Iterator[list[tuple[Node, Node]]]:
    """For each sentence, the heads and dependents of its best partial parse."""
    for first in range(0, len(sentences), _BATCH):
        batch = sentences[first : first + _BATCH]
        analyser.prepare(batch)
        for forms in batch:
            graph, words = analyser.graph(forms), [analyser.words[form] for form in forms]
            nodes = [
                from_derivation(graph.derivations(start, stop, categories[0], 1)[0], words)
                for start, stop, categories in fewest(graph.clean())
                if stop - start > 1
            ]
            for node in nodes:
                nodes += node.children
            yield [(node, child) for node in nodes for child in node.children]


def _target_pairs(analyser: Analyser, sentences: Sequence[Words]) -> Iterator[str]:
    for relations in _relations(analyser, sentences):
        for head, child in relations:
            yield f"{child.function} {head.structure['lemma']} {child.structure['lemma']}"


def _bilingual_pairs(analyser: Analyser, target: Morphology, context: Context) -> Iterator[str]:
    train = context.train
    rows = zip(
        _relations(analyser, train.source), target.tag(train.target), train.alignments, strict=True
    )
    for relations, readings, links in rows:
        partners = {i: reading.lemma for i, j in reversed(links) if (reading := readings[j])}
        for head, child in relations:
            if head.unit in partners and child.unit in partners:
                sources = f"{head.structure['lemma']} {child.structure['lemma']}"
                yield f"{child.function} {partners[head.unit]} {partners[child.unit]} {sources}"

"""The engine `shallow`, after Homola and Kuboň, "A method of hybrid MT for related languages".

There is no tagger. Every reading is kept, a partial parser removes some, transfer and synthesis
turn the rest into a lattice, and the language models choose a path. Time is linear in the words.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

from hybridmt import Context, Engine, Hypothesis, Sentence
from hybridmt.search import Edge, LatticePath
from hybridmt_shallow.analysis import Analyser, Word
from hybridmt_shallow.caches import CACHE_SIZE
from hybridmt_shallow.candidates import Candidates, Slot
from hybridmt_shallow.chaingraph import Bundle, ChainGraph, Derivation
from hybridmt_shallow.expressions import Expressions
from hybridmt_shallow.grammar import Grammar
from hybridmt_shallow.knowledge import load_knowledge
from hybridmt_shallow.lattice import Lattice
from hybridmt_shallow.nodes import Node, from_derivation
from hybridmt_shallow.options import ShallowOptions
from hybridmt_shallow.pairs import WordPairs
from hybridmt_shallow.postgeneration import Postgenerator
from hybridmt_shallow.scoring import GENERAL, Scorer
from hybridmt_shallow.structures import Structure
from hybridmt_shallow.synthesis import Synthesiser
from hybridmt_shallow.tracing import Trace
from hybridmt_shallow.transfer import Choice, Place, Transfer
from hybridmt_shallow.transfer_rules import TransferRules
from hybridmt_shallow.units import Segmenter, Unit

_MOST_DERIVATIONS, _MOST_TREES = 2, 12  # for one edge, and for one span


class ShallowEngine(Engine):
    """Shallow transfer between related languages."""

    options_model = ShallowOptions
    options: ShallowOptions
    general = True
    version = 4

    def __init__(self, options: ShallowOptions, context: Context) -> None:
        super().__init__(options, context)
        grammar = Grammar(options.grammar)
        rules = TransferRules(options.transfer, grammar.types)
        source = context.morphology(options.source_morphology, context.source)
        target = context.morphology(options.target_morphology, context.target)
        self._postgenerator = Postgenerator(rules.contractions)
        synthesiser = Synthesiser(target, self._postgenerator.respell)
        self._lexicon, forms = load_knowledge(options, context, source, target, synthesiser)
        self._segmenter = Segmenter(source, options.multiwords, options.readings == "first")
        self._analyser = Analyser(
            self._segmenter.analyse, grammar, options.longest, rules.observed()
        )
        self._scorer = Scorer(options, context, forms)
        self._candidates = Candidates(self._lexicon, forms, self._scorer.in_model)
        self._transfer = Transfer(rules, self._lexicon, self._candidates)
        self._expressions = Expressions(self._lexicon, forms)
        self._pairs = None
        if options.word_pairs != "off":
            self._pairs = WordPairs(options, context, source, target, grammar)
        self.weights = self._scorer.general | {GENERAL: 1.0}
        self.fixed_weights = frozenset(["mixture", GENERAL])
        self._word = lru_cache(CACHE_SIZE)(self._translate_word)
        self._dev: dict[tuple[object, ...], list[Edge]] = {}

    def close(self) -> None:
        for bidix in self._lexicon.bidixes:
            bidix.close()

    def translate(
        self, sentences: Sequence[Sentence], nbest: int = 1, explain: bool = False
    ) -> list[list[Hypothesis]]:
        if not self.context.tuning:
            self._dev.clear()
        segmented = self._segmenter.segment(sentences)
        self._analyser.prepare([unit.key for unit in units] for units in segmented)
        results = []
        for sentence, units in zip(sentences, segmented, strict=True):
            trace = Trace(sentence, units) if explain else None
            key = *units, sentence.hints  # Tuning changes the weights, never a lattice.
            edges = self._dev.get(key) or (self._lattice(sentence, units, trace) if units else [])
            if self.context.tuning:
                self._dev[key] = edges
            paths = self._scorer.search(sentence.words, edges, self.weights, nbest)
            results.append([_hypothesis(path, trace.json() if trace else {}) for path in paths])
        return results

    def _lattice(self, sentence: Sentence, units: list[Unit], trace: Trace | None) -> list[Edge]:
        keys = [unit.key for unit in units]
        words = [self._analyser.words[key] for key in keys]
        graph, lattice = self._analyser.graph(keys), Lattice(units)
        spans = self._expressions.find(sentence, units, words)
        cuts = {boundary for span in spans for boundary in span[:2]}
        loose: set[int] = set()
        for bundle in graph.clean():
            fired: list[str] = []
            derivations = _derivations(graph, bundle)
            trees = [from_derivation(derivation, words) for derivation in derivations]
            for translation in self._translate(trees, fired):
                lattice.add(bundle.start, bundle.stop, translation)
            if not cuts.isdisjoint(range(bundle.start + 1, bundle.stop)):
                loose.update(range(bundle.start, bundle.stop))
            if trace:
                trace.add(bundle, derivations, trees, fired)
        # An expression that cuts into a phrase needs that phrase's other words on their own.
        for place in sorted(loose):
            lattice.add(place, place + 1, self._loose(words[place]))
        for span in spans:
            lattice.add(*span)
        return self._postgenerator.apply(lattice.edges())

    def _translate(self, trees: list[Node], fired: list[str]) -> Iterator[Choice | Slot]:
        if not trees[0].children:
            slot, longer, names = self._word(tuple(tree.readings for tree in trees))
            fired += names
            if slot.candidates:
                yield slot
            if not longer:
                return
        sequences: list[tuple[Place | Choice, ...]] = []
        for tree in trees:
            choice = self._transfer.translate(tree, fired)
            sequences += self._pairs.rescore(tree, choice) if self._pairs else choice
        yield tuple(dict.fromkeys(sequences))

    def _translate_word(
        self, groups: tuple[tuple[Structure, ...], ...]
    ) -> tuple[Slot, bool, list[str]]:
        """A word outside any phrase: one slot, whether rules add words, and the rules' names."""
        fired: list[str] = []
        nodes = [Node(0, readings, readings[0]) for readings in groups]
        sequences = [found for node in nodes for found in self._transfer.translate(node, fired)]
        slots = [s[0].slot for s in sequences if len(s) == 1 and isinstance(s[0], Place)]
        return self._candidates.union(tuple(slots)), len(slots) < len(sequences), fired

    def _loose(self, word: Word) -> Slot:
        found = self._word(tuple(word.values()))[0].candidates
        return Slot(tuple(c._replace(values=c.values._replace(loose=1)) for c in found))


def _derivations(graph: ChainGraph, bundle: Bundle) -> list[Derivation]:
    start, stop, categories = bundle
    if stop - start == 1:
        return [graph.derivations(start, stop, category, 1)[0] for category in categories]
    return [
        derivation
        for category in categories[:_MOST_TREES]
        for derivation in graph.derivations(start, stop, category, _MOST_DERIVATIONS)
    ][:_MOST_TREES]


def _hypothesis(path: LatticePath, trace: dict[str, Any]) -> Hypothesis:
    sources = [edge.note for edge in path.edges for _ in edge.words]
    links = tuple(sorted({(i, j) for j, tokens in enumerate(sources) for i in tokens}))
    return Hypothesis(path.words, path.features, path.score, alignment=links, trace=trace)

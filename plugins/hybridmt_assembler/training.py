"""The build step that turns examples and imported rules into the stores."""

import json
import logging
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from hybridmt import Context, InputError, Morphology
from hybridmt.progress import track
from hybridmt_assembler import synthesis
from hybridmt_assembler.examples import Example, Examples
from hybridmt_assembler.extraction import Extractor
from hybridmt_assembler.graph import AlignmentGraph, nodes_of
from hybridmt_assembler.index import write_index
from hybridmt_assembler.labelling import Labeller
from hybridmt_assembler.links import LinkCounts, prune
from hybridmt_assembler.notation import read_rules
from hybridmt_assembler.options import AssemblerOptions
from hybridmt_assembler.rules import Row
from hybridmt_assembler.store import FORMAT, counted
from hybridmt_assembler.words import WordLists

log = logging.getLogger(__name__)

_VERSION = 3
_LONG = 4  # source words in a pair that should yield several rules


def train(
    options: AssemblerOptions, context: Context, morphology: Morphology | None, lists: WordLists
) -> Path:
    """The folder with `rules.db`, its index `rules.bin`, `lemmas.bin` and `summary.json`."""
    examples = Examples(options, context)

    def build(folder: Path) -> None:
        corpus = list(examples)
        counts = LinkCounts((e.source, e.target, links) for e in corpus for links in e.alignments)
        learner = Learner(options, counts, Labeller(options.agreement, morphology))
        lemmas = synthesis.learn(counts, lists.lemma, morphology)
        write_index(folder / "lemmas.bin", counted(lemmas))
        write_index(folder / "rules.bin", counted(learner.all_rules(corpus), folder / "rules.db"))
        summary = {"format": 1, **learner.tally}
        (folder / "summary.json").write_text(json.dumps(summary), encoding="utf-8")
        if pairs := learner.tally["pairs"]:
            share = learner.tally["split"] / pairs
            log.info("assembler: %s of the longer pairs yield several rules.", f"{share:.1%}")

    settings = [options.imports, options.prune, options.composed, options.agreement]
    analyser = context.fingerprint_of(morphology) if morphology else None
    inputs = [_VERSION, FORMAT, lists, examples.inputs, settings, analyser]
    return context.step("assembler-rules", inputs, build)


class Learner:
    """`tally` counts the longer `pairs`, those `split` into rules, and those split `unpruned`."""

    def __init__(self, options: AssemblerOptions, counts: LinkCounts, labeller: Labeller) -> None:
        self._options, self._counts, self._labeller = options, counts, labeller
        self.tally = Counter({"pairs": 0, "split": 0, "unpruned": 0})

    def all_rules(self, corpus: Sequence[Example]) -> Iterator[Row]:
        """The imported rules, then those of every example."""
        for path in self._options.imports:
            for number, rule, banned in read_rules(path):
                if banned:
                    problem = "a ban cannot be imported. Move it to a file named in `rules`."
                    raise InputError.at(path, number, problem)
                yield rule
        for example in track(corpus):
            yield from self.rules(example)

    def rules(self, example: Example) -> Iterator[Row]:
        """The rules of each of an example's alignments."""
        source, target = example.source, example.target
        nodes = nodes_of(example.parsed(), -1 if target[-1].isalnum() else len(target) - 1)
        for links in filter(None, example.alignments):
            graph = AlignmentGraph(nodes, links)
            unpruned = not graph.is_whole
            if self._options.prune and len(graph.inducing) < len(nodes):
                strengths = [self._counts.strength(source[i], target[j]) for i, j in graph.links]
                graph = prune(graph, strengths, self._options.prune)
            if sum(word[0].isalnum() for word in source) >= _LONG:
                self.tally.update(pairs=1, split=not graph.is_whole, unpruned=unpruned)
            extractor = Extractor(source, target, graph, self._counts, self._labeller)
            yield from extractor.rules(self._options.composed)

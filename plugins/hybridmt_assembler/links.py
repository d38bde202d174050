"""What the corpus says about each link, and the pruning of weak links that block rules."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate
from math import log

from hybridmt import Alignment, Words
from hybridmt.corpus import NULL
from hybridmt_assembler.graph import AlignmentGraph, Node


class LinkCounts:
    """How often two words are linked. An unaligned word is linked to `NULL`."""

    def __init__(self, corpus: Iterable[tuple[Words, Words, Alignment]]) -> None:
        self.pairs: Counter[tuple[str, str]] = Counter()
        for source, target, links in corpus:
            sources, targets = {i for i, _ in links}, {j for _, j in links}
            self.pairs.update(
                [(source[i], target[j]) for i, j in links]
                + [(word, NULL) for i, word in enumerate(source) if i not in sources]
                + [(NULL, word) for j, word in enumerate(target) if j not in targets]
            )
        self._sources, self._targets = Counter[str](), Counter[str]()
        for (word, translation), count in self.pairs.items():
            self._sources[word] += count
            self._targets[translation] += count

    def strength(self, word: str, translation: str) -> float:
        """The geometric mean of the two conditional probabilities."""
        totals = self._sources[word] * self._targets[translation]
        return float(self.pairs[word, translation] / totals**0.5)

    def running_scores(
        self, source: Words, target: Words, links: Alignment
    ) -> tuple[list[float], list[float]]:
        """Running sums of log p(word | its partners), over the target and over the source."""
        forward: list[list[float]] = [[] for _ in target]
        backward: list[list[float]] = [[] for _ in source]
        for i, j in links:
            count = self.pairs[source[i], target[j]]
            forward[j].append(count / self._sources[source[i]])
            backward[i].append(count / self._targets[target[j]])
        for found, word in zip(forward, target, strict=True):
            if not found:
                found.append((self.pairs[NULL, word] + 0.1) / (self._sources[NULL] + 1))
        for found, word in zip(backward, source, strict=True):
            if not found:
                found.append((self.pairs[word, NULL] + 0.1) / (self._targets[NULL] + 1))
        return _running(forward), _running(backward)


def _running(probabilities: list[list[float]]) -> list[float]:
    return list(accumulate([log(sum(found) / len(found)) for found in probabilities], initial=0))


def prune(graph: AlignmentGraph, strengths: Sequence[float], ratio: float) -> AlignmentGraph:
    """The graph without the weak links that alone keep a node from inducing a rule.

    A link is weak if one of its words has another that is over `1 / ratio` times as strong. If the
    sentence would still be one whole rule, every link but a word's strongest is weak.
    """
    pruned = _without_blockers(graph, _weak(graph.links, strengths, ratio))
    if pruned.is_whole and len(graph.source_masks) > 2:
        graph = AlignmentGraph(graph.nodes, graph.links)
        return _without_blockers(graph, _weak(graph.links, strengths, 1.0))
    return pruned


def _weak(links: Alignment, strengths: Sequence[float], ratio: float) -> int:
    sources: dict[int, float] = {}
    targets: dict[int, float] = {}
    for (i, j), strength in zip(links, strengths, strict=True):
        sources[i] = max(strength, sources.get(i, 0))
        targets[j] = max(strength, targets.get(j, 0))
    return sum(
        1 << number
        for number, (i, j) in enumerate(links)
        if strengths[number] < ratio * max(sources[i], targets[j])
    )


def _without_blockers(graph: AlignmentGraph, weak: int) -> AlignmentGraph:
    dropped = 0
    for node in graph.nodes if weak else ():
        if node.span & ~weak and not node.inducing:
            blockers = _blockers(graph, node, weak)
            if not blockers & ~weak:
                dropped |= blockers
    if not dropped:
        return graph
    kept = [link for number, link in enumerate(graph.links) if not dropped >> number & 1]
    return AlignmentGraph(graph.nodes, kept)


def _blockers(graph: AlignmentGraph, node: Node, weak: int) -> int:
    """The links that enter or leave the stretch of source that the node's strong links cover."""
    first, last = graph.source_range(node.span & ~weak)
    low, high = graph.source_masks[first], graph.source_masks[last - 1]
    stretch = (1 << high.bit_length()) - (low & -low)
    return stretch ^ node.span

"""The rules of one alignment graph.

Minimal rules follow Jassem and Kowalski (2007) and take linear time. Composed rules (Galley et al.
2006) and those of phrase fragments (Marcu et al. 2006) are bounded in size, so they do as well.
"""

from collections.abc import Iterator, Sequence
from operator import attrgetter

from hybridmt import Words, is_mask
from hybridmt_assembler.graph import AlignmentGraph, Node
from hybridmt_assembler.labelling import Labeller
from hybridmt_assembler.links import LinkCounts
from hybridmt_assembler.rules import ANY, MAX_SLOTS, SLOT, Row, escape, reference

_LONGEST_PHRASE = 6  # source words in a composed rule without slots
_MOST_SYMBOLS = 5  # words and slots in the input of one with slots
_WIDEST = 10  # source words that such a rule may be cut from
_REFERENCES = [reference(index) for index in range(MAX_SLOTS)]
_BY_SOURCE, _BY_TARGET = attrgetter("first"), attrgetter("start")

Box = tuple[int, int, int, int]
"""Source words `first:last` and target words `start:stop`, with no link leaving them."""


class Extractor:
    """Cuts rules out of a sentence pair and its graph."""

    def __init__(
        self,
        source: Words,
        target: Words,
        graph: AlignmentGraph,
        counts: LinkCounts,
        labeller: Labeller,
    ) -> None:
        self._source, self._target = list(map(escape, source)), list(map(escape, target))
        self._graph, self._labeller = graph, labeller
        self._forward, self._backward = counts.running_scores(source, target, graph.links)
        labeller.mark(graph.nodes)
        self._offers = labeller.offers(graph.nodes, target)

    def rules(self, composed: bool) -> list[Row]:
        """Each distinct rule once, but for those that would lose or invent a protected token."""
        rules = [*self.minimal(), *self.discards(), *(self.composed() if composed else ())]
        distinct = list({rule[:3]: rule for rule in rules}.values())
        protected = {w for w in (*self._source, *self._target) if w[0].isdecimal() or is_mask(w)}
        for word in protected:
            distinct = [r for r in distinct if r[0].split().count(word) == r[1].split().count(word)]
        return distinct

    def minimal(self) -> Iterator[Row]:
        """One rule for each rule-inducing node, children first."""
        for node in self._graph.inducing:
            slots = node.slots
            # A lone slot with words around it could apply for ever, so it joins the rule below.
            while (
                len(slots) == 1 and slots[0].span == node.span and _width(slots[0]) < _width(node)
            ):
                slots = slots[0].slots
            slots = sorted(slots, key=_BY_SOURCE) if len(slots) <= MAX_SLOTS else ()
            yield self._rule((node.first, node.last, node.start, node.stop), node, slots)

    def discards(self) -> Iterator[Row]:
        """A rule with an empty body for each unaligned source word."""
        for index in range(len(self._source)):
            if index not in self._graph.source_masks:
                yield self._rule((index, index + 1, 0, 0), None, ())

    def composed(self) -> Iterator[Row]:
        """Larger rules: every short box as it stands, and boxes with one or two phrases cut out."""
        roots = {(node.start, node.stop): node for node in reversed(self._graph.inducing)}
        phrases = {(node.first, node.last): node for node in self._graph.inducing}
        candidates = sorted(phrases.values(), key=_BY_SOURCE)
        for box, tight in self._boxes():
            first, last, start, stop = box
            root = roots.get((start, stop))
            if last - first <= _LONGEST_PHRASE:
                yield self._rule(box, root, ())
            if last - first > 1 and (root or tight):
                inside = [
                    node
                    for node in candidates
                    if first <= node.first < node.last <= last
                    and start <= node.start < node.stop <= stop
                ]
                for slots in self._cuts(first, last, inside, 2 if root and tight else 1):
                    yield self._rule(box, root, slots)

    def _cuts(self, first: int, last: int, nodes: list[Node], most: int) -> Iterator[list[Node]]:
        """Slots that leave a short input with an aligned word, and a word between any two."""
        excess = last - first - _MOST_SYMBOLS
        masks = self._graph.source_masks
        links = sum([masks.get(index, 0) for index in range(first, last)])
        for place, left in enumerate(nodes):
            saved = left.last - left.first - 1
            if saved >= excess and left.span != links:
                yield [left]
            for right in nodes[place + 1 :] if most > 1 else ():
                if (
                    right.first > left.last
                    and saved + right.last - right.first - 1 >= excess
                    and left.span | right.span != links
                ):
                    yield [left, right]

    def _boxes(self) -> Iterator[tuple[Box, bool]]:
        """Each box, and whether it is tight. A loose one has unaligned words at an edge."""
        targets: list[list[int]] = [[] for _ in self._source]
        size = len(self._target)
        lowest, highest = [len(targets)] * size, [-1] * size
        for i, j in self._graph.links:
            targets[i].append(j)
            lowest[j], highest[j] = min(lowest[j], i), i
        for first in range(len(targets)):
            start, stop = size, 0
            for last, linked in enumerate(targets[first : first + _WIDEST], first + 1):
                if linked:
                    start, stop = min(start, linked[0]), max(stop, linked[-1] + 1)
                if not stop:
                    continue
                if min(lowest[start:stop]) < first:
                    break
                if max(highest[start:stop]) < last and stop - start <= _WIDEST + 2:
                    yield (first, last, start, stop), bool(linked and targets[first])
                    if start and highest[start - 1] < 0:
                        yield (first, last, start - 1, stop), False
                    if stop < size and highest[stop] < 0:
                        yield (first, last, start, stop + 1), False

    def _rule(self, box: Box, root: Node | None, slots: Sequence[Node]) -> Row:
        """The paper's `convert_to_rule`. `slots` are in source order."""
        first, last, start, stop = box
        source, target = self._source[first:last], self._target[start:stop]
        forward = self._forward[stop] - self._forward[start]
        backward = self._backward[last] - self._backward[first]
        if slots:
            for slot in reversed(slots):
                source[slot.first - first : slot.last - first] = (SLOT,)
                forward -= self._forward[slot.stop] - self._forward[slot.start]
                backward -= self._backward[slot.last] - self._backward[slot.first]
            for slot in sorted(slots, key=_BY_TARGET, reverse=True) if len(slots) > 1 else slots:
                target[slot.start - start : slot.stop - start] = (_REFERENCES[slots.index(slot)],)
        labels = self._labeller.labels(root, slots, self._offers) if root or slots else ANY
        return " ".join(source), " ".join(target), labels, 1, forward, backward


def _width(node: Node) -> int:
    return node.stop - node.start

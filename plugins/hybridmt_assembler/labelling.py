"""The agreement constraints on a rule's root and slots, read off the tree."""

from collections.abc import Sequence
from functools import lru_cache, reduce

from hybridmt import Morphology, Words
from hybridmt_assembler.graph import Node
from hybridmt_assembler.rules import ANY, Features, Label, possible, unify


class Labeller:
    """A root offers what its words can be; a slot demands what its place in the tree did.

    The first of `agreement` is the feature that a head governs, such as case. A word without it
    agrees with nothing. A morphology gives a word all its readings; without one it has the tree's.
    """

    def __init__(self, agreement: tuple[str, ...], morphology: Morphology | None) -> None:
        self._names, self._morphology = agreement, morphology
        self._governed = agreement[0] if agreement else ""
        self._word_features = lru_cache(1 << 17)(self._analyse)
        self._root = lru_cache(1 << 17)(self._unified)
        self._demand = lru_cache(1 << 12)(self._demanded)

    def mark(self, nodes: Sequence[Node]) -> None:
        """Give the nodes that share their features one `concord` list, and each its `demand`."""
        if nodes[-1].demand:  # marked already, for another alignment
            return
        for node in reversed(nodes):
            if not node.concord and self._governed in node.features:
                node.concord = [node.head]
            if node.concord:
                self._share(node)
        for node in nodes:
            node.demand = node.category
            if node.concord:
                agrees = min(node.concord) < node.start or max(node.concord) >= node.stop
                names = self._names if agrees else self._names[:1]
                node.demand = self._demand(node.category, *map(node.features.get, names))

    def offers(self, nodes: Sequence[Node], target: Words) -> list[Features]:
        """What each target word can be."""
        if self._morphology:
            return list(map(self._word_features, target))
        found = {node.start: node.features for node in nodes if not node.children}
        return [possible([found[index]], self._names) for index in range(len(target))]

    def labels(self, root: Node | None, slots: Sequence[Node], offers: Sequence[Features]) -> str:
        """The labels of a rule. One without a `root` is a fragment of phrases."""
        if root is None or not root.concord:
            return " ".join([root.category if root else ANY, *[slot.demand for slot in slots]])
        own, labels = [word for word in root.concord if root.start <= word < root.stop], []
        for slot in slots:
            if slot.concord is root.concord:
                own = [word for word in own if not slot.start <= word < slot.stop]
            labels.append(f"{slot.category}*" if slot.concord is root.concord else slot.demand)
        return " ".join([self._root(root.category, *[offers[word] for word in own]), *labels])

    def _share(self, node: Node) -> None:
        head = next((child for child in node.children if child.head == node.head), None)
        for child in node.children:
            if child is head:
                child.concord = node.concord
            elif head and child.category != head.category and self._agrees(child, node):
                child.concord = node.concord
                node.concord.append(child.head)

    def _agrees(self, modifier: Node, phrase: Node) -> bool:
        return all(modifier.features.get(name) == phrase.features.get(name) for name in self._names)

    def _analyse(self, word: str) -> Features:
        readings = self._morphology.analyse([word])[0] if self._morphology else ()
        return possible([dict(r.features) for r in readings if r.pos != "ADP"], self._names)

    def _unified(self, category: str, *offers: Features) -> str:
        return str(Label(category, reduce(unify, offers, ())))

    def _demanded(self, category: str, *values: str | None) -> str:
        reading = {name: value for name, value in zip(self._names, values, strict=False) if value}
        return str(Label(category, possible([reading], self._names)))

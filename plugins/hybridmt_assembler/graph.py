"""Alignment graphs and their rule-inducing nodes (Jassem and Kowalski 2007, section 2).

One bottom-up pass, with a constant number of bit-vector operations for each node.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from hybridmt import Alignment, Tree
from hybridmt_assembler.rules import ANY, safe_name


@dataclass(eq=False, slots=True)
class Node:
    """A node of the parse tree over `target[start:stop]`.

    `AlignmentGraph` sets the rest: `span` has a bit for each link of its target words, and `mask`
    for each link of the source words that those reach. A rule-inducing node covers
    `source[first:last]`; `slots` are the nodes that stand for its children once they are reduced.
    """

    category: str
    start: int
    stop: int
    head: int
    features: Mapping[str, str]
    children: Sequence["Node"] = ()
    span: int = 0
    mask: int = 0
    first: int = 0
    last: int = 0
    slots: Sequence["Node"] = ()
    concord: list[int] = field(default_factory=list)
    """The words that agree with its head; one list for all the nodes that share their features."""
    demand: str = ""
    """Its label as a slot that does not share its features with the root."""

    @property
    def inducing(self) -> bool:
        """Lemma 2: `span` equals `mask`, and is one run of ones."""
        span = self.span
        return span != 0 and span == self.mask and not (span + (span & -span)) & span


def nodes_of(tree: Tree, final: int = -1) -> list[Node]:
    """A tree's nodes, children first, made binary from each head outward.

    A flat phrase would give one large rule that no other sentence fits. The word at `final`, the
    closing punctuation, joins its phrase last.
    """
    nodes: list[Node] = []
    _add(tree, final, nodes)
    return nodes


def _add(tree: Tree, final: int, nodes: list[Node]) -> Node:
    category = ANY if tree.label == "ROOT" else safe_name(tree.label)
    children = [_add(child, final, nodes) for child in tree.children]
    # A preposition sets its noun's case, so the phrase around them passes on no features.
    inner, features = ("NP", {}) if category == "PP" else (category, tree.features)
    while len(children) > 2:
        at = next((i for i, c in enumerate(children) if c.start <= tree.head < c.stop), 0)
        if at and (at + 1 == len(children) or children[at + 1].start == final):
            at -= 1
        left, right = pair = children[at : at + 2]
        nodes.append(Node(inner, left.start, right.stop, tree.head, tree.features, pair))
        children[at : at + 2] = nodes[-1:]
    nodes.append(Node(category, tree.start, tree.stop, tree.head, features, children))
    return nodes[-1]


class AlignmentGraph:
    """Links numbered from left to right (equation 1), and the vectors that they give `nodes`.

    An unaligned source word has no bit, so it breaks no run. An unaligned target word induces no
    rule, and stays in the rule of the nearest node above it that does.
    """

    def __init__(self, nodes: Sequence[Node], links: Iterable[tuple[int, int]]) -> None:
        self.nodes = nodes
        self.links: Alignment = tuple(sorted(set(links)))
        self.source_masks: dict[int, int] = {}
        for number, (source, _) in enumerate(self.links):
            self.source_masks[source] = self.source_masks.get(source, 0) | 1 << number
        spans, masks = [0] * nodes[-1].stop, [0] * nodes[-1].stop
        for number, (source, target) in enumerate(self.links):
            spans[target] |= 1 << number
            masks[target] |= self.source_masks[source]
        self.inducing: list[Node] = []
        """The rule-inducing nodes, children first."""
        for node in nodes:
            if node.children:
                self._gather(node)
            else:
                node.span, node.mask = spans[node.start], masks[node.start]
            if node.inducing:
                node.first, node.last = self.source_range(node.span)
                self.inducing.append(node)

    def source_range(self, vector: int) -> tuple[int, int]:
        """From the first source word of these links to just past the last."""
        lowest, highest = (vector & -vector).bit_length() - 1, vector.bit_length() - 1
        return self.links[lowest][0], self.links[highest][0] + 1

    @property
    def is_whole(self) -> bool:
        """Whether no rule-inducing node covers less of the source than the root does."""
        return all(node.span == self.nodes[-1].span for node in self.inducing)

    @staticmethod
    def _gather(node: Node) -> None:
        """Equations 6 and 7, and the reduction of each rule-inducing child to its root."""
        span = mask = 0
        slots: list[Node] = []
        for child in node.children:
            span |= child.span
            mask |= child.mask
            slots += [child] if child.inducing else child.slots
        node.span, node.mask, node.slots = span, mask, slots

"""Dependency trees as phrases: every word with dependents heads one phrase."""

from collections.abc import Sequence

from hybridmt.datatypes import Tree

_LABELS = {
    **dict.fromkeys(("NOUN", "PROPN", "PRON", "NUM", "DET"), "NP"),
    **dict.fromkeys(("VERB", "AUX"), "VP"),
    "ADJ": "AP",
    "ADV": "ADVP",
    "ADP": "PP",
}
_ROOT = -1


def phrase_tree(leaves: Sequence[Tree], heads: Sequence[int]) -> Tree:
    """The tree over leaves that are labelled with UD's parts of speech.

    `heads` has the index of each leaf's head, and -1 for a root. They may cross, but form no cycle.
    """
    heads = _projective(heads)
    below: list[list[Tree]] = [[] for _ in range(len(heads) + 1)]  # the last is the root's
    for word in sorted(range(len(heads)), key=lambda word: -len(_ancestors(heads, word))):
        below[heads[word]].append(_phrase(leaves[word], below[word]))
    tops = sorted(below[_ROOT], key=lambda tree: tree.start)
    main = max(tops, key=lambda tree: tree.stop - tree.start)
    if len(tops) == 1 and main.label != "VP":
        return main
    children = main.children if len(tops) == 1 else tuple(tops)
    return Tree("S", 0, len(leaves), main.head, children, main.features)


def _phrase(head: Tree, dependents: Sequence[Tree]) -> Tree:
    if not dependents:
        return head
    children = tuple(sorted([head, *dependents], key=lambda tree: tree.start))
    label = _LABELS.get(head.label, "XP")
    if label == "NP" and any(tree.label == "ADP" for tree in dependents):
        label = "PP"
    return Tree(label, children[0].start, children[-1].stop, head.head, children, head.features)


def _ancestors(heads: Sequence[int], word: int) -> set[int]:
    found = {word}
    while word != _ROOT:
        word = heads[word]
        found.add(word)
    return found


def _projective(heads: Sequence[int]) -> list[int]:
    """Lift the shortest arc over a word that its head does not dominate, until none is left."""
    heads = list(heads)
    while True:
        above = [_ancestors(heads, word) for word in range(len(heads))]
        crossing = [
            (abs(word - head), word)
            for word, head in enumerate(heads)
            if head != _ROOT
            and any(head not in above[i] for i in range(min(word, head) + 1, max(word, head)))
        ]
        if not crossing:
            return heads
        _, word = min(crossing)
        heads[word] = heads[heads[word]]

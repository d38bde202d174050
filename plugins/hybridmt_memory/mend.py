"""Repairs a fuzzy match: keeps the translation of what is the same, and retranslates the rest."""

from collections.abc import Iterator, Sequence
from math import log
from typing import NamedTuple

from rapidfuzz.distance import Indel

from hybridmt import Alignment, Sentence, Words
from hybridmt.corpus import NULL, Lexicon
from hybridmt.search import Edge

FEATURES = ("similarity", "kept", "forward", "backward", "hint", "copied", "dropped")
_TRANSLATIONS = 6


class Slot(NamedTuple):
    """One place in the repaired output: a `word` kept from the match, or a source token to fill."""

    word: str | None
    sources: tuple[int, ...]


def plan(query: Words, source: Words, target: Words, links: Alignment) -> list[Slot]:
    """The match's target, with each differing stretch's words swapped for the query's tokens."""
    same: dict[int, int] = {}
    for block in Indel.editops(source, query).as_matching_blocks():
        same |= {block.a + step: block.b + step for step in range(block.size)}
    sources_of: list[list[int]] = [[] for _ in target]
    for i, j in links:
        sources_of[j].append(i)
    kept = [all(i in same for i in sources) for sources in sources_of]
    # An unaligned word, such as a particle, goes with the word before or after it.
    kept = [
        keep and (bool(sources_of[j]) or all(kept[max(0, j - 1) : j + 2]))
        for j, keep in enumerate(kept)
    ]
    covered = {same[i] for j, sources in enumerate(sources_of) if kept[j] for i in sources}
    covered |= {same[i] for i in same.keys() - {i for i, _ in links}}

    before: dict[int, list[int]] = {}
    origin = {new: old for old, new in same.items()}
    old = -1
    for position in range(len(query)):
        old = origin.get(position, old if old + 1 in same else old + 1)
        if position not in covered:
            before.setdefault(_place(old, links, kept) if position else 0, []).append(position)
    slots = []
    for j in range(len(target) + 1):
        slots += [Slot(None, (position,)) for position in before.get(j, ())]
        if j < len(target) and kept[j]:
            slots.append(Slot(target[j], tuple(same[i] for i in sources_of[j])))
    return slots


def _place(old: int, links: Alignment, kept: Sequence[bool]) -> int:
    """Where the match's word `old` was translated if that is gone, else just after it."""
    if gone := [j for i, j in links if i == old and not kept[j]]:
        return gone[0]
    earlier = [link for link in links if link[0] <= old]
    return max(earlier)[1] + 1 if earlier else 0


def choices(
    sentence: Sentence, position: int, lexicon: Lexicon
) -> Iterator[tuple[Words, tuple[float, ...]]]:
    """The words that can fill one source token's slot, with their features."""
    token = sentence.tokens[position]
    known = [] if token.protected else lexicon.translations(token.form, _TRANSLATIONS)
    for word, forward, backward in known:
        if word == NULL:
            yield (), (0, 0, log(forward), 0, 0, 0, 1)
        else:
            yield (word,), (0, 0, log(forward), log(backward), 0, 0, 0)
    if all(word == NULL for word, _, _ in known):
        yield (token.form,), (0, 0, 0, 0, 0, not token.protected, 0)
        for hint in sentence.hints:
            if (hint.start, hint.stop) == (position, position + 1):
                yield hint.words, (0, 0, 0, 0, hint.score, 0, 0)


def edges(
    slots: Sequence[Slot], sentence: Sentence, lexicon: Lexicon, first_node: int
) -> Iterator[Edge]:
    """A chain of one step for each slot, noted with the source tokens that it translates."""
    for node, (word, sources) in enumerate(slots, first_node):
        if word is not None:
            yield Edge(node, node + 1, (word,), (0, 1, 0, 0, 0, 0, 0), sources)
            if not sources:
                yield Edge(node, node + 1, (), (0, 0, 0, 0, 0, 0, 1), sources)
        else:
            for words, values in choices(sentence, sources[0], lexicon):
                yield Edge(node, node + 1, words, values, sources)

"""How the nearest training pairs translated the same words (after Zhang et al. 2018)."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import exp

from hybridmt.corpus import NeighbourIndex
from hybridmt.datatypes import Words
from hybridmt.rank.judge import Lists, ngrams

_ORDERS = (1, 2, 3, 4)
_SHARPNESS = 8.0


class Precedent:
    """A piece is an n-gram of a neighbour's target whose source words the sentence has too.

    `piece.N` sums, over a candidate's n-grams, the closeness of the nearest pair with that piece.
    `choice` sums each word's share of the neighbours' votes on its source word.
    """

    weights: Mapping[str, float] = {f"piece.{order}": 0.2 for order in _ORDERS} | {"choice": 0.2}

    def __init__(self, index: NeighbourIndex) -> None:
        self._index = index

    def judge(self, source: Words, lists: Lists, candidates: Sequence[Words]) -> list[list[float]]:
        pieces, choices = self._evidence(source)
        return [
            [
                *(
                    sum([pieces.get(g, 0) for g in dict.fromkeys(ngrams(words, n))])
                    for n in _ORDERS
                ),
                sum([choices.get(word, 0) for word in dict.fromkeys(words)]),
            ]
            for words in candidates
        ]

    def _evidence(self, source: Words) -> tuple[dict[Words, float], dict[str, float]]:
        present = {word.lower() for word in source}
        pieces: dict[Words, float] = {}
        votes: dict[tuple[str, str], float] = defaultdict(float)
        voters: dict[str, float] = defaultdict(float)
        for (words, target, links), overlap, similarity in self._index.nearest(source):
            closeness = (overlap + similarity) / 2
            vote = exp(_SHARPNESS * closeness)
            lowered = [word.lower() for word in words]
            foreign = {j for i, j in links if lowered[i] not in present}
            for start in range(len(target)):
                for stop in range(start + 1, min(start + _ORDERS[-1], len(target)) + 1):
                    if stop - 1 in foreign:
                        break
                    if pieces.get(target[start:stop], 0) < closeness**2:
                        pieces[target[start:stop]] = closeness**2
            for word in lowered:
                voters[word] += vote
            for i, j in links:
                if lowered[i] in present:
                    votes[lowered[i], target[j]] += vote
        choices: dict[str, float] = {}
        for (word, translation), vote in votes.items():
            share = vote / (voters[word] + exp(_SHARPNESS * 0.3))
            choices[translation] = max(share, choices.get(translation, 0))
        return pieces, choices

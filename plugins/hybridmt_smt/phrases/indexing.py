"""Builds the image of a phrase index: see native/phrases/corpus.hpp. Time is O(n log n)."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hybridmt import Alignment, is_protected
from hybridmt_smt.native import _phrases
from hybridmt_smt.phrases.views import keys, prefix

Integers = NDArray[np.int64]
Reals = NDArray[np.float64]

_MAGIC = b"hybridmt phrase-index 1"
_NONE = 2**32 - 1
_COPIED, _REPUNCTUATED, _STRAY = 1, 2, 3
_ENDINGS, _INSERTIONS = 100, 18
_OTHER_MARK = str.maketrans(".,", ",.")
_TOKEN = np.dtype(
    [
        *((name, "u4") for name in ("first", "last", "stem")),
        *(("kind", "u2"), ("ending", "u1"), ("insertion", "u1"), ("scores", "f4", 4)),
    ]
)


class Text(NamedTuple):
    """Sentences as one row of word numbers, with a 0 before and after each."""

    vocabulary: list[str]
    ids: Integers

    @classmethod
    def of(cls, sentences: Iterable[Sequence[str]]) -> "Text":
        """Number the words in the order in which they first occur."""
        words = ["", *chain.from_iterable((*sentence, "") for sentence in sentences)]
        numbers = {word: number for number, word in enumerate(dict.fromkeys(words))}
        return cls(list(numbers), np.fromiter(map(numbers.__getitem__, words), np.int64))

    def renamed(self, names: Iterable[str]) -> "Text":
        """The text with a new name, which several may share, for each word after number 0."""
        renaming = Text.of([list(names)])
        return Text(renaming.vocabulary, renaming.ids[self.ids])


def sections(
    source: Text, target: Text, alignments: Sequence[Alignment], views: Sequence[Text]
) -> Iterator[bytes]:
    """The image of a corpus, given its source in each view."""
    starts = [np.flatnonzero(side.ids == 0) for side in (source, target)]
    flat = np.fromiter(chain.from_iterable(chain.from_iterable(alignments)), np.int64)
    sentence = np.repeat(np.arange(len(alignments)), list(map(len, alignments)))
    ends = [flat[side::2] + starts[side][sentence] + 1 for side in (0, 1)]
    lower = [
        side.renamed(keys("lower", tuple(side.vocabulary[1:]))).ids for side in (source, target)
    ]
    stems = [views[-1].ids, target.renamed(map(prefix, target.vocabulary[1:])).ids]
    tokens = []
    for own, other in ((0, 1), (1, 0)):
        side = np.zeros(len(lower[own]), _TOKEN)
        side["first"], side["stem"] = _NONE, stems[own]
        np.minimum.at(side["first"], ends[own], ends[other].astype(np.uint32))
        np.maximum.at(side["last"], ends[own], ends[other].astype(np.uint32))
        side["first"][starts[own]] = side["last"][starts[own]] = starts[other]
        unlinked = side["first"] == _NONE
        lexical = [
            _lexical_weights(ids[own], ids[other], ends[own], ends[other], unlinked)
            for ids in (lower, stems)
        ]
        share = np.bincount(lower[own], unlinked) / (np.bincount(lower[own]) + 2)
        cost = np.log(share[lower[own]], where=unlinked, out=np.zeros(len(side)))
        side["scores"] = np.column_stack([*lexical, unlinked, cost])
        tokens.append(side)
    _mark_protected(source, target, *tokens)
    endings = target.renamed(word[-2:].lower() for word in target.vocabulary[1:]).ids
    tokens[1]["ending"] = _labels(endings, endings > 0, _ENDINGS)
    tokens[1]["insertion"] = _labels(lower[1], tokens[1]["first"] == _NONE, _INSERTIONS)

    yield from (_MAGIC, tokens[0].tobytes(), tokens[1].tobytes())
    yield from _view(target)
    packed = [_view(view) for view in views]
    coarsest = views[-1].ids
    sentence_of = np.cumsum(coarsest == 0) - 1
    rarity = np.log1p(len(alignments) / np.bincount(coarsest))
    rarity[0] = np.log1p(len(alignments))  # stands for an unknown word
    yield _integers(sentence_of[np.frombuffer(packed[-1][-2], np.uint32)])
    yield _integers(starts[1])
    yield rarity.astype(np.float32).tobytes()
    weights = np.bincount(sentence_of, rarity[coarsest] * (coarsest > 0))[:-1]
    yield weights.astype(np.float32).tobytes()
    yield from chain.from_iterable(packed)


def _lexical_weights(
    words: Integers, given: Integers, own: Integers, other: Integers, unlinked: NDArray[np.bool_]
) -> Reals:
    """Koehn et al. (2003): each word's log mean probability given the words that it links to.

    A discount keeps the pairs of a rare word from looking certain.
    """
    predicted = np.concatenate([own, np.flatnonzero(unlinked)])
    conditions = np.concatenate([given[other], np.zeros(unlinked.sum(), np.int64)])
    _, pair, counts = np.unique(
        conditions << 32 | words[predicted], return_inverse=True, return_counts=True
    )
    probabilities = (counts[pair] - 0.5) / (np.bincount(given)[conditions] + 0.5)
    if unlinked.any():
        probabilities[len(own) :] = (counts[pair[len(own) :]] - 0.5) / unlinked.sum()
    sums = np.bincount(predicted, np.minimum(probabilities, 1), len(words))
    links = np.bincount(predicted, minlength=len(words))
    return np.log(sums / np.maximum(links, 1), where=links > 0, out=np.zeros(len(words)))


def _labels(ids: Integers, chosen: NDArray[np.bool_], count: int) -> Integers:
    """For the chosen words a rank by frequency from 1, which the rare ones share; else 0."""
    counts = np.bincount(ids, chosen)
    ranks = np.argsort(np.argsort(-counts, kind="stable"))
    return np.where(chosen, np.minimum(ranks[ids] + 1, count - 1), 0)


def _mark_protected(
    source: Text, target: Text, sources: NDArray[np.void], targets: NDArray[np.void]
) -> None:
    """A mask or number is a slot for the input's own if it is linked to its twin alone."""
    for text, tokens in ((source, sources), (target, targets)):
        protected = np.array([False, *map(is_protected, text.vocabulary[1:])])
        tokens["kind"][protected[text.ids]] = _STRAY
    single = (targets["kind"] == _STRAY) & (targets["first"] == targets["last"])
    for j in np.flatnonzero(single).tolist():
        i = int(targets["first"][j])
        word, twin = source.vocabulary[source.ids[i]], target.vocabulary[target.ids[j]]
        if sources["kind"][i] == _STRAY and twin in (word, word.translate(_OTHER_MARK)):
            sources["kind"][i] = targets["kind"][j] = _COPIED if twin == word else _REPUNCTUATED


def _view(text: Text) -> list[bytes]:
    ids = _integers(text.ids)
    counts = np.bincount(text.ids[:-1], minlength=len(text.vocabulary))
    first_suffixes = _integers(np.concatenate([[0], np.cumsum(counts)]))
    suffixes = _phrases.sort_suffixes(memoryview(ids))
    return [*_phrases.pack_strings(text.vocabulary), ids, suffixes, first_suffixes]


def _integers(values: Integers) -> bytes:
    return values.astype(np.uint32).tobytes()

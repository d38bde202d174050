"""Interpolated modified Kneser-Ney estimation (Chen and Goodman 1998), for any order.

Counts and discounts follow Heafield et al. (2013), so the result matches lmplz. Time is
O(order * tokens * log tokens), and the corpus is held in memory as integers.
"""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hybridmt.errors import InputError

Integers = NDArray[np.int64]
Reals = NDArray[np.float64]

_MARKERS = ("<unk>", "<s>", "</s>")
_BEGIN, _END = 1, 2
_FALLBACK_DISCOUNTS = (0.0, 0.5, 1.0, 1.5)


@dataclass
class _Ngrams:
    """The distinct n-grams of one order; `prefix` and `suffix` index the order below."""

    prefix: Integers
    word: Integers
    suffix: Integers
    count: Integers
    at_start: NDArray[np.bool_]


def write_arpa(sentences: Iterable[Sequence[str]], order: int, path: Path) -> None:
    """Estimate a model from tokenised sentences and write it as ARPA text."""
    vocabulary, text = _encode(sentences)
    if not len(text):
        raise InputError("a language model needs at least one sentence. Give it some text.")
    levels = _count(text, len(vocabulary), order)
    probabilities, backoffs = _interpolate(levels)
    with path.open("w", encoding="utf-8", newline="\n") as file:
        # KenLM loads a unigram model only when it has an empty bigram section.
        sizes = [len(level.word) for level in levels] + [0] * (order == 1)
        file.write("\\data\\\n")
        file.writelines(f"ngram {n}={size}\n" for n, size in enumerate(sizes, 1))
        names = vocabulary
        for n, level in enumerate(levels):
            if n:
                pairs = zip(level.prefix.tolist(), level.word.tolist(), strict=True)
                names = [f"{names[prefix]} {vocabulary[word]}" for prefix, word in pairs]
            file.write(f"\n\\{n + 1}-grams:\n")
            rows = zip(probabilities[n].tolist(), names, backoffs[n].tolist(), strict=True)
            file.writelines(
                f"{p:.6g}\t{name}\t{b:.6g}\n" if b else f"{p:.6g}\t{name}\n" for p, name, b in rows
            )
        file.write("\n\\2-grams:\n" * (order == 1) + "\n\\end\\\n")


def _encode(sentences: Iterable[Sequence[str]]) -> tuple[list[str], Integers]:
    ids = {marker: number for number, marker in enumerate(_MARKERS)}
    text = array("q")
    for words in sentences:
        text.append(_BEGIN)
        text.extend([ids.setdefault(word, len(ids)) for word in words if word not in _MARKERS])
        text.append(_END)
    return list(ids), np.array(text, dtype=np.int64)


def _count(text: Integers, size: int, order: int) -> list[_Ngrams]:
    words = np.arange(size)
    root = np.zeros(size, dtype=np.int64)
    levels = [_Ngrams(root, words, root, np.bincount(text, minlength=size), words == _BEGIN)]
    ending = text  # the n-gram that ends at each position, or -1 if it would cross a sentence
    for _ in range(1, order):
        positions = np.flatnonzero((ending[:-1] >= 0) & (text[1:] != _BEGIN)) + 1
        keys, inverse, counts = np.unique(
            ending[positions - 1] * size + text[positions], return_inverse=True, return_counts=True
        )
        suffix = np.empty(len(keys), dtype=np.int64)
        suffix[inverse] = ending[positions]
        prefix = keys // size
        lower = levels[-1]
        levels.append(_Ngrams(prefix, keys % size, suffix, counts, lower.at_start[prefix]))
        # Below the top order an n-gram counts the words before it, unless none can be.
        continuations = np.bincount(suffix, minlength=len(lower.word))
        lower.count = np.where(lower.at_start, lower.count, continuations)
        ending = np.full(len(text), -1)
        ending[positions] = inverse
    levels[0].count[_BEGIN] = 0
    return levels


def _discounts(counts: Integers) -> Reals:
    """For counts 0, 1, 2 and 3 or more. Tiny and tag corpora break the formula, and fall back."""
    seen = np.bincount(np.minimum(counts, 5), minlength=6)
    if seen[1:5].all():
        y = seen[1] / (seen[1] + 2 * seen[2])
        discounts = [k - (k + 1) * y * seen[k + 1] / seen[k] for k in (1, 2, 3)]
        if min(discounts) > 0:
            return np.array([0.0, *discounts])
    return np.array(_FALLBACK_DISCOUNTS)


def _interpolate(levels: list[_Ngrams]) -> tuple[list[Reals], list[Reals]]:
    """The log10 probabilities and back-off weights of every order."""
    probabilities: list[Reals] = []
    backoffs: list[Reals] = []
    lower = np.array([1 / (len(levels[0].word) - 1)])
    for level in levels:
        discount = _discounts(level.count)[np.minimum(level.count, 3)]
        total = np.bincount(level.prefix, level.count, len(lower))
        freed = np.bincount(level.prefix, discount, len(lower))
        backoff = np.where(total > 0, freed / np.maximum(total, 1), 1.0)
        lower = (level.count - discount) / total[level.prefix] + (
            backoff[level.prefix] * lower[level.suffix]
        )
        probabilities.append(np.log10(lower))
        backoffs.append(np.log10(backoff))
    probabilities[0][_BEGIN] = -99
    return probabilities, [*backoffs[1:], np.zeros(len(lower))]

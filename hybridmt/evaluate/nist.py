"""The NIST score (Doddington 2002): n-gram matches weighted by their information."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import reduce
from math import exp, log, log2
from operator import or_

from hybridmt.datatypes import Words

_BETA = log(0.5) / log(1.5) ** 2  # Two thirds of the references' length halve the score.


class Nist:
    """Information comes from the counts in all the references."""

    ORDERS = 5

    def __init__(self, references: Sequence[Sequence[str]], tokenise: Callable[[str], str]) -> None:
        self._tokenise = tokenise
        self._allowed: list[Counter[Words]] = []
        self._lengths: list[float] = []
        totals: Counter[Words] = Counter()
        for texts in zip(*references, strict=True):
            sentences = [tuple(tokenise(text).split()) for text in texts]
            counts = list(map(self._ngrams, sentences))
            for found in counts:
                totals.update(found)
            words = sum(map(len, sentences))
            totals[()] += words
            self._allowed.append(reduce(or_, counts))
            self._lengths.append(words / max(1, sum(map(bool, sentences))))
        self._information = {g: log2(totals[g[:-1]] / count) for g, count in totals.items() if g}

    def statistics(self, output: Sequence[str]) -> list[list[float]]:
        """For each segment: matched information by order, n-grams by order, reference length."""
        rows = []
        for text, allowed, length in zip(output, self._allowed, self._lengths, strict=True):
            words = tuple(self._tokenise(text).split())
            matched = [0.0] * self.ORDERS
            for ngram, count in (self._ngrams(words) & allowed).items():
                matched[len(ngram) - 1] += count * self._information[ngram]
            rows.append([*matched, *(max(0, len(words) - n) for n in range(self.ORDERS)), length])
        return rows

    def score(self, totals: Sequence[float]) -> float:
        """The score of summed statistics."""
        matched, counts, length = totals[: self.ORDERS], totals[self.ORDERS : -1], totals[-1]
        if not counts[0] or not length:
            return 0.0
        brevity = exp(_BETA * log(min(counts[0] / length, 1)) ** 2)
        return brevity * sum(bits / max(n, 1) for bits, n in zip(matched, counts, strict=True))

    def _ngrams(self, words: Words) -> Counter[Words]:
        orders = range(1, self.ORDERS + 1)
        return Counter(words[i : i + n] for n in orders for i in range(len(words) - n + 1))

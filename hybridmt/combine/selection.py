"""Combiners that pick one whole hypothesis: by minimum Bayes risk, or by fluency alone."""

from collections.abc import Mapping, Sequence
from math import log

from hybridmt.combine.confusion import Fluency, Path
from hybridmt.combine.segment import Offer
from hybridmt.datatypes import Words

_ORDER = 3


def by_risk(offers: Sequence[Offer], texts: Sequence[str], trust: Sequence[float]) -> list[Path]:
    """Ranked by expected chrF against all the offers (Kumar and Byrne 2004), in O(H² * n)."""
    from fastchrf import pairwise_chrf

    distinct = {text: index for index, text in enumerate(dict.fromkeys(texts))}
    [table] = pairwise_chrf([list(distinct)], [list(distinct)])
    votes = [(distinct[t], trust[o.system] * o.share) for t, o in zip(texts, offers, strict=True)]
    total = 100 * sum(weight for _, weight in votes)
    gains = [sum(row[other] * weight for other, weight in votes) / total for row in table]
    return _ranked(offers, [{"expected_chrf": gains[distinct[text]]} for text in texts])


def by_fluency(offers: Sequence[Offer], models: Mapping[str, Fluency]) -> list[Path]:
    """Ranked by log probability a word: under `models`, or else under the other hypotheses."""
    if not models:
        return _ranked(offers, [{"hypothesis_lm": score} for score in _left_out_scores(offers)])
    features = [{name: model.per_word(o.words) for name, model in models.items()} for o in offers]
    return _ranked(offers, features)


def _left_out_scores(offers: Sequence[Offer]) -> list[float]:
    """Each offer under an interpolated model of the others. Its own loops earn it nothing."""
    ngrams = [_ngrams(offer.words) for offer in offers]
    holders: dict[Words, set[int]] = {}
    for offer, positions in zip(offers, ngrams, strict=True):
        for ngram in (ngram for ending in positions for ngram in ending):
            holders.setdefault(ngram, set()).add(offer.system)
    systems = len({offer.system for offer in offers})
    scores = []
    for positions in ngrams:
        total, seen = 0.0, set[Words]()
        for ending in positions:
            probability = 1e-3
            for ngram in ending if ending[-1] not in seen else ():
                others = len(holders.get(ngram[:-1], range(systems))) - 1
                probability = (probability + (len(holders[ngram]) - 1) / max(others, 1)) / 2
            total += log(probability)
            seen.add(ending[-1])
        scores.append(total / len(positions))
    return scores


def _ngrams(words: Words) -> list[list[Words]]:
    """For each word and the sentence's end, the n-grams that end there, shortest first."""
    padded = (" ", *words, "")
    return [
        [padded[stop - n : stop] for n in range(1, min(_ORDER, stop) + 1)]
        for stop in range(2, len(padded) + 1)
    ]


def _ranked(offers: Sequence[Offer], features: Sequence[dict[str, float]]) -> list[Path]:
    paths = [
        Path(offer.words, values, sum(values.values()), index)
        for index, (offer, values) in enumerate(zip(offers, features, strict=True))
    ]
    distinct: dict[Words, Path] = {}
    for path in sorted(paths, key=lambda path: -path.score):
        distinct.setdefault(path.words, path)
    return list(distinct.values())

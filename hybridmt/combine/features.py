"""The features of a path, and the weights that serve until they are tuned."""

from collections.abc import Mapping, Sequence

import numpy as np

from hybridmt.combine.anchors import Kind
from hybridmt.combine.segment import ORDERS, Floats, Segment

# Sums over the path's items, in the order of `item_features`.
_ITEM_FEATURES = {
    "consensus1": 0.8,
    "consensus2": 1.0,
    "consensus3": 1.0,
    "consensus4": 1.0,
    "consensus_letters": 0.2,
    "letters": 0.25,
    "par": -0.35,
    "lm_par": 0.05,
    "punctuation": -0.3,
    "copied": 0.0,
    "preferred": 2.0,
}
# What the search counts itself, in the kernel's order.
_PATH_FEATURES = {
    "length": 0.0,
    "empty_arcs": 0.0,
    "confidence": 20.0,  # for one system; see `default_weights`
    "edits": -0.05,
    "joins": -1.0,
    "repeats": -20.0,
    "hypothesis_lm": 0.02,
    "length_gap": -0.05,
    "seams": -1.0,
    "clashes": -3.0,
}
FIXED = frozenset(["repeats", "flaws"])
"""Guards of clean text, which no metric should trade away."""

_FEW = 5.5  # systems
_LETTERS = 5  # in a typical word
_LEVELS = np.arange(1, ORDERS + 1)[:, None]


def feature_names(systems: Sequence[str], models: Sequence[str]) -> list[str]:
    """The features that the kernel sums, in its order."""
    votes = [f"{kind}:{system}" for kind in ("vote", "ngrams") for system in systems]
    return [*_ITEM_FEATURES, *votes, *_PATH_FEATURES, *models]


def default_weights(systems: Sequence[str], models: Sequence[str]) -> dict[str, float]:
    """A weight for every feature.

    The fewer the systems, the more of their n-grams have one author alone, so the more a slot's own
    vote counts. Two of three systems must outvote the third even where that joins new neighbours.
    """
    weights = _ITEM_FEATURES | _PATH_FEATURES | {"flaws": -100.0}
    weights["confidence"] *= max(1, _FEW / len(systems)) / len(systems)
    weights |= dict.fromkeys(models, weights["lm_par"])
    kinds = ("vote", "ngrams", "primary")
    return weights | {f"{kind}:{system}": 0.0 for kind in kinds for system in systems}


def item_features(segment: Segment, preferences: Mapping[str, float], lm_cost: float) -> Floats:
    """A row for each item. `lm_cost` is what the outside models charge for a word of a backbone.

    The sums of consensus by order are the expected n-gram matches of linear BLEU (Tromble et al.
    2008). `par` is what an average word of these hypotheses earns. Charging that for each word,
    and refunding `lm_par`, keeps a hard segment from coming out short.
    """
    words, consensus = segment.is_word, segment.consensus
    spelt = np.array([list(map(len, segment.vocabulary)), segment.kinds], dtype=np.float32)
    letters, kinds = spelt.take(segment.word, axis=1) * words
    letters /= _LETTERS
    par = (consensus @ consensus) / (segment.weights @ segment.lengths + 2)
    preferred = np.zeros_like(consensus)
    if preferences:
        items, phrases = segment.phrases()
        preferred[items] = [preferences.get(phrase, 0.0) for phrase in phrases]
    rows = [
        (segment.order == _LEVELS) * consensus,
        [
            letters * consensus,
            letters,
            words * par,
            words * lm_cost,
            kinds == Kind.PUNCTUATION.value,
            segment.copied,
            preferred,
        ],
        segment.support * words,
        segment.support * ((segment.order > 1) / np.float32(ORDERS - 1)),
    ]
    return np.ascontiguousarray(np.concatenate(rows, dtype=np.float32).T)

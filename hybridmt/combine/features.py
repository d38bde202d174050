"""The features of a path, and the weights that serve until they are tuned."""

from collections.abc import Sequence

import numpy as np

from hybridmt.combine.anchors import Kind
from hybridmt.combine.segment import ORDERS, Floats, Segment

# Sums over the path's items, in the order of `item_features`.
ITEM_FEATURES = {
    "consensus1": 1.0,
    "consensus2": 1.0,
    "consensus3": 1.0,
    "consensus4": 1.0,
    "consensus_letters": 0.0,
    "letters": 0.0,
    "par": -0.8,
    "punctuation": 0.0,
    "copied": 0.0,
}
# What the search counts itself, in the kernel's order.
PATH_FEATURES = {
    "length": 0.0,
    "empty_arcs": 0.0,
    "confidence": 0.0,
    "edits": -0.05,
    "joins": -1.0,
    "repeats": -10.0,
    "hypothesis_lm": 0.0,
    "length_gap": -0.1,
}
FIXED = frozenset(["repeats", "flaws"])
"""Guards of clean text, which no metric should trade away."""

_LETTERS = 5  # in a typical word
_LEVELS = np.arange(1, ORDERS + 1)[:, None]


def feature_names(systems: Sequence[str], models: Sequence[str]) -> list[str]:
    """The features that the kernel sums, in its order."""
    votes = [f"{kind}:{system}" for kind in ("vote", "ngrams") for system in systems]
    return [*ITEM_FEATURES, *votes, *PATH_FEATURES, *models]


def default_weights(systems: Sequence[str], models: Sequence[str]) -> dict[str, float]:
    """A weight for every feature."""
    weights = dict.fromkeys(feature_names(systems, models), 0.0) | ITEM_FEATURES | PATH_FEATURES
    weights |= {f"primary:{system}": 0.0 for system in systems}
    return weights | dict.fromkeys(models, 0.1) | {"flaws": -100.0}


def item_features(segment: Segment, posteriors: Floats) -> Floats:
    """A row for each item. `posteriors` are the items' chances of being in a good translation.

    Their sums by order are the expected n-gram matches of linear BLEU (Tromble et al. 2008). `par`
    charges each word what an average word of these hypotheses earns, so that a segment on which
    the systems disagree does not come out short.
    """
    by_order = segment.order == _LEVELS
    words = by_order[0] & (segment.word > 1)
    letters = words * np.array(list(map(len, segment.vocabulary)))[segment.word] / _LETTERS
    par = (segment.consensus @ posteriors) / (segment.weights @ segment.lengths + 2)
    rows = [
        by_order * posteriors,
        [
            letters * posteriors,
            letters,
            words * par,
            words & (np.array(segment.kinds)[segment.word] == Kind.PUNCTUATION),
            words * segment.copied,
        ],
        segment.support * words,
        segment.support * (~by_order[0] / np.float32(ORDERS - 1)),
    ]
    return np.ascontiguousarray(np.concatenate(rows, dtype=np.float32).T)

"""What a tune set says directly, without search: trust in systems, wording and typography.

Every n-gram is an example here, so a few hundred segments settle far more than they could by way
of BLEU. Each estimate is shrunk toward the untuned value.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hybridmt.combine.segment import ORDERS, Floats, Segment
from hybridmt.combine.surface import VARIANTS

_RIDGE = 0.02
_PRIOR_ITEMS = 100  # as many items as this must speak before the votes leave equality
_LEAST_TRUST = 0.02
_SWEEPS = 200
_PRIOR_SIGHTINGS = 5
_LEAST_PREFERENCE = 0.05
_MOST_PREFERENCES = 3000


class Example(NamedTuple):
    """A segment with equal votes, and 1 for each of its items that the reference has."""

    segment: Segment
    labels: Floats


def estimate_trust(examples: Sequence[Example]) -> list[float]:
    """Each system's weight in the vote, 1 on average, by non-negative least squares.

    A system that merely echoes another adds nothing to the fit, so the two share one weight.
    """
    systems = len(examples[0].segment.support)
    gram, moment = np.zeros((systems + ORDERS,) * 2), np.zeros(systems + ORDERS)
    for segment, labels in examples:
        inputs = np.vstack([segment.support, segment.order == np.arange(1, ORDERS + 1)[:, None]])
        gram += inputs @ inputs.T
        moment += inputs @ labels
    ridge = _RIDGE * gram.diagonal()[:systems].mean() + _PRIOR_ITEMS
    gram += np.diag([ridge] * systems + [1.0] * ORDERS)
    moment[:systems] += _PRIOR_ITEMS * 0.6 / systems
    solution = np.zeros(len(moment))
    for index in list(range(len(moment))) * _SWEEPS:
        value = solution[index] + (moment[index] - gram[index] @ solution) / gram[index, index]
        solution[index] = max(value, 0) if index < systems else value
    trust = solution[:systems] / (solution[:systems].mean() + 1e-9) + _LEAST_TRUST
    return [round(value, 4) for value in (trust / trust.mean()).tolist()]


def estimate_preferences(examples: Sequence[Example]) -> dict[str, float]:
    """How much more often the reference has a word or a pair than its votes predict."""
    seen: dict[bool, list[tuple[str, float, float]]] = {False: [], True: []}
    for segment, labels in examples:
        items, phrases = segment.phrases()
        for row in zip(
            phrases, segment.consensus[items].tolist(), labels[items].tolist(), strict=True
        ):
            seen[" " in row[0]].append(row)
    surprises: defaultdict[str, list[float]] = defaultdict(list)
    for rows in filter(None, seen.values()):
        phrases, votes, found = map(list, zip(*rows, strict=True))
        inputs = np.array([votes, np.ones(len(votes))]).T
        errors = found - inputs @ np.linalg.lstsq(inputs, np.array(found), rcond=None)[0]
        for phrase, error in zip(phrases, errors.tolist(), strict=True):
            surprises[phrase].append(error)
    means = {p: sum(e) / (len(e) + _PRIOR_SIGHTINGS) for p, e in surprises.items() if len(e) > 1}
    strongest = sorted(means, key=lambda phrase: -abs(means[phrase]))[:_MOST_PREFERENCES]
    kept = [phrase for phrase in strongest if abs(means[phrase]) >= _LEAST_PREFERENCE]
    return {phrase: round(means[phrase], 3) for phrase in sorted(kept, key=lambda p: -means[p])}


def estimate_marks(references: Sequence[str], outputs: Sequence[Sequence[str]]) -> dict[str, float]:
    """For each quotation mark, dash and ellipsis: the reference's count over the systems' mean."""
    wanted = Counter("".join(references))
    written = Counter("".join(text for texts in outputs for text in texts))
    marks = sorted({*map(chr, VARIANTS), "-", "…"})
    ratios = {mark: (wanted[mark] + 1) / (written[mark] / len(outputs) + 1) for mark in marks}
    return {mark: round(ratios[mark], 4) for mark in marks if written[mark]}

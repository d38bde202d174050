"""Whether a candidate says all of the source and nothing else, by the word lexicon."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from hybridmt.corpus import NULL, Lexicon
from hybridmt.datatypes import Words
from hybridmt.rank.judge import Origins

_FLOOR = 1e-3
_BACKED = 0.02
_MARKS = frozenset([*".:;?!()[]/=…", "..."])  # Commas and quotes differ between languages.


class Adequacy:
    """Each word's best translation probability from any word of the other side, as in IBM Model 1.

    A copied word is its own translation. `marks` counts the punctuation that is added or lost.
    """

    weights: Mapping[str, float] = {"added": 0.05, "covered": 0.15, "lost": -0.1, "marks": -2.0}

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon

    def judge(
        self, source: Words, lists: Origins, candidates: Sequence[Words]
    ) -> list[list[float]]:
        columns = {NULL: 0}
        indices = [[columns.setdefault(w, len(columns)) for w in words] for words in candidates]
        lexicon, rows = self._lexicon, (NULL, *source)
        counts = np.array(
            [
                [links.get(other, 0) or word == other != NULL for other in columns]
                for word, links in ((word, lexicon.links.get(word, {})) for word in rows)
            ],
            dtype=float,
        )
        forward = counts / [[lexicon.source_totals.get(word, 0) + 1] for word in rows]
        backward = counts[1:] / [lexicon.target_totals.get(word, 0) + 1 for word in columns]
        longest = max(map(len, indices))
        table = np.array([found + [0] * (longest + 1 - len(found)) for found in indices])
        explained = np.log(forward.max(axis=0) + _FLOOR)
        explained[0] = 0
        covered = backward[:, table].max(axis=2)
        features = [
            explained[table].sum(axis=1),
            np.log(covered + _FLOOR).sum(axis=0),
            (covered < _BACKED).sum(axis=0),
            np.array(_changed_marks(source, candidates)),
        ]
        result: list[list[float]] = np.stack(features, axis=1).tolist()
        return result


def _changed_marks(source: Words, candidates: Sequence[Words]) -> list[int]:
    given = Counter(filter(_MARKS.__contains__, source))
    marks = [tuple(filter(_MARKS.__contains__, words)) for words in candidates]
    counts = {found: Counter(found) for found in set(marks)}
    changes = {found: ((own - given) + (given - own)).total() for found, own in counts.items()}
    return [changes[found] for found in marks]

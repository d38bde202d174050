"""Tells from word frequencies whether two columns stand the wrong way round."""

import math
import re
from collections.abc import Iterable, Sequence

from hybridmt.languages import base_language

_MIN_VOTES = 3
_MAJORITY = 5
_UNSEEN = 1e-7
_MARGIN = 2.0  # in natural logs; a row that is about as likely both ways does not vote


def look_swapped(rows: Iterable[Sequence[str]], languages: tuple[str, str]) -> bool:
    """Whether nearly all rows that tell have the second language first; no for a rare one."""
    import wordfreq

    bases = [base_language(language) for language in languages]
    if not set(bases) <= wordfreq.available_languages("small").keys():
        return False
    first, second = (wordfreq.get_frequency_dict(base, "small") for base in bases)

    def leaning(text: str) -> float:
        words = re.findall(r"[^\W\d_]+", text.casefold())
        return sum(math.log(first.get(w, _UNSEEN) / second.get(w, _UNSEEN)) for w in words)

    votes = [leaning(row[0]) - leaning(row[1]) for row in rows if len(row) > 1]
    right, wrong = sum(v > _MARGIN for v in votes), sum(v < -_MARGIN for v in votes)
    return wrong >= max(_MIN_VOTES, _MAJORITY * right)

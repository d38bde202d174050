"""Decides the space between output words from how the source and the engines wrote them."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import regex

from hybridmt.datatypes import HYPHEN, Sentence, is_mask
from hybridmt.languages import UNSPACED

_QUOTES = {
    '"': '"',
    "'": "'",
    "„": '“”"',
    "“": "”",
    "”": "”",
    "‚": "‘’",
    "‘": "’",
    "«": "»",
    "»": "«»",
}
_QUOTE_MARKS = frozenset([*_QUOTES, "’"])
_CLINGS_LEFT = regex.compile(r"[.,:;!?)\]}…%/\\°™®]+|['’]\p{L}+").fullmatch
_CLINGS_RIGHT = regex.compile(r"[(\[{¿¡/\\$£#]|\p{L}+['’]").fullmatch
_UNSPACED = regex.compile(rf"[{UNSPACED}\u3000-\u303f\uff00-\uffef]").fullmatch

Clings = tuple[bool | None, bool | None]
"""Whether a token touches its left and its right neighbour; None where nothing tells."""


def gaps(words: Sequence[str], witnesses: Sequence[Sentence]) -> list[str]:
    """The text before each word. Earlier witnesses count for more than later ones.

    Two tokens that stood side by side in a witness get the gap they had there. Otherwise each
    symbol clings to its neighbours as it did there, or as that symbol usually does.
    """
    seen: dict[tuple[str, str], list[str]] = {}
    habits: dict[str, list[Clings]] = {}
    for witness in reversed(witnesses):
        seen |= _pairs(witness)
        habits |= _habits(witness)
    clings = _clings(words, habits)
    result = [""] * len(words)
    uses: Counter[tuple[str, str]] = Counter()
    for index, pair in enumerate(pairwise(words), 1):
        if pair in seen and not _QUOTE_MARKS.intersection(pair):
            result[index] = seen[pair][min(uses[pair], len(seen[pair]) - 1)]
            uses[pair] += 1
        elif not (clings[index - 1][1] or clings[index][0]):
            result[index] = next(filter(None, seen.get(pair, ())), " ")
    return result


def _is_word(form: str) -> bool:
    return form[0].isalnum() or form[-1].isalnum()


def _pairs(sentence: Sentence) -> dict[tuple[str, str], list[str]]:
    found: dict[tuple[str, str], list[str]] = {}
    for left, right in pairwise(sentence.tokens):
        found.setdefault((left.form, right.form), []).append(sentence.text[left.end : right.start])
    return found


def _habits(sentence: Sentence) -> dict[str, list[Clings]]:
    """How each occurrence of a symbol or mask sat beside words."""
    found: dict[str, list[Clings]] = {}
    tokens = sentence.tokens
    for index, token in enumerate(tokens):
        if _is_word(token.form):
            continue
        sides: list[bool | None] = []
        for other in (index - 1, index + 1):
            if not 0 <= other < len(tokens):
                sides.append(None)
                continue
            neighbour = tokens[other]
            touches = neighbour.end == token.start or neighbour.start == token.end
            telling = _is_word(neighbour.form) or (neighbour.protected and not token.protected)
            sides.append(touches if telling else None)
        found.setdefault(token.form, []).append((sides[0], sides[1]))
    return found


def _clings(words: Sequence[str], habits: dict[str, list[Clings]]) -> list[Clings]:
    totals, occurrence = Counter(words), Counter[str]()
    open_quotes: list[str] = []
    result: list[Clings] = []
    for word, following in pairwise([*words, "."]):
        left, right = _usual(word, following, open_quotes)
        known = habits.get(word, [])
        # Punctuation belongs to the sentence's grammar: copy it only where it lines up one to one.
        if len(known) == totals[word] or (known and is_mask(word)):
            was_left, was_right = known[min(occurrence[word], len(known) - 1)]
            left = left if was_left is None else was_left
            right = right if was_right is None or word in ".,:" else was_right
        occurrence[word] += 1
        result.append((left, right))
    return result


def _usual(word: str, following: str, open_quotes: list[str]) -> Clings:
    if word == HYPHEN or _UNSPACED(word):
        return True, True
    if word not in _QUOTE_MARKS:
        return bool(_CLINGS_LEFT(word)), bool(_CLINGS_RIGHT(word))
    if open_quotes and word in _QUOTES[open_quotes[-1]]:
        open_quotes.pop()
    elif word in _QUOTES and following not in ".,:;!?)":  # else it closes an earlier sentence's
        open_quotes.append(word)
        return False, True
    return True, False

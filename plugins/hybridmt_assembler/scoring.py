"""The features of rules, and their starting weights."""

from collections import Counter
from collections.abc import Callable
from math import log

from hybridmt_assembler.index import Entry, RuleIndex
from hybridmt_assembler.rules import ANY, SLOT, Scored, parse_label

RULE_WEIGHTS = {
    # learned rules
    "forward": 0.3,
    "backward": 0.3,
    "lexical_forward": 0.1,
    "lexical_backward": 0.15,
    "rare": -0.2,
    "labels": 0.05,
    "rules": 0.0,
    "fragments": -0.1,
    "mixed": -0.05,
    "reordered": -0.5,
    "discards": -0.5,
    "parsing": -0.1,
    "parsing_probability": 0.3,
    "glue": -0.4,
    # rules made for the sentence
    "dictionary": -0.5,
    "dictionary_rank": 0.4,
    "confirmed": 0.5,
    "lemma": -1.0,
    "lemma_probability": 1.0,
    "form": 0.3,
    "frequency": 0.1,
    "hints": -1.5,
    "hint_score": 0.4,
    "copied": -4.0,
    "names": 0.0,
    "compounds": 1.6,
    "unsplit": 0.0,
    # never tuned: a user's rule outweighs everything else, and a needless unary step loses
    "own": 1000.0,
    "unary": -0.01,
}
SEARCH_WEIGHTS = {"pieces": -0.3, "category_clash": -0.5, "agreement_clash": -0.6, "length": 1.0}
MODEL_WEIGHTS = {"lm": 0.3, "lm_class": 0.13, "lm_suffix": 0.15}

_DISCOUNT = 0.6
_LABELLINGS = 2  # of one body
_READ = 6  # entries read for each rule kept
_PARSING_RULES = 8  # times the limit on other rules


class LearnedRules:
    """Keeps `limit` bodies for a word, and half as many for a longer input.

    `allows` tells from an input and a body whether a rule may be used.
    """

    def __init__(
        self, index: RuleIndex, limit: int, allows: Callable[[str, str], bool] | None
    ) -> None:
        self.index, self._limit, self._allows = index, limit, allows

    def times_translated(self, word: str) -> int:
        """How often the corpus translated the word alone."""
        return sum([entry[2] for entry in self._read(word, self._limit) if entry[0]])

    def scored(self, symbols: str) -> list[Scored]:
        """The best rules with this input."""
        if not symbols.replace(SLOT, "").strip():
            limit = self._limit * _PARSING_RULES
            return _score_parsing(symbols, self._read(symbols, limit), limit)
        limit = (self._limit + 1) // 2 if " " in symbols else self._limit
        total, scored = self.index.count(symbols), []
        for count, entries in _best_bodies(self._read(symbols, limit), limit):
            body, labels, _, _, _, anywhere = entries[0]
            shared = {
                "forward": log((count - _DISCOUNT) / total),
                "backward": log((count - _DISCOUNT) / anywhere),
                "rare": 1 / count,
                "rules" if body else "discards": 1,
            }
            if " " in labels:
                shared["mixed"], shared["reordered"] = 1, _reordered(symbols, body)
            for _, labels, seen, forward, backward, _ in entries[:_LABELLINGS]:
                values = {**shared, "lexical_forward": forward, "lexical_backward": backward}
                values["labels"] = log(seen / count)
                values["fragments"] = labels.partition(" ")[0] == ANY
                scored.append(Scored(body, labels, values, "learned"))
        return scored

    def _read(self, symbols: str, limit: int) -> list[Entry]:
        entries, allows = self.index.entries(symbols, limit * _READ), self._allows
        return [entry for entry in entries if allows(symbols, entry[0])] if allows else entries


def _best_bodies(entries: list[Entry], limit: int) -> list[tuple[int, list[Entry]]]:
    """For each of the best bodies, its count and its entries."""
    if len(entries) == 1:
        return [(entries[0][2], entries)]
    by_body: dict[str, list[Entry]] = {}
    for entry in entries:
        by_body.setdefault(entry[0], []).append(entry)
    groups = [(sum([entry[2] for entry in group]), group) for group in by_body.values()]
    return sorted(groups, key=_merit, reverse=True)[:limit] if len(groups) > limit else groups


def _merit(group: tuple[int, list[Entry]]) -> float:
    count, entries = group
    _, _, _, forward, backward, _ = entries[0]
    return log(count) + (forward + backward) / 4


def _score_parsing(symbols: str, entries: list[Entry], limit: int) -> list[Scored]:
    """With no source word to go by, a parsing rule is strict and conditioned on its categories."""
    totals = Counter[tuple[str, ...]]()
    for _, labels, seen, *_ in entries:
        totals[_categories(labels)] += seen
    scored = []
    for body, labels, seen, forward, *_ in entries[:limit]:
        values = {
            "parsing": 1,
            "parsing_probability": log((seen - _DISCOUNT) / totals[_categories(labels)]),
            "lexical_forward": forward,
            "reordered": _reordered(symbols, body),
        }
        if symbols == SLOT:  # A longer chain of unary rules must never score better.
            values = {"unary": 1}
        scored.append(Scored(body, labels, values, "learned", strict=True))
    return scored


def _categories(labels: str) -> tuple[str, ...]:
    return tuple(parse_label(label).category for label in labels.split()[1:])


def _reordered(symbols: str, body: str) -> bool:
    """Whether the slots change places, with each other or with the words at an edge."""
    if "[2]" in body:
        slots = [symbol for symbol in body.split() if symbol[0] == "[" and symbol[1:]]
        return slots != sorted(slots)
    return (symbols.startswith("[] ") and not body.startswith("[1]")) or (
        symbols.endswith(" []") and not body.endswith("[1]")
    )

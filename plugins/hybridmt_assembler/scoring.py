"""The features of rules, and their starting weights."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache
from math import log
from typing import NamedTuple

from hybridmt_assembler.rules import ANY, SLOT, Rule, parse_label
from hybridmt_assembler.store import RuleStore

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
MODEL_WEIGHTS = {"lm": 0.3, "class_lm": 0.13, "suffix_lm": 0.15}

_DISCOUNT = 0.6
_LABELLINGS = 2  # of one body
_READ = 6  # rows read for each rule kept
_PARSING_RULES = 8  # times the limit on other rules


class Scored(NamedTuple):
    """A rule with its features. `origin` says where it comes from."""

    rule: Rule
    values: dict[str, float]
    origin: str
    strict: bool = False


def score_learned(
    symbols: str, store: RuleStore, limit: int, allows: Callable[[Rule], bool] | None
) -> list[Scored]:
    """The best rules with this input: `limit` bodies for a word, and half as many for more."""
    if not symbols.replace(SLOT, "").strip():
        parsing = filter(allows, store.rules(symbols, limit * _PARSING_RULES * _READ))
        return _score_parsing(list(parsing), limit * _PARSING_RULES)
    limit = (limit + 1) // 2 if " " in symbols else limit
    rules = store.rules(symbols, limit * _READ)
    if not rules:
        return []
    total = (
        sum([r.seen for r in rules]) if len(rules) < limit * _READ else store.input_count(symbols)
    )
    groups: dict[str, list[Rule]] = {}
    counts: dict[str, int] = {}
    for rule in filter(allows, rules):
        groups.setdefault(rule.body, []).append(rule)
        counts[rule.body] = counts.get(rule.body, 0) + rule.seen
    bodies = list(groups)
    if len(bodies) > limit:
        merit = {b: log(counts[b]) + (g[0].forward + g[0].backward) / 4 for b, g in groups.items()}
        bodies = sorted(bodies, key=merit.__getitem__, reverse=True)[:limit]
    scored = []
    for body, anywhere in store.body_counts(bodies).items():
        group, count = groups[body], counts[body]
        shared = {
            "forward": log((count - _DISCOUNT) / total),
            "backward": log((count - _DISCOUNT) / anywhere),
            "rare": 1 / count,
            "rules" if body else "discards": 1,
        }
        if " " in group[0].labels:
            shared["mixed"], shared["reordered"] = 1, _reordered(group[0])
        for rule in group[:_LABELLINGS]:
            values = {**shared, "lexical_forward": rule.forward, "lexical_backward": rule.backward}
            values["labels"] = log(rule.seen / count)
            values["fragments"] = rule.labels.partition(" ")[0] == ANY
            scored.append(Scored(rule, values, "learned"))
    return scored


def _score_parsing(rules: Sequence[Rule], limit: int) -> list[Scored]:
    """With no source word to go by, a parsing rule is strict and conditioned on its categories."""
    totals = Counter[tuple[str, ...]]()
    for rule in rules:
        totals[_categories(rule.labels)] += rule.seen
    scored = []
    for rule in rules[:limit]:
        values = {
            "parsing": " " in rule.input,
            "parsing_probability": log((rule.seen - _DISCOUNT) / totals[_categories(rule.labels)]),
            "lexical_forward": rule.forward,
            "reordered": _reordered(rule),
        }
        if " " not in rule.input:  # A longer chain of unary rules must never score better.
            values = {"unary": 1.0}
        scored.append(Scored(rule, values, "learned", strict=True))
    return scored


@lru_cache(maxsize=1 << 14)
def _categories(labels: str) -> tuple[str, ...]:
    return tuple(parse_label(label).category for label in labels.split()[1:])


def _reordered(rule: Rule) -> bool:
    """Whether the slots change places, with each other or with the words at an edge."""
    slots = [symbol for symbol in rule.body.split() if symbol[0] == "[" and symbol[1:]]
    if len(slots) > 1:
        return slots != sorted(slots)
    return (rule.input.startswith("[] ") and not rule.body.startswith("[1]")) or (
        rule.input.endswith(" []") and not rule.body.endswith("[1]")
    )

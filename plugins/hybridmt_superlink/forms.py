"""Definite forms, plurals and compound stems that training never saw, by analogy.

If one source word is linked to both `b` and `b+y`, that is evidence for the same change to other
target words that end like `b`. Unseen source words are left to the enricher `unseen`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from rapidfuzz.distance import Prefix

Change = tuple[str, str]
"""An ending, and what replaces it."""
Example = tuple[str, str]
"""A source word, and the target word that changes."""

BASES = 2
"""How many of a word's likeliest translations have forms made from them."""
_STEM = 3
_ENDINGS = range(1, 7)
_LONGEST_CHANGE = 4
_TARGETS = 8
_EXAMPLES = 5
_RAREST = 0.05


def learn(links: Mapping[str, Sequence[str]]) -> Iterator[list[str]]:
    """From each source word's target words, likeliest first: rows for `Analogies`.

    A row has a target ending, its number of links, and the changes with their counts.
    """
    counts: defaultdict[str, Counter[Change]] = defaultdict(Counter)
    bases: defaultdict[str, set[Example]] = defaultdict(set)
    for change, examples in _changes(links).items():
        for source, target in examples if len(examples) >= _EXAMPLES else ():
            for ending in {target[-size:] for size in _ENDINGS}:
                bases[ending].add((source, target))
                if len(ending) >= len(change[0]):
                    counts[ending][change] += 1
    for ending, changes in sorted(counts.items()):
        total = len(bases[ending])
        kept = [f"{a}>{b}:{n}" for (a, b), n in changes.most_common(8) if n >= _RAREST * total]
        yield [ending, str(total), " ".join(kept)]


def _changes(links: Mapping[str, Sequence[str]]) -> dict[Change, list[Example]]:
    found: defaultdict[Change, list[Example]] = defaultdict(list)
    for source, targets in links.items():
        for base in targets[:BASES] if len(source) >= _STEM else ():
            for form in targets[:_TARGETS]:
                shared = Prefix.similarity(base, form)
                if shared >= _STEM and 0 < max(len(base), len(form)) - shared <= _LONGEST_CHANGE:
                    found[base[shared:], form[shared:]].append((source, base))
    return found


class Analogies:
    """Applies the learned changes. The longer a shared ending is, the more it counts."""

    def __init__(self, rows: Iterable[Sequence[str]]) -> None:
        self._rules = {ending: (int(total), changes) for ending, total, changes in rows}

    def forms(self, target: str) -> list[tuple[str, float]]:
        """What a target word may become, with probabilities."""
        chances: dict[str, float] = {}
        for size in range(1, min(_ENDINGS.stop, len(target) + 1)):
            if rule := self._rules.get(target[-size:]):
                total, changes = rule
                trust = total / (total + 2)
                chances = {form: chance * (1 - trust) for form, chance in chances.items()}
                for item in changes.split():
                    old, new, count = item.replace(">", ":").split(":")
                    form = target.removesuffix(old) + new
                    chances[form] = chances.get(form, 0) + trust * int(count) / total
        return [item for item in chances.items() if item[1] >= _RAREST and len(item[0]) >= _STEM]

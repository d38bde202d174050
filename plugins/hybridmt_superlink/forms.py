"""Word forms that training never saw, by analogy with those that it did.

If `a : b` is a link and so is `a+x : b+y`, that is evidence for the same change to other links
whose target token ends like `b`. With `x` empty this gives definite forms and the stems of
compounds; otherwise it translates an unseen form of a known source word.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import permutations

from rapidfuzz.distance import Prefix

Change = tuple[str, str]
"""An ending, and what replaces it."""

SAME: Change = ("", "")
_STEM = 3
_ENDINGS = range(1, 7)
_LONGEST_CHANGE = 4
_BASES = 2
_SOURCE_CHANGES = 24
_EXAMPLES = 5
_RAREST = 0.05


def _change(old: str, new: str) -> Change | None:
    shared = Prefix.similarity(old, new)
    fits = shared >= _STEM and max(len(old), len(new)) - shared <= _LONGEST_CHANGE
    return (old[shared:], new[shared:]) if fits else None


def learn(links: Mapping[str, Sequence[str]]) -> list[list[str]]:
    """From each source word's target words, likeliest first: rows for `Analogies`.

    A row has the source change, a target ending, its number of links, and the target changes.
    """
    families: defaultdict[tuple[str, str], list[tuple[str, str, bool]]] = defaultdict(list)
    for source, targets in links.items():
        for rank, target in enumerate(targets[:8]):
            families[source[:_STEM], target[:_STEM]].append((source, target, rank < _BASES))
    found: defaultdict[tuple[Change, Change], list[tuple[str, str]]] = defaultdict(list)
    for family in families.values():
        for (source, target, base), (kin, form, _) in permutations(family[:80], 2):
            if base and (left := _change(source, kin)) and (right := _change(target, form)):
                found[left, right].append((source, target))
    counts: defaultdict[tuple[Change, str], Counter[Change]] = defaultdict(Counter)
    bases: defaultdict[tuple[Change, str], set[tuple[str, str]]] = defaultdict(set)
    usual = Counter[Change]()
    for (left, right), examples in found.items():
        usual[left] += len(examples) * (right != SAME)
    regular = dict(usual.most_common(_SOURCE_CHANGES))
    for (left, right), examples in found.items():
        for example in examples if len(examples) >= _EXAMPLES and left in regular else ():
            for ending in {example[1][-size:] for size in _ENDINGS}:
                bases[left, ending].add(example)
                if len(ending) >= len(right[0]):
                    counts[left, ending][right] += 1
    rows = []
    for (left, ending), changes in sorted(counts.items()):
        total = len(bases[left, ending])
        kept = [f"{a}>{b}:{n}" for (a, b), n in changes.most_common(8) if n >= _RAREST * total]
        rows.append([">".join(left), ending, str(total), " ".join(kept)])
    return rows


class Analogies:
    """Applies the learned changes. The longer a shared ending is, the more it counts."""

    def __init__(self, rows: Iterable[Sequence[str]]) -> None:
        self._rules = {(left, ending): (total, changes) for left, ending, total, changes in rows}
        self._undo: defaultdict[str, list[str]] = defaultdict(list)
        for left in dict.fromkeys(left for left, _ in self._rules):
            old, _, new = left.partition(">")
            self._undo[new].append(old)

    def kin(self, word: str) -> Iterator[tuple[str, Change]]:
        """The words that `word` could be a form of, itself first, each with its change."""
        for size in range(min(_LONGEST_CHANGE, len(word) - _STEM) + 1):
            stem, new = word[: len(word) - size], word[len(word) - size :]
            for old in self._undo.get(new, ()):
                yield stem + old, (old, new)

    def forms(self, target: str, change: Change = SAME) -> list[tuple[str, float]]:
        """What a target word may become when its source word changes so, with probabilities."""
        chances: dict[str, float] = {}
        for size in range(1, min(_ENDINGS.stop, len(target) + 1)):
            if rule := self._rules.get((">".join(change), target[-size:])):
                total = int(rule[0])
                trust = total / (total + 2)
                chances = {form: chance * (1 - trust) for form, chance in chances.items()}
                for item in rule[1].split():
                    old, new, count = item.replace(">", ":").split(":")
                    form = target[: len(target) - len(old)] + new
                    chances[form] = chances.get(form, 0) + trust * int(count) / total
        return [item for item in chances.items() if item[1] >= _RAREST and len(item[0]) >= _STEM]

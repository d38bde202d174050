"""Guesses a word's translations from its relatives and its parts."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product

from hybridmt_unseen.model import MIN_STEM, Model, change

Guesses = dict[str, float]
"""From a translation to its rough probability."""

_MIN_PART = 4
_JOINTS = ("", "s", "n", "en", "e", "es")
_RELATIVES = 6
_UNSEEN_FORM = 0.25  # the discount for a target form that the corpus lacks


class Guesser:
    """`attested` says whether a target word occurs in the corpus.

    The `dictionary`'s words serve as relatives and parts where the corpus lacks them.
    """

    def __init__(
        self, model: Model, dictionary: Mapping[str, Sequence[str]], attested: Callable[[str], bool]
    ) -> None:
        listed = {
            word: {text: max(1, 4 - 2 * rank) for rank, text in enumerate(texts)}
            for word, texts in dictionary.items()
        }
        self._translations, self._analogies = listed | model["translations"], model["analogies"]
        self._sorted = sorted(self._translations)
        self._attested = attested

    def known(self, word: str) -> Guesses:
        """The recorded translations of a word in lower case."""
        counts = self._translations.get(word, {})
        return {text: count / (sum(counts.values()) + 0.5) for text, count in counts.items()}

    def inflections(self, word: str) -> Guesses:
        """By analogy: the relatives' translations, with their endings changed to match."""
        guesses: Guesses = defaultdict(float)
        relatives = sorted(self._relatives(word), reverse=True)[:_RELATIVES]
        total = sum(weight for weight, _, _ in relatives) + 1
        for weight, relative, source_change in relatives:
            for text, probability in self.known(relative).items():
                for new, share in self._changed(text, self._analogies.get(source_change, {})):
                    guesses[new] += weight / total * probability * share
        return guesses

    def compounds(self, word: str) -> Guesses:
        """The translations of two parts, side by side in either order, or joined."""
        guesses: Guesses = {}
        for cut in range(_MIN_PART - 1, min(len(word) - _MIN_PART, 30) + 1):
            first = word[:cut]
            stems = [first.removesuffix(joint) for joint in _JOINTS] + [f"{first}e", f"{first}en"]
            modifiers = [g for s in stems if len(s) >= _MIN_PART for g in self.known(s).items()]
            if not modifiers:
                continue
            heads = self.known(word[cut:]) or self.inflections(word[cut:])
            for (left, p), (right, q) in product(modifiers, heads.items()):
                for text in (f"{left} {right}", f"{right} {left}"):
                    guesses[text] = max(guesses.get(text, 0), p * q / 2)
                if self._attested(left + right):
                    guesses[left + right] = p * q
        return guesses

    def _relatives(self, word: str) -> Iterator[tuple[float, str, str]]:
        stem = word[: max(MIN_STEM, len(word) - 4)]
        start = bisect_left(self._sorted, stem)
        for other in self._sorted[start : bisect_left(self._sorted, f"{stem}\uffff", start)]:
            if other != word and (found := change(other, word)):
                evidence = sum(self._analogies.get(found, {}).values())
                if evidence or len(found) <= 3:
                    frequency = sum(self._translations[other].values())
                    yield (evidence + 0.3) ** 0.5 * min(frequency, 4) ** 0.5, other, found

    def _changed(self, text: str, changes: dict[str, int]) -> Iterator[tuple[str, float]]:
        fitting = {text: 0.5}
        for target_change, count in changes.items():
            old, new = target_change.split(">")
            if text.endswith(old) and (old == new or len(text) - len(old) >= MIN_STEM - 1):
                changed = text.removesuffix(old) + new
                trust = 1 if self._attested(changed.rpartition(" ")[2]) else _UNSEEN_FORM
                # A rule that only appends fits every word, so fitting is no evidence for it.
                fitting[changed] = fitting.get(changed, 0) + count * trust * (
                    1 if old or not new else 0.5
                )
        return ((changed, weight / sum(fitting.values())) for changed, weight in fitting.items())

"""Finds the lexicon's expressions in a sentence, and gives their translations in each form."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache

from hybridmt import Morphology, Words
from hybridmt_terms.inflection import Inflector
from hybridmt_terms.lexicon import Entry
from hybridmt_terms.matching import Match, Matcher
from hybridmt_terms.mining import Miner, Usage, cell_name
from hybridmt_terms.rules import Features, Grammar, Pattern, Rule

_CACHE = 1 << 14


class Expressions:
    """The rules with the two morphologies, and then the entries that `load` gives."""

    def __init__(self, grammar: Grammar, source: Morphology, target: Morphology) -> None:
        self._rules = grammar.rules
        self._source = Matcher(source, grammar, "source")
        self._target = Matcher(target, grammar, "target")
        self._inflector = Inflector(grammar, target)
        self.miner = Miner(grammar, self._source, self._target, self._inflector)
        self._entries: dict[Pattern, dict[str, list[Entry]]] = {}
        self._usage: Usage = {}
        self._forms = lru_cache(_CACHE)(self._inflect)

    def load(self, entries: Iterable[Entry], usage: Usage) -> None:
        """Index entries that have a rule."""
        self._usage = usage
        for entry in entries:
            keys = self._entries.setdefault(self._rules[entry.rule].source, {})
            keys.setdefault(entry.key, []).append(entry)

    def key_of(self, rule: Rule, source: Words, target: Words) -> str | None:
        """The source's key, if the rule fits the source and, where there is one, the target."""
        match = self._source.first(rule.source, source)
        fits = not target or self._target.first(rule.target, target)
        return match.key if match and fits else None

    def citation(self, entry: Entry) -> Words:
        """The target in its citation form. The source's ending settles an ambiguous one."""
        rule, words = self._rules[entry.rule], tuple(entry.target.split())
        source = self._source.first(rule.source, tuple(entry.source.split()))
        ending = source.ending if source else ""
        forms = filter(
            None, map(self._inflector.citation, self._target.matches(rule.target, words))
        )
        return max(forms, key=lambda form: self._use(ending, form[0]), default=((), words))[1]

    def find(self, words: Words) -> Iterator[tuple[int, int, Words, float]]:
        """Start, stop, a translation and its probability. Time is O(words × rules)."""
        for pattern, entries in self._entries.items():
            for start in range(len(words) - len(pattern) + 1):
                stop = start + len(pattern)
                matches: dict[str, list[Match]] = {}
                for match in self._source.matches(pattern, words[start:stop]):
                    matches.setdefault(match.key, []).append(match)
                for key, found in matches.items():
                    wanted = frozenset(map(self._inflector.carried, found))
                    for entry in entries.get(key, ()):
                        for form, share in self._forms(entry, wanted, found[0].ending):
                            yield start, stop, form, entry.probability * share

    def _use(self, ending: str, cell: Features) -> float:
        return 1 + self._usage.get((ending, cell_name(cell)), 0)

    def _inflect(
        self, entry: Entry, wanted: frozenset[Features], ending: str
    ) -> list[tuple[Words, float]]:
        """Each form, with its share of the corpus's expressions whose source head ends alike."""
        weights: dict[Words, float] = defaultdict(float)
        target = tuple(entry.target.split())
        if match := self._target.first(self._rules[entry.rule].target, target):
            for cell, words in self._inflector.forms(match, wanted):
                weights[words] += self._use(ending, cell)
        total = sum(weights.values())
        shares = [(words, weight / total) for words, weight in weights.items()]
        return shares or [(target, 1.0)]

"""Rules for words that the corpus has seldom or never: looked up, inflected or copied."""

from collections.abc import Iterator
from math import log

from hybridmt import is_mask
from hybridmt_assembler.index import RuleIndex
from hybridmt_assembler.rules import ANY, Rule, Scored, unescape
from hybridmt_assembler.synthesis import Synthesiser, shape
from hybridmt_assembler.words import WordLists

_LEMMAS = 3  # from the corpus, and from the dictionaries
_LEAST_SHARE = 0.1
_USUAL = 4.0  # a target word's Zipf frequency

Candidates = dict[tuple[str, str], dict[str, float]]
"""Features for each target lemma and its word class."""


class Vocabulary:
    """`lemmas` has the corpus's translations of source lemmas, and `dictionary` the user's."""

    def __init__(
        self,
        lemmas: RuleIndex,
        dictionary: RuleIndex | None,
        synthesiser: Synthesiser,
        lists: WordLists,
    ) -> None:
        self._lemmas, self.dictionary = lemmas, dictionary
        self._synthesiser, self._lists = synthesiser, lists

    def familiarity(self, word: str) -> int:
        """How often the corpus translates the word's lemma; a dictionary's entry counts as two."""
        lemmas = self._keys(word)
        listed = self.dictionary and any(map(self.dictionary.count, lemmas))
        return max(map(self._lemmas.count, lemmas)) + 2 * bool(listed)

    def listed(self, symbols: str) -> list[Scored]:
        """The dictionaries' entries for this very input, as they stand."""
        return [
            Scored(rule.body, rule.labels, self._listed(rule), "dictionary")
            for rule in (self.dictionary.rules(symbols.lower()) if self.dictionary else ())
        ]

    def synthesised(self, word: str) -> Iterator[Scored]:
        """The likely forms of each translation of the word's lemma."""
        source_shape = shape(word, self._lists.lemma(word))
        for (translation, kind), values in self._candidates(word).items():
            head, space, rest = translation.partition(" ")
            origin = "dictionary" if "dictionary_rank" in values else "synthesis"
            values = values | {"frequency": log(10) * (self._lists.frequency(head) - _USUAL)}
            for form, label, score in self._synthesiser.forms(head, kind, source_shape):
                yield Scored(form + space + rest, label, {**values, "form": score}, origin)

    def _keys(self, word: str) -> list[str]:
        lower = word.lower()
        return list(dict.fromkeys([self._lists.lemma(word), lower, self._lists.lemma(lower)]))

    def _candidates(self, word: str) -> Candidates:
        keys, found = self._keys(word), Candidates()
        learned = next(filter(None, map(self._lemmas.rules, keys)), [])
        total = sum(rule.seen for rule in learned) + 1
        for rule in learned[:_LEMMAS]:
            if rule.seen >= _LEAST_SHARE * total:
                share = log(rule.seen / total)
                found[rule.body, rule.labels] = {"lemma": 1, "lemma_probability": share}
        listed = next(filter(None, map(self.dictionary.rules, keys)), []) if self.dictionary else []
        for rule in sorted(listed, key=lambda rule: -rule.forward)[:_LEMMAS]:
            first, *rest = map(self._synthesiser.class_of, rule.body.split())
            key = rule.body, ANY if "ADJ" in (*rest, rest and first) else first
            if key in found:
                found[key] |= {"confirmed": 1, "dictionary_rank": 0}
            else:
                found[key] = self._listed(rule)
        return found

    @staticmethod
    def _listed(rule: Rule) -> dict[str, float]:
        return {"dictionary": 1, "dictionary_rank": rule.forward}


def copy_rule(symbol: str) -> Scored:
    """The rule that lets a word through. Only an ordinary word pays the full price."""
    word = unescape(symbol)
    if word[0].isdecimal() or is_mask(word):
        values = {}
    else:
        values = {"copied" if word.isalpha() and word[1:].islower() else "names": 1.0}
    return Scored(symbol, ANY, values, "copy")

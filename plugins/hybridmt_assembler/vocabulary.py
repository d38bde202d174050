"""Rules for words that the corpus has seldom or never: looked up, inflected or copied."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from math import log

from hybridmt import Context, is_mask, wordlists
from hybridmt_assembler.rules import ANY, Rule, unescape
from hybridmt_assembler.scoring import Scored
from hybridmt_assembler.store import RuleStore
from hybridmt_assembler.synthesis import Synthesiser, lemmatiser, shape

_LEMMAS = 3  # from the corpus, and from the dictionaries
_LEAST_SHARE = 0.1
_RAREST, _LISTED, _USUAL = 2.3, 3.0, 4.0  # Zipf frequencies of target words

Candidates = dict[tuple[str, str], dict[str, float]]
"""Features for each target lemma and its word class."""


class Vocabulary:
    """`lemmas` has the corpus's translations of source lemmas, and `dictionary` the user's."""

    def __init__(
        self,
        lemmas: RuleStore,
        dictionary: RuleStore | None,
        synthesiser: Synthesiser,
        context: Context,
    ) -> None:
        self._lemmas, self._dictionary = lemmas, dictionary
        self._synthesiser = synthesiser
        self._lemma_of, self._target = lemmatiser(context.source), context.target

    def familiarity(self, word: str) -> int:
        """How often the corpus translates the word's lemma; a dictionary's entry counts as two."""
        lemmas = self._keys(word)
        listed = self._dictionary and any(map(self._dictionary.input_count, lemmas))
        return max(map(self._lemmas.input_count, lemmas)) + 2 * bool(listed)

    def has_prefix(self, symbols: str) -> bool:
        """Whether a dictionary's headword starts with these symbols."""
        return self._dictionary is not None and self._dictionary.has_prefix(symbols.lower())

    def listed(self, symbols: str) -> list[Scored]:
        """The dictionaries' entries for this very input, as they stand."""
        return [
            Scored(rule._replace(input=symbols), self._listed(rule), "dictionary")
            for rule in (self._dictionary.rules(symbols.lower()) if self._dictionary else ())
        ]

    def synthesised(self, word: str) -> Iterator[Scored]:
        """The likely forms of each translation of the word's lemma."""
        source_shape = shape(word, self._lemma_of(word))
        for (translation, kind), values in self._candidates(word).items():
            head, space, rest = translation.partition(" ")
            origin = "dictionary" if "dictionary_rank" in values else "synthesis"
            values = values | {"frequency": self._frequency(head)}
            for form, label, score in self._synthesiser.forms(head, kind, source_shape):
                rule = Rule(word, form + space + rest, label)
                yield Scored(rule, {**values, "form": score}, origin)

    def _keys(self, word: str) -> list[str]:
        lower = word.lower()
        return list(dict.fromkeys([self._lemma_of(word), lower, self._lemma_of(lower)]))

    def _candidates(self, word: str) -> Candidates:
        keys, found = self._keys(word), Candidates()
        learned = next(filter(None, map(self._lemmas.rules, keys)), [])
        total = sum(rule.seen for rule in learned) + 1
        for rule in learned[:_LEMMAS]:
            if rule.seen >= _LEAST_SHARE * total:
                share = log(rule.seen / total)
                found[rule.body, rule.labels] = {"lemma": 1, "lemma_probability": share}
        listed = (
            next(filter(None, map(self._dictionary.rules, keys)), []) if self._dictionary else []
        )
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

    def _frequency(self, word: str) -> float:
        return log(10) * (self._frequencies.get(word.lower(), _RAREST) - _USUAL)

    @cached_property
    def _frequencies(self) -> Mapping[str, float]:
        return wordlists.frequencies(self._target, _LISTED)


def copy_rule(symbol: str) -> Scored:
    """The rule that lets a word through. Only an ordinary word pays the full price."""
    word = unescape(symbol)
    if word[0].isdecimal() or is_mask(word):
        values = {}
    else:
        values = {"copied" if word.isalpha() and word[1:].islower() else "names": 1.0}
    return Scored(Rule(symbol, symbol, ANY), values, "copy")

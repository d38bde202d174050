"""All the rules that the chart can ask for: the user's, the learned and the made-up ones."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from hybridmt import Words
from hybridmt.lm import LanguageModel
from hybridmt_assembler.compounds import Splitter, compound_rules
from hybridmt_assembler.corrections import Corrections
from hybridmt_assembler.index import RuleIndex, SourceWord
from hybridmt_assembler.options import AssemblerOptions
from hybridmt_assembler.rules import ANY, SLOT, Scored
from hybridmt_assembler.scoring import RULE_WEIGHTS, LearnedRules
from hybridmt_assembler.search import ChartSearch, Compiled, Match
from hybridmt_assembler.vocabulary import Vocabulary, copy_rule

_TWO_SLOTS = f"{SLOT} {SLOT}"
_GLUE = Scored("[1] [2]", f"{ANY} {ANY}* {ANY}", {"glue": 1}, "glue")
_RARE = 3  # A word seen less often may be copied or split.
# Learned rules of over two slots fit in so many ways that they get only this share of the limit.
_DENSE_SHARE = 0.45
_WORDS_KEPT, _PHRASES_KEPT = 1 << 13, 1 << 16  # enough for a dev set, which tuning repeats


class Word(NamedTuple):
    """A source word's rules, and its parts if it is a compound."""

    rules: Compiled
    parts: Words


class Rulebook:
    """Merges the rules for each input, compiles them for `search`, and keeps the latest."""

    def __init__(
        self,
        options: AssemblerOptions,
        learned: RuleIndex,
        vocabulary: Vocabulary,
        corrections: Corrections,
        models: Mapping[str, LanguageModel],
    ) -> None:
        self._options, self._vocabulary, self._corrections = options, vocabulary, corrections
        allows = corrections.allows if corrections.has_bans else None
        self._learned = LearnedRules(learned, options.rule_limit, allows)
        self._own = RuleIndex.of_inputs({_TWO_SLOTS, *corrections.inputs})
        self.search = ChartSearch(list(RULE_WEIGHTS), models, options.agreement, options.beam)
        self.word = lru_cache(_WORDS_KEPT)(self._new_word)
        """Every word has a rule, so that every sentence has a translation."""
        self._phrase = lru_cache(_PHRASES_KEPT)(self._new_phrase)
        self.unary = self._new_phrase(SLOT)
        self._splitter, compound = None, []
        if options.compounds:
            self._splitter = Splitter(options.compounds, vocabulary.familiarity)
            compound = compound_rules(options.compounds, "".join(options.agreement[:1]))
        self.compound = self.compile(_TWO_SLOTS, compound)

    def phrases(self, words: Sequence[SourceWord]) -> list[Match]:
        """The rules for two or more symbols that fit a sentence."""
        limit, dictionary = self._options.span_limit, self._vocabulary.dictionary
        found = self._learned.index.match(words, limit, int(limit * _DENSE_SHARE))
        found |= self._own.match(words, limit, limit)
        if dictionary:
            found |= dictionary.match(words, limit, limit, lower=True)
        return [(self._phrase(symbols), places) for symbols, places in found.items()]

    def compile(self, symbols: str, found: Sequence[Scored]) -> Compiled:
        """Prepare the rules with this input, but for those that the user has banned."""
        if self._corrections.has_bans:
            allows = self._corrections.allows
            found = [r for r in found if r.origin in ("own", "copy") or allows(symbols, r.body)]
        if self._options.merging == "strict":
            found = [rule._replace(strict=True) for rule in found]
        return self.search.compile(symbols, found)

    def _new_phrase(self, symbols: str) -> Compiled:
        found = [_GLUE] if symbols == _TWO_SLOTS else []
        found += self._corrections.rules(symbols)
        found += self._learned.scored(symbols)
        found += self._vocabulary.listed(symbols)
        return self.compile(symbols, found)

    def _new_word(self, word: str) -> Word:
        found, seen = self._learned.scored(word), self._learned.times_translated(word)
        if word.isalpha() and seen < self._options.synthesis:
            found = _merged(found, list(self._vocabulary.synthesised(word)))
        elif seen < _RARE:
            found += self._vocabulary.listed(word)
        if seen < _RARE:
            found.append(copy_rule(word))
        own = self._corrections.rules(word)
        parts = self._splitter.split(word) if self._splitter and seen < _RARE and not own else ()
        if parts:
            found = [rule._replace(values={**rule.values, "unsplit": 1}) for rule in found]
        return Word(self.compile(word, [*own, *found]), parts)


def _merged(learned: list[Scored], made: list[Scored]) -> list[Scored]:
    """Both lists. A learned rule that a dictionary bears out says so in a feature."""
    listed = {rule.body for rule in made if rule.origin == "dictionary"}
    for rule in learned:
        if rule.body in listed:
            rule.values["confirmed"] = 1
    return learned + made

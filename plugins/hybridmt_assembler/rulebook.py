"""All the rules that the chart can ask for, as a tree of input prefixes that grows on demand."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from hybridmt import Words
from hybridmt.lm import LanguageModel
from hybridmt_assembler.compounds import Splitter, compound_rules
from hybridmt_assembler.corrections import Corrections
from hybridmt_assembler.options import AssemblerOptions
from hybridmt_assembler.rules import ANY, SLOT, Rule, parse_body, parse_label
from hybridmt_assembler.scoring import RULE_WEIGHTS, Scored, score_learned
from hybridmt_assembler.search import ChartRule, ChartSearch, RuleSet
from hybridmt_assembler.store import RuleStore
from hybridmt_assembler.vocabulary import Vocabulary, copy_rule

_GLUE = Scored(Rule(f"{SLOT} {SLOT}", "[1] [2]", f"{ANY} {ANY}* {ANY}"), {"glue": 1}, "glue")
_RARE = 3  # A word seen less often may be copied or split.
_MOST_REMEMBERED = 600_000  # rules and prefixes
_FIELD = 16  # bits for the values of one feature


class Compiled(NamedTuple):
    """Rules with one input, for the search and for explaining its result."""

    native: RuleSet
    rows: tuple[tuple[str, str, str, str], ...]  # plain tuples cost the garbage collector nothing

    def rule(self, index: int) -> tuple[Rule, str]:
        """A rule and its origin."""
        symbols, body, labels, origin = self.rows[index]
        return Rule(symbols, body, labels), origin


@dataclass(eq=False, slots=True)
class Prefix:
    """The beginning of some rule's input. `rules` are those that end here.

    `own` says that a user's rule starts so, and `parts` are those of a compound.
    """

    symbols: str
    rules: Compiled | None = None
    own: bool = False
    parts: Words = ()
    following: dict[str, "Prefix | None"] = field(default_factory=dict)


class Rulebook:
    """Merges the user's, the learned and the made-up rules, and compiles them for `search`."""

    def __init__(
        self,
        options: AssemblerOptions,
        store: RuleStore,
        vocabulary: Vocabulary,
        corrections: Corrections,
        models: Mapping[str, LanguageModel],
    ) -> None:
        self._options, self._store = options, store
        self._vocabulary, self._corrections = vocabulary, corrections
        fields = [(1 << _FIELD) - 1 << _FIELD * place for place in range(len(options.agreement))]
        self.search = ChartSearch(list(RULE_WEIGHTS), models, fields, options.beam)
        self._categories = {ANY: 0}
        self._values: dict[str, dict[str, int]] = {name: {} for name in options.agreement}
        self._labels = lru_cache(1 << 16)(self._encode)
        self._root, self._size = Prefix(""), 0
        self.unary = self.compile([*corrections.rules(SLOT), *self._learned(SLOT)])
        self._splitter, self.compound = None, self.compile([])
        if options.compounds:
            self._splitter = Splitter(options.compounds, vocabulary.familiarity)
            governed = "".join(options.agreement[:1])
            self.compound = self.compile(compound_rules(options.compounds, governed))

    def root(self) -> Prefix:
        """The empty prefix. Ask anew for each sentence, so that the tree stays bounded."""
        if self._size > _MOST_REMEMBERED:
            self._root, self._size = Prefix(""), 0
        return self._root

    def extend(self, prefix: Prefix, symbol: str) -> Prefix | None:
        """The paper's database query: the longer prefix, if any rule starts with it."""
        if symbol not in prefix.following:
            self._size += 1
            prefix.following[symbol] = (
                self._phrase(f"{prefix.symbols} {symbol}") if prefix.symbols else self._word(symbol)
            )
        return prefix.following[symbol]

    def compile(self, found: Sequence[Scored]) -> Compiled:
        """Prepare rules with one input, but for those that the user has banned."""
        allows, strict = self._corrections.allows, self._options.merging == "strict"
        if self._corrections.has_bans:
            found = [item for item in found if item.origin in ("own", "copy") or allows(item.rule)]
        self._size += len(found)
        rules = [
            ChartRule(parse_body(rule.body), self._labels(rule.labels), values, strict or exact)
            for rule, values, _, exact in found
        ]
        rows = tuple([(rule[0], rule[1], rule[2], origin) for rule, _, origin, _ in found])
        return Compiled(self.search.compile(rules), rows)

    def _learned(self, symbols: str) -> list[Scored]:
        allows = self._corrections.allows if self._corrections.has_bans else None
        return score_learned(symbols, self._store, self._options.rule_limit, allows)

    def _phrase(self, symbols: str) -> Prefix | None:
        found = [_GLUE] if symbols == _GLUE.rule.input else []
        own, learned = symbols in self._corrections.prefixes, self._store.has_prefix(symbols)
        listed = SLOT not in symbols and self._vocabulary.has_prefix(symbols)
        if not (found or own or learned or listed):
            return None
        found += self._corrections.rules(symbols) if own else ()
        found += self._learned(symbols) if learned else ()
        found += self._vocabulary.listed(symbols) if listed else ()
        return Prefix(symbols, self.compile(found) if found else None, own)

    def _word(self, word: str) -> Prefix:
        """Every word has a rule, so that every sentence has a translation."""
        own = word in self._corrections.prefixes
        if word == SLOT:
            return Prefix(word, None, own)
        found, mine = self._learned(word), self._corrections.rules(word)
        seen = sum(item.rule.seen for item in found if item.rule.body)
        if word.isalpha() and seen < self._options.synthesis:
            found = _merged(found, list(self._vocabulary.synthesised(word)))
        elif seen < _RARE:
            found += self._vocabulary.listed(word)
        if seen < _RARE:
            found.append(copy_rule(word))
        parts = self._splitter.split(word) if self._splitter and seen < _RARE and not own else ()
        if parts:
            found = [item._replace(values={**item.values, "unsplit": 1}) for item in found]
        return Prefix(word, self.compile([*mine, *found]), own, parts)

    def _encode(self, labels: str) -> list[tuple[int, int, bool]]:
        encoded = []
        for category, features, shares in map(parse_label, labels.split()):
            bits = (1 << 64) - 1
            for place, (name, known) in enumerate(self._values.items()):
                if values := dict(features).get(name):
                    allowed = {1 << known.setdefault(v, len(known)) % _FIELD for v in values}
                    bits ^= ((1 << _FIELD) - 1 ^ sum(allowed)) << _FIELD * place
            number = self._categories.setdefault(category, len(self._categories))
            encoded.append((number, bits, shares))
        return encoded


def _merged(learned: list[Scored], made: list[Scored]) -> list[Scored]:
    """Both lists. A learned rule that a dictionary bears out says so in a feature."""
    listed = {item.rule.body for item in made if item.origin == "dictionary"}
    for item in learned:
        if item.rule.body in listed:
            item.values["confirmed"] = 1
    return learned + made

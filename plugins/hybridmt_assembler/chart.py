"""Finds where rules apply in a sentence, with anchors (Jassem and Kowalski 2007, section 3).

No rule with slots spans more than the span limit, so time is linear in the sentence's length.
"""

from collections.abc import Iterator
from itertools import accumulate

from hybridmt import Sentence
from hybridmt_assembler.rulebook import Compiled, Prefix, Rulebook
from hybridmt_assembler.rules import ANY, SLOT, Rule, escape
from hybridmt_assembler.scoring import Scored
from hybridmt_assembler.search import ChartMatch

# Learned rules of over two slots fit in so many ways that they get only this share of the limit.
_DENSE_SHARE = 0.45

Anchor = tuple[Prefix, int, tuple[int, ...]]
"""A partial match: the input so far, where it ends, and the start and stop of each slot."""


class Chart:
    """The matches over one sentence. A compound takes one position for each of its parts."""

    def __init__(self, sentence: Sentence, rulebook: Rulebook, span_limit: int) -> None:
        self._rulebook, self._root, self._limit = rulebook, rulebook.root(), span_limit
        self.matches: list[ChartMatch] = []
        self.rules: list[Compiled] = []
        """The rules of each match."""
        self.tokens: list[int] = []
        """The token at each position."""
        self._words: list[list[tuple[str, int]]] = []  # from each position, with where they end
        places = list(accumulate(self._lay_out(sentence), initial=0))
        for start in range(len(self.tokens)):
            self._match_from(start)
        for hint in sentence.hints:
            source = " ".join(map(escape, sentence.words[hint.start : hint.stop]))
            rule = Rule(source, " ".join(map(escape, hint.words)), ANY)
            found = Scored(rule, {"hints": 1, "hint_score": hint.score}, hint.origin)
            self._add(rulebook.compile([found]), places[hint.start], places[hint.stop], ())

    def _lay_out(self, sentence: Sentence) -> Iterator[int]:
        """Add each token's words, and yield how many positions they take."""
        for index, word in enumerate(map(escape, sentence.words)):
            prefix, start = self._rulebook.extend(self._root, word), len(self.tokens)
            parts = prefix.parts if prefix else ()
            stop = start + (len(parts) or 1)
            self.tokens += [index] * (stop - start)
            self._words += [[(part, end)] for end, part in enumerate(parts, start + 1)] or [[]]
            self._words[start].append((word, stop))
            for first in range(start, stop - 1):
                for last in range(first + 2, stop + 1):
                    for cut in range(first + 1, last):
                        self._add(self._rulebook.compound, first, last, (first, cut, cut, last))
            yield stop - start

    def _match_from(self, start: int) -> None:
        extend, end = self._rulebook.extend, len(self.tokens)
        limit = min(end, start + self._limit)
        dense_limit = min(limit, start + int(self._limit * _DENSE_SHARE))
        anchors: list[Anchor] = [(self._root, start, ())]
        for prefix, position, gaps in anchors:
            if prefix.rules:
                self._add(prefix.rules, start, position, gaps)
            if position == end:
                continue
            following = prefix.following
            for word, stop in self._words[position]:
                longer = following[word] if word in following else extend(prefix, word)
                if longer and (not gaps or stop <= limit):
                    anchors.append((longer, stop, gaps))
            if position < limit and (longer := extend(prefix, SLOT)):
                reach = limit if len(gaps) < 4 or longer.own else dense_limit
                for stop in range(position + 1, reach + 1):
                    anchors.append((longer, stop, (*gaps, position, stop)))

    def _add(self, rules: Compiled, start: int, stop: int, gaps: tuple[int, ...]) -> None:
        self.matches.append((rules.native, start, stop, gaps))
        self.rules.append(rules)

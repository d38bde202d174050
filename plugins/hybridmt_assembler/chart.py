"""Lays a sentence out in chart positions, and finds where rules apply in it.

No rule with slots spans more than the span limit, so time is linear in the sentence's length.
"""

from itertools import accumulate, combinations

from hybridmt import Sentence
from hybridmt_assembler.index import SourceWord
from hybridmt_assembler.rulebook import Rulebook
from hybridmt_assembler.rules import ANY, Scored, escape
from hybridmt_assembler.search import Match


class Chart:
    """The matches over one sentence. A compound takes one position for each of its parts."""

    def __init__(self, sentence: Sentence, rulebook: Rulebook) -> None:
        self._rulebook = rulebook
        self.matches: list[Match] = []
        self.tokens: list[int] = []
        """The token at each position."""
        self._words: list[SourceWord] = []
        symbols = list(map(escape, sentence.words))
        widths = [self._lay_out(token, word) for token, word in enumerate(symbols)]
        self.matches += [(rulebook.word(word).rules, (a, b)) for a, b, word in self._words]
        self.matches += rulebook.phrases(self._words)
        places = list(accumulate(widths, initial=0))
        for hint in sentence.hints:
            values = {"hints": 1, "hint_score": hint.score}
            found = Scored(" ".join(map(escape, hint.words)), ANY, values, hint.origin)
            rules = rulebook.compile(" ".join(symbols[hint.start : hint.stop]), [found])
            self.matches.append((rules, (places[hint.start], places[hint.stop])))

    def _lay_out(self, token: int, word: str) -> int:
        """Add a token's words, and return how many positions they take."""
        parts, start = self._rulebook.word(word).parts, len(self.tokens)
        stop = start + (len(parts) or 1)
        self.tokens += [token] * (stop - start)
        self._words += [(place, place + 1, part) for place, part in enumerate(parts, start)]
        self._words.append((start, stop, word))
        for first, cut, last in combinations(range(start, stop + 1), 3):
            self.matches.append((self._rulebook.compound, (first, last, first, cut, cut, last)))
        return stop - start

"""From words to their chain graph, with each word's readings remembered."""

from collections.abc import Callable, Iterable, Sequence

from hybridmt import Reading, is_mask
from hybridmt_shallow.caches import CACHE_SIZE
from hybridmt_shallow.chaingraph import ChainGraph
from hybridmt_shallow.chart import Category, Chart
from hybridmt_shallow.grammar import Grammar
from hybridmt_shallow.patterns import Pattern
from hybridmt_shallow.structures import Structure, word_structures

Analyse = Callable[[Sequence[str]], Sequence[Sequence[Reading]]]
Word = dict[Category, tuple[Structure, ...]]
"""A word's readings by category, likeliest first."""

_LARGEST_CHART = 400_000


class Analyser:
    """Morphological analysis and partial parsing, with phrases of at most `longest` words."""

    def __init__(
        self, analyse: Analyse, grammar: Grammar, longest: int, observed: Sequence[Pattern] = ()
    ) -> None:
        self._analyse, self._grammar, self._observed = analyse, grammar, observed
        self._longest = longest
        self._chart = Chart(grammar, observed)
        self.words: dict[str, Word] = {}

    def prepare(self, sentences: Iterable[Sequence[str]]) -> None:
        """Put the words of these sentences in `words`. Call it before `graph`."""
        if self._chart.size > _LARGEST_CHART:
            self._chart, self.words = Chart(self._grammar, self._observed), {}
        elif len(self.words) > CACHE_SIZE:
            self.words = {}
        forms = sorted({form for words in sentences for form in words if form not in self.words})
        plain = [form for form in forms if not is_mask(form)]
        readings = dict(zip(plain, self._analyse(plain), strict=True)) if plain else {}
        for form in forms:
            word = self.words[form] = {}
            for structure in word_structures(form, readings.get(form, ())):
                category = self._chart.category(structure)
                word[category] = (*word.get(category, ()), structure)

    def graph(self, words: Sequence[str]) -> ChainGraph:
        """The chain graph of a prepared sentence."""
        return ChainGraph(self._chart, [tuple(self.words[form]) for form in words], self._longest)

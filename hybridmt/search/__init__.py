"""Search through a word lattice or a chart with language models, shared by the engines."""

from hybridmt.search.chart import ChartMatch, ChartPath, ChartRule, ChartSearch, RuleSet
from hybridmt.search.lattice import Edge, LatticePath, LatticeSearch
from hybridmt.search.spelling import SpellingSearch, WordList

__all__ = [
    "ChartMatch",
    "ChartPath",
    "ChartRule",
    "ChartSearch",
    "Edge",
    "LatticePath",
    "LatticeSearch",
    "RuleSet",
    "SpellingSearch",
    "WordList",
]

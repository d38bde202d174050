"""Parallel corpora: their sources, cleaning, word alignment and the word lexicon."""

from hybridmt.corpus.bitext import Bitext
from hybridmt.corpus.lexicon import NULL, Lexicon
from hybridmt.corpus.neighbours import NeighbourIndex

__all__ = ["NULL", "Bitext", "Lexicon", "NeighbourIndex"]

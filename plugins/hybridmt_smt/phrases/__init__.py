"""Phrase-based translation: extraction and scoring, phrase tables, and the decoder.

models = {"lm": context.language_model()}
index = PhraseIndex(context, "phrases", inputs, lambda: Parallel(source, target, links), models)
decoder = Decoder([index], models)
best = next(decoder.decode([Query(words)], decoder.weights))[0].words
"""

from hybridmt_smt.phrases.decoder import Decoder, Limits, Reordering
from hybridmt_smt.phrases.index import IndexSettings, Parallel, PhraseIndex, PhrasePair
from hybridmt_smt.phrases.query import Derivation, Phrase, Query
from hybridmt_smt.phrases.table import PhraseTable, TableFiles, TableSettings

__all__ = [
    "Decoder",
    "Derivation",
    "IndexSettings",
    "Limits",
    "Parallel",
    "Phrase",
    "PhraseIndex",
    "PhrasePair",
    "PhraseTable",
    "Query",
    "Reordering",
    "TableFiles",
    "TableSettings",
]

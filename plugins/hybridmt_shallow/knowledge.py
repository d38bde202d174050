"""Loads, and learns where it must, what the engine knows about words."""

import re

from hybridmt import HYPHEN, Context, InputError, Morphology, Side, Words
from hybridmt_shallow.bidix import CompiledBidix, SourceBidix
from hybridmt_shallow.dictionary import Dictionary
from hybridmt_shallow.learned_forms import LearnedForms
from hybridmt_shallow.learned_lemmas import LearnedLemmas
from hybridmt_shallow.lexical import LexicalTransfer
from hybridmt_shallow.options import Bidix, ShallowOptions
from hybridmt_shallow.spelling import SpellingTransducer
from hybridmt_shallow.synthesis import Synthesiser

_PLAIN = re.compile(r"[^\W\d_]+(?:(?: ?, | |-)[^\W\d_]+)*")


def load_knowledge(
    options: ShallowOptions,
    context: Context,
    source: Morphology,
    target: Morphology,
    synthesiser: Synthesiser,
) -> tuple[LexicalTransfer, LearnedForms | None]:
    """Without a corpus, nothing is learned."""

    def tokenise(text: str, side: Side) -> Words:
        if len(text) < 2:
            return tuple(text.split())
        if _PLAIN.fullmatch(text):  # This spares most dictionaries the loading of the tokeniser.
            return tuple(text.replace(",", " ,").replace("-", f" {HYPHEN} ").split())
        found = context.tokenise(text, side)
        return tuple(HYPHEN if t.form == HYPHEN else found.surface(t) for t in found.tokens)

    learn = options.learn if context.has_corpus else frozenset()
    lexicon = LexicalTransfer(
        Dictionary(options.user_dictionaries, tokenise),
        Dictionary(options.dictionaries, tokenise),
        [_bidix(bidix, context) for bidix in options.apertium],
        LearnedLemmas(context, source, target) if "lemmas" in learn else None,
        SpellingTransducer(context, options.word_lists) if "spelling" in learn else None,
        synthesiser,
    )
    return lexicon, LearnedForms(context) if "forms" in learn else None


def _bidix(bidix: Bidix, context: Context) -> CompiledBidix | SourceBidix:
    if bidix.path.suffix != ".bin":
        return SourceBidix(bidix.path, bidix.reverse, context)
    if bidix.reverse:
        raise InputError(f"{bidix.path} is compiled for one direction. Name the other .bin file.")
    return CompiledBidix(bidix.path)

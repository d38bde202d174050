"""The source as the translation model sees it: factors, back-off keys, or stems and suffixes.

Skadiņš (2011), section 4.5.2, splits a word into a stem and a marked suffix, which are then
aligned and translated as two words.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from hybridmt import Alignment, Context, Sentence, Token, Words
from hybridmt_smt.options import SmtOptions
from hybridmt_smt.phrases import Parallel

_VERSION = 1
_BUILT_IN = ("lower", "prefix")
_FACTORED = "factored"
_SUFFIX_MARK = "\N{MODIFIER LETTER PLUS SIGN}"
NO_VALUE = "-"
LOWER_CASE = "lower-case words"
"""The view by which dictionaries are keyed."""


class Pieces(NamedTuple):
    """What is translated of a sentence. Token i has the pieces `starts[i]` to `starts[i + 1]`."""

    words: Words
    views: dict[str, Words]
    starts: Sequence[int]

    def relink(self, links: Alignment) -> Alignment:
        """Links from tokens, given links from pieces."""
        if len(self.starts) == len(self.words) + 1:
            return links
        tokens = self.tokens()
        return tuple(sorted({(tokens[piece], target) for piece, target in links}))

    def tokens(self) -> list[int]:
        """The token that each piece belongs to."""
        spans = zip(self.starts, self.starts[1:], strict=False)
        return [token for token, (start, stop) in enumerate(spans) for _ in range(start, stop)]


class SourceSide:
    """Treats the training corpus and the input alike."""

    def __init__(self, options: SmtOptions, context: Context) -> None:
        self._options, self._context = options, context
        self._keys = [name for name in options.backoff if name not in _BUILT_IN]
        self.views = (*[_FACTORED][: len(options.input_factors)], "form", *options.backoff)
        self.factors = [*options.input_factors, *self._keys, *["stem"] * (options.source != "form")]
        """The factors that enrichers must add."""
        enrichment = context.enrichment if self.factors else None
        self.inputs = [_VERSION, context.train, options.source, self.factors, enrichment]

    def pieces(self, sentence: Sentence) -> Pieces:
        """The words and views of an annotated sentence."""
        words: list[str] = []
        owners: list[Token | None] = []  # A suffix has no factors of its own.
        starts = [0]
        for token in sentence.tokens:
            parts = self._parts(token)
            words += parts
            owners += [token, None][: len(parts)]
            starts.append(len(words))
        pairs = list(zip(words, owners, strict=True))
        views = {
            name: tuple([(t and t.factors.get(name)) or w.lower() for w, t in pairs])
            for name in self._keys
        }
        if self._options.dictionaries:
            views[LOWER_CASE] = tuple([word.lower() for word in words])
        if names := self._options.input_factors:
            views[_FACTORED] = tuple([factored(w, t, names) if t else w for w, t in pairs])
        return Pieces(tuple(words), views, starts)

    @cached_property
    def corpus(self) -> Parallel:
        """The training corpus, which only a build step may ask for."""
        train = self._context.train
        if not self.factors:
            return Parallel(train.source, train.target, train.alignments)
        pieces = list(map(self.pieces, self._context.annotate(train.source, "source")))
        source = [sentence.words for sentence in pieces]
        views = {name: [sentence.views[name] for sentence in pieces] for name in pieces[0].views}
        split = self._options.source == "split"
        alignments = self._context.align(source, train.target) if split else train.alignments
        return Parallel(source, train.target, alignments, views)

    def _parts(self, token: Token) -> Words:
        form, mode = token.form, self._options.source
        stem = token.factors.get("stem", form)
        if mode == "form" or token.protected or not stem or len(stem) >= len(form):
            return (form,)
        if mode == "stem":
            return (form[: len(stem)],)
        return form[: len(stem)], _SUFFIX_MARK + form[len(stem) :].lower()


def factored(word: str, token: Token, names: Sequence[str]) -> str:
    """A word with some of its token's factors, as Moses writes it."""
    return "|".join([word, *(token.factors.get(name) or NO_VALUE for name in names)])

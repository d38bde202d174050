"""The immutable values that pass from one stage of the pipeline to the next."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

Side = Literal["source", "target"]
Words = tuple[str, ...]
Alignment = tuple[tuple[int, int], ...]
"""Links as (source index, target index), sorted."""

HYPHEN = "@-@"
"""The form of a hyphen that joins two words, as in `PDF @-@ Datei`."""

_MASK = re.compile(r"⟦\d+⟧")
_NO_FACTORS: Mapping[str, str] = {}


def mask(number: int) -> str:
    """The form that stands for a sentence's `number`th protected span, counted from 1."""
    return f"⟦{number}⟧"


def is_mask(word: str) -> bool:
    """Whether `word` stands for a protected span."""
    return word.startswith("⟦") and _MASK.fullmatch(word) is not None


def protected_key(word: str) -> str | None:
    """What a mask or number must match. A number may change its separators, as 0.5 to 0,5 does."""
    if word[0].isdecimal():
        digits = word.replace(".", "").replace(",", "").replace(":", "")
        return digits if digits.isdecimal() else None
    return word if is_mask(word) else None


def is_protected(word: str) -> bool:
    """Whether `word` is a mask or a number, which a translation must hold exactly once."""
    return protected_key(word) is not None


class Token(NamedTuple):
    """A word, number, punctuation mark or protected span.

    `form` is what engines see: truecased, never empty and free of white space. `start` and `end`
    are offsets into `Sentence.text`. An engine copies the form of a `protected` token (a number,
    or a mask such as `⟦1⟧`) to its output exactly once.
    """

    form: str
    start: int
    end: int
    protected: bool = False
    factors: Mapping[str, str] = _NO_FACTORS

    def with_factors(self, **factors: str) -> "Token":
        """A copy with these factors added."""
        return self._replace(factors={**self.factors, **factors})


class Term(NamedTuple):
    """A binding translation of `tokens[start:stop]`.

    The pipeline hides the tokens behind a mask, so it holds through every engine, and then writes
    the rendering (plain target text) that the language model likes best in that place.
    """

    start: int
    stop: int
    renderings: tuple[str, ...]


class Hint(NamedTuple):
    """A translation of `tokens[start:stop]` that an engine may use; `score` is a natural log."""

    start: int
    stop: int
    words: Words
    score: float
    origin: str


@dataclass(frozen=True, slots=True)
class Sentence:
    """Tokenised text. `text` is as the user wrote it, in NFC."""

    text: str
    tokens: tuple[Token, ...]
    terms: tuple[Term, ...] = ()
    hints: tuple[Hint, ...] = ()

    @classmethod
    def from_words(cls, words: Sequence[str]) -> "Sentence":
        """A sentence of words that are tokenised already."""
        tokens, start = [], 0
        for word in words:
            protected = is_mask(word) or word.isdecimal()
            tokens.append(Token(word, start, start + len(word), protected))
            start += len(word) + 1
        return cls(" ".join(words), tuple(tokens))

    @property
    def words(self) -> Words:
        """The tokens' forms."""
        return tuple([token.form for token in self.tokens])

    def surface(self, token: Token) -> str:
        """A token as it was written, before truecasing and masking."""
        return self.text[token.start : token.end]

    def with_tokens(self, tokens: Sequence[Token]) -> "Sentence":
        """A copy with each token replaced by its counterpart in `tokens`."""
        if len(tokens) != len(self.tokens):
            raise ValueError(f"expected {len(self.tokens)} tokens, got {len(tokens)}")
        return replace(self, tokens=tuple(tokens))


@dataclass(frozen=True, slots=True)
class Hypothesis:
    """One translation of a sentence, as truecased target tokens.

    `score` is the weighted sum of `features`; higher is better. The pipeline sets `origin` to the
    engine's name. `alignment` is optional, and helps to place inline tags and lost masks. `trace`
    is JSON that explains the result. `written` is set when an outside system wrote finished text:
    the pipeline then keeps that text's case and spacing. An `approved` hypothesis, such as an exact
    memory match, outranks all others.
    """

    words: Words
    features: Mapping[str, float] = field(default_factory=dict)
    score: float = 0.0
    origin: str = ""
    alignment: Alignment = ()
    trace: Mapping[str, Any] = field(default_factory=dict)
    written: Sentence | None = None
    approved: bool = False


@dataclass(frozen=True, slots=True)
class Proposals:
    """What the engines made of one sentence: each one's n-best list, best first.

    An engine that failed or had nothing to offer is absent from `outputs`.
    """

    source: Sentence
    outputs: Mapping[str, Sequence[Hypothesis]]


class Reading(NamedTuple):
    """One analysis of a word form.

    `features` are sorted (name, value) pairs. Built-in morphologies use the names of Universal
    Dependencies for them and for `pos`. `guessed` marks a reading inferred from the ending alone.
    """

    lemma: str
    pos: str
    features: tuple[tuple[str, str], ...] = ()
    guessed: bool = False


@dataclass(frozen=True, slots=True)
class Tree:
    """A phrase over `tokens[start:stop]`, headed by the token at index `head`.

    A leaf covers one token. The children of any other node cover its span in order.
    """

    label: str
    start: int
    stop: int
    head: int
    children: tuple["Tree", ...] = ()
    features: Mapping[str, str] = field(default_factory=dict)

"""Options from outside the translation model: the enrichers' hints, and copies of rare words."""

from collections.abc import Iterator

from hybridmt import Sentence, Words
from hybridmt_smt.phrases import Phrase, PhraseIndex
from hybridmt_smt.source import Pieces

_RARE = 2
# Hints are weighted by their origin, so far as the origins are known when weights are declared.
_ANALOGY = "unseen"
WEIGHTS = {
    "unknown": -9.8,
    "copied_name": -6.0,
    "copied_known": -4.2,
    "analogy": -4.8,
    "analogy_score": 3.8,
    "hint": -5.2,
    "hint_score": 3.0,
}


def spanning(pieces: Pieces, start: int, stop: int, words: Words, **features: float) -> Phrase:
    """An option for whole tokens, each linked to all of `words`."""
    first = pieces.starts[start]
    links = [(piece - first, j) for piece in pieces.starts[start:stop] for j in range(len(words))]
    return Phrase(first, pieces.starts[stop], words, features, tuple(links))


def hints(sentence: Sentence, pieces: Pieces) -> Iterator[Phrase]:
    """One option for each hint."""
    for hint in sentence.hints:
        kind = "analogy" if hint.origin == _ANALOGY else "hint"
        features = {kind: 1, f"{kind}_score": hint.score}
        yield spanning(pieces, hint.start, hint.stop, hint.words, **features)


def copies(sentence: Sentence, pieces: Pieces, index: PhraseIndex) -> Iterator[Phrase]:
    """A rare word may be a name, whatever the corpus has for it or for words that start alike."""
    for position, token in enumerate(sentence.tokens):
        form, seen = token.form, index.frequency(pieces.words[pieces.starts[position]], "form")
        if token.protected:
            yield spanning(pieces, position, position + 1, (form,))
        elif seen <= _RARE:
            name = not (form.isalpha() and form.islower())
            features = {"copied_name" if name else "unknown": 1, "copied_known": seen}
            yield spanning(pieces, position, position + 1, (form,), **features)


def unknown(sentence: Sentence, pieces: Pieces, piece: int) -> Phrase:
    """The last resort: a stem is copied as its whole word, and a suffix is dropped."""
    if piece not in pieces.starts:
        return Phrase(piece, piece + 1, (), {"unknown": 1})
    form = sentence.tokens[pieces.starts.index(piece)].form
    name = not (form.isalpha() and form.islower())
    return Phrase(piece, piece + 1, (form,), {"copied_name" if name else "unknown": 1}, ((0, 0),))

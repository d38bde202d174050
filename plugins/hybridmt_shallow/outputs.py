"""The word forms that the rules make of a node, each with its probability."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from hybridmt import Words
from hybridmt_shallow.lexical import Translation
from hybridmt_shallow.nodes import Option
from hybridmt_shallow.structures import Changes, Structure
from hybridmt_shallow.synthesis import Synthesiser

_GUESSED, _NEXT_FORM, _BARE_LEMMA = 0.6, 0.5, 0.2
_NEXT_LEMMA, _NEXT_IN_PHRASE, _NEXT_READING = 0.4, 0.75, 0.12


class Output(NamedTuple):
    """`witness` is the word as it would be without transfer rules, which the corpus can confirm."""

    user: bool = False
    probability: float = 0
    written: float = 0
    lemma: str = ""
    witness: Words | None = None


def outputs(
    synthesiser: Synthesiser,
    options: Sequence[Option],
    before: Changes,
    after: Changes,
    attached: bool,
) -> Iterator[tuple[Words, Output]]:
    """What each option generates. Where the morphology has no form, the lemma stands."""
    for reading, group in groupby(options, key=lambda option: option.reading):
        made = []
        for _, translation in group:
            natural = reading.changed(dict(translation.changes))
            final = reading.changed(dict(before + translation.changes + after))
            forms = _forms(synthesiser, translation, final)
            plain = forms if final == natural else _forms(synthesiser, translation, natural)
            made.append((translation, forms, plain[0] if plain and plain != forms else None))
        # A learned or guessed lemma that does not inflect is wrong: the others take its share.
        sound = [item for item in made if item[1] or item[0].written] or made[:1]
        scale = _prior(reading, attached) * sum(item[0].probability for item in made)
        scale /= sum(item[0].probability for item in sound)
        for translation, forms, witness in sound:
            weight = scale * (_GUESSED if "guessed" in reading and not translation.written else 1)
            lemma = " ".join(translation.words)
            if not forms:
                forms = (tuple(lemma.replace("#", "").split()),)
                weight *= 1 if reading.text("form").lower() == reading["lemma"] else _BARE_LEMMA
            for words in forms:
                shares = weight * translation.probability, weight * translation.written
                yield words, Output(translation.user, *shares, lemma, witness)
                weight *= _NEXT_FORM


def cased(words: Words, form: str) -> Words:
    """Target words with the initial capital, or the capitals, of the source form."""
    if not (words and form[:1].isupper()):
        return words
    if len(form) > 1 and form.isupper():
        return tuple(word.upper() for word in words)
    return (words[0][0].upper() + words[0][1:], *words[1:])


def _forms(synthesiser: Synthesiser, offer: Translation, structure: Structure) -> tuple[Words, ...]:
    if fixed := tuple(structure.text("target").split()):
        return synthesiser.inflect(fixed, structure) or (fixed,)
    return (offer.words,) if offer.literal else synthesiser.inflect(offer.words, structure)


def _prior(reading: Structure, attached: bool) -> float:
    """The morphology's order counts for less once a rule of the grammar vouches for a reading."""
    rank = int(reading.text("rank") or 0)
    if attached:
        return _NEXT_IN_PHRASE**rank
    return _NEXT_LEMMA**rank / (1 + _NEXT_READING * int(reading.text("subrank") or 0))

"""Hides binding terms behind masks, and chooses among their renderings afterwards."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from hybridmt.datatypes import Sentence, Term, Token, Words, is_mask, mask


def hide_terms(sentence: Sentence) -> Sentence:
    """Turn each term into one mask. Of overlapping terms, the one added first holds."""
    if not sentence.terms:
        return sentence
    taken = {index for index, token in enumerate(sentence.tokens) if is_mask(token.form)}
    masks = len(taken)
    starting: dict[int, Term] = {}
    for term in sentence.terms:
        if term.renderings and taken.isdisjoint(span := range(term.start, term.stop)):
            taken.update(span)
            starting[term.start] = term
    tokens: list[Token] = []
    terms: list[Term] = []
    moved: dict[int, int] = {}
    for index, token in enumerate(sentence.tokens):
        if index in starting:
            term = starting[index]
            terms.append(Term(len(tokens), len(tokens) + 1, term.renderings))
            end = sentence.tokens[term.stop - 1].end
            tokens.append(Token(mask(masks + len(terms)), token.start, end, True, token.factors))
        elif index not in taken or is_mask(token.form):
            moved[index] = len(tokens)
            tokens.append(token)
    hints = tuple(
        hint._replace(start=moved[hint.start], stop=moved[hint.stop - 1] + 1)
        for hint in sentence.hints
        if taken.isdisjoint(range(hint.start, hint.stop))
    )
    return replace(sentence, tokens=tuple(tokens), terms=tuple(terms), hints=hints)


def choose_renderings(
    words: Words, source: Sentence, score: Callable[[Sequence[str]], float]
) -> dict[str, str]:
    """For each hidden term's mask, the rendering with which `words` score best; ties go first."""
    options = {source.tokens[term.start].form: term.renderings for term in source.terms}
    chosen = {form: renderings[0] for form, renderings in options.items()}

    def fluency(trial: dict[str, str]) -> float:
        return score([piece for word in words for piece in trial.get(word, word).split()])

    for form, renderings in options.items():
        if len(renderings) > 1:
            scores = [fluency(chosen | {form: rendering}) for rendering in renderings]
            chosen[form] = renderings[scores.index(max(scores))]
    return chosen

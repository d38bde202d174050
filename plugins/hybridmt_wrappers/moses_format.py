"""Moses's escaped, factored input lines and its n-best lines."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from hybridmt import HYPHEN, Hypothesis, Sentence, Token
from hybridmt.files import escape_moses

FENCE = "⟦0⟧"
"""A word that no sentence holds: masks count from 1."""

_UNESCAPES = {escape_moses(sign): sign for sign in "&|<>'\"[]"}
_ENTITY = re.compile("|".join(_UNESCAPES))
_INNER_HYPHEN = re.compile(r"(?<=[^\W_])-(?=[^\W_])")
_ENTRY = re.compile(r"(\d+) ?\|\|\|(.*?)\|\|\|(.*?)\|\|\|([^|]*)(?:\|\|\|([^|]*))?.*").fullmatch


class Word(NamedTuple):
    """A word as Moses gets it, and the indices of the tokens that it is made of."""

    factors: tuple[str, ...]
    protected: bool
    tokens: range


class Entry(NamedTuple):
    """One line of an n-best list."""

    number: int
    words: list[str]
    features: dict[str, float]
    score: float
    links: list[tuple[int, int]]


def escape(text: str) -> str:
    """One factor, with the characters that Moses reserves as entities."""
    return "_".join(escape_moses(text).split())


def unescape(text: str) -> str:
    """The inverse of `escape`."""
    return _ENTITY.sub(lambda found: _UNESCAPES[found[0]], text)


def source_words(sentence: Sentence, factors: Sequence[str], split_hyphens: bool) -> list[Word]:
    """Without `split_hyphens`, `t @-@ shirt` is one word. A missing factor repeats the form."""
    tokens, words = sentence.tokens, []
    for span in _spans(tokens, split_hyphens):
        parts = [tokens[index] for index in span]
        values = ["".join(_factor(token, name) for token in parts) for name in factors]
        values = [value if split_hyphens else value.replace(HYPHEN, "-") for value in values]
        words.append(Word(tuple(values), parts[0].protected, span))
    return words


def _spans(tokens: Sequence[Token], split_hyphens: bool) -> list[range]:
    spans: list[range] = []
    for index, token in enumerate(tokens):
        joins = index > 0 and not split_hyphens and HYPHEN in (tokens[index - 1].form, token.form)
        if joins and not (tokens[index - 1].protected or token.protected):
            spans[-1] = range(spans[-1].start, index + 1)
        else:
            spans.append(range(index, index + 1))
    return spans


def _factor(token: Token, name: str) -> str:
    return (name != "form" and token.factors.get(name)) or token.form


def input_line(words: Sequence[Word], output_factors: int) -> str:
    """Markup forces each protected word on all `output_factors`; with none there is no markup."""
    written = []
    for word in words:
        text = "|".join(map(escape, word.factors))
        if word.protected and output_factors:
            forced = "|".join([escape(word.factors[0])] * output_factors)
            text = f'<n translation="{forced}">{text}</n>'
        written.append(text)
    return " ".join(written)


def parse_entry(line: str) -> Entry | None:
    """None for a line of another kind, such as moses2's 1-best. Bad numbers raise `ValueError`."""
    fields = _ENTRY(line)
    if fields is None:
        return None
    words = [unescape(word.partition("|")[0]) for word in fields[2].split()]
    links = [(int(s), int(t)) for s, t in re.findall(r"(\d+)-(\d+)", fields[5] or "")]
    return Entry(int(fields[1]), words, dict(_features(fields[3])), float(fields[4]), links)


def _features(field: str) -> Iterator[tuple[str, float]]:
    """`TM0= a b` gives `TM0_0` and `TM0_1`."""
    for name, numbers in re.findall(r"(\S+)=((?: +[^\s=]+(?!\S))*)", field):
        values = numbers.split()
        for index, value in enumerate(values):
            yield (name if len(values) == 1 else f"{name}_{index}"), float(value)


def to_hypothesis(entry: Entry, source: Sequence[Word], sentence: Sentence) -> Hypothesis:
    """The entry in the pipeline's tokens. A copied word gets back the form that it had."""
    copies: Mapping[str, list[str]] = {
        word.factors[0]: [sentence.tokens[index].form for index in word.tokens]
        for word in source
        if not word.factors[0].isalpha()
    }
    words: list[str] = []
    places = []
    for word in entry.words:
        parts = copies.get(word) or _INNER_HYPHEN.sub(f" {HYPHEN} ", word).split()
        places.append(range(len(words), len(words) + len(parts)))
        words += parts
    alignment = {
        (token, place)
        for s, t in entry.links
        if s < len(source) and t < len(places)
        for token in source[s].tokens
        for place in places[t]
    }
    return Hypothesis(tuple(words), entry.features, entry.score, alignment=(*sorted(alignment),))

"""Morphological synthesis: forms of a translation that the corpus never had.

The corpus teaches which lemmas translate each other, and which target tags go with each shape of
source word. Both tables are kept as rules: from a lemma to a lemma, and from a shape to a tag.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from math import log
from typing import NamedTuple

from hybridmt import Morphology, Reading
from hybridmt_assembler.index import RuleIndex
from hybridmt_assembler.links import LinkCounts
from hybridmt_assembler.rules import ANY, Label, Rule, possible, safe_name

_INHERENT = frozenset({"Aspect", "Animacy"})
_NOUNS = ("NOUN", "PROPN")
_INFLECTED = (*_NOUNS, "ADJ", "VERB")
_PRIOR = 4  # how many observations a word class's tags count for beside those of a shape
_TAGS, _FORMS = 24, 8
_VERB_TAGS = 10  # A verb has so many forms that each request is slow.
_LEAST_SHARE, _UNSEEN_FORM = 0.012, 0.02
_UNIT = 12  # the count of one observation, which an ambiguous form's tags divide

Pairs = tuple[tuple[str, str], ...]


class Tag(NamedTuple):
    """A reading without its lemma."""

    pos: str
    features: Pairs


def shape(word: str, lemma: str) -> str:
    """What a word's spelling says about its inflection."""
    lower = word.lower()
    change = "=" if lower == lemma else "+" if lower.startswith(lemma[:-2]) else "~"
    return f"{'A' if word[0].isupper() else 'a'}{change}{lower[-2:]}"


def word_class(reading: Reading) -> str:
    """The part of speech of a reading's lemma: participles and gerunds belong to verbs."""
    return "VERB" if any(name == "VerbForm" for name, _ in reading.features) else reading.pos


@lru_cache(maxsize=1 << 12)
def _tag(pos: str, features: Pairs) -> str:
    inherent = _INHERENT | {"Gender"} if pos in _NOUNS else _INHERENT
    return " ".join([pos, *(f"{name}={value}" for name, value in features if name not in inherent)])


def learn(
    counts: LinkCounts, lemma_of: Callable[[str], str], morphology: Morphology | None
) -> Iterator[Rule]:
    """The two tables. Without a morphology, each target form is a lemma of its own."""
    tags = Counter[tuple[str, str]]()

    @cache
    def analyse(form: str) -> tuple[str, str, list[str]]:
        readings = morphology.analyse([form])[0] if morphology else ()
        if not readings or readings[0].pos not in _INFLECTED or readings[0].lemma.split()[1:]:
            return form, ANY, []
        first = readings[0]
        found = [_tag(r.pos, r.features) for r in readings if r[:2] == first[:2]]
        return first.lemma, word_class(first), list(dict.fromkeys(found))

    for (word, form), count in counts.pairs.items():
        if word.isalpha() and form.isalpha() and counts.strength(word, form) > 0.03:
            lemma, kind, found = analyse(form)
            yield Rule(lemma_of(word), lemma, kind, count)
            for tag in found:  # Rare words are the ones to inflect, so a frequent pair counts less.
                share = round(_UNIT * min(count, 3) / len(found))
                tags[f"{kind} {shape(word, lemma_of(word))}", tag] += share
                tags[f"{kind} *", tag] += share
    yield from (Rule(key, tag, ANY, count) for (key, tag), count in tags.items() if count)


class Form(NamedTuple):
    """A word form with its label and log probability."""

    text: str
    label: str
    score: float


class Synthesiser:
    """Inflects target lemmas as the corpus inflected the translations of similar source words."""

    def __init__(
        self, lemmas: RuleIndex, morphology: Morphology | None, agreement: tuple[str, ...]
    ) -> None:
        self._lemmas, self._morphology, self._agreement = lemmas, morphology, agreement
        self._tags = lru_cache(1 << 12)(self._likely_tags)
        self._label = lru_cache(1 << 14)(self._label_of)

    def class_of(self, lemma: str) -> str:
        """The word class of a dictionary's word."""
        return next(map(word_class, self._readings(lemma)), ANY)

    def forms(self, lemma: str, kind: str, source_shape: str) -> list[Form]:
        """The likeliest forms of a lemma of this word class."""
        if not self._morphology or kind not in _INFLECTED:
            return [Form(lemma, safe_name(kind), 0.0)]
        own = [Tag(reading.pos, reading.features) for reading in self._readings(lemma)]
        likely = self._tags(kind, source_shape)
        generated = self._morphology.generate([Reading(lemma, *tag) for tag in likely])
        shares, tags = {lemma: _UNSEEN_FORM}, {lemma: [tag for tag in own if tag.pos == kind]}
        for (tag, share), forms in zip(likely.items(), generated, strict=True):
            for form in forms[:2]:
                shares[form] = shares.get(form, 0) + share / len(forms[:2])
                tags.setdefault(form, []).append(tag)
        inherent = own[0].features if own and kind in _NOUNS else ()
        total = sum(shares.values())
        return [
            Form(form, self._label(kind, inherent, *tags[form]), log(shares[form] / total))
            for form in sorted(shares, key=lambda form: -shares[form])[:_FORMS]
        ]

    def _readings(self, lemma: str) -> list[Reading]:
        readings = self._morphology.analyse([lemma])[0] if self._morphology else ()
        return [reading for reading in readings if reading.lemma == lemma]

    def _label_of(self, kind: str, inherent: Pairs, *tags: Tag) -> str:
        features = possible([dict(inherent + tag.features) for tag in tags], self._agreement)
        return str(Label(safe_name(tags[0].pos if tags else kind), features))

    def _likely_tags(self, kind: str, source_shape: str) -> dict[Tag, float]:
        general = self._lemmas.rules(f"{kind} *")
        own = {rule.body: rule.seen for rule in self._lemmas.rules(f"{kind} {source_shape}")}
        prior = _UNIT * _PRIOR / max(1, sum(rule.seen for rule in general))
        total = sum(own.values()) + _UNIT * _PRIOR
        shares = {r.body: (own.get(r.body, 0) + prior * r.seen) / total for r in general}
        tags, most = {}, _VERB_TAGS if kind == "VERB" else _TAGS
        for text in sorted(shares, key=lambda text: -shares[text])[:most]:
            if shares[text] >= _LEAST_SHARE:
                pos, *items = text.split()
                pairs = (item.partition("=") for item in items)
                tags[Tag(pos, tuple((name, value) for name, _, value in pairs))] = shares[text]
        return tags

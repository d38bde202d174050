"""Morphological synthesis: forms of a translation that the corpus never had.

The corpus teaches which lemmas translate each other, and which target tags go with each shape of
source word. Both tables are kept as rules: from a lemma to a lemma, and from a shape to a tag.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from math import log

from hybridmt import Morphology, Reading
from hybridmt_assembler.links import LinkCounts
from hybridmt_assembler.rules import ANY, Rule
from hybridmt_assembler.store import RuleStore

_INHERENT = frozenset({"Aspect", "Animacy"})
_NOUNS = ("NOUN", "PROPN")
_INFLECTED = (*_NOUNS, "ADJ", "VERB")
_PRIOR = 4  # how many observations a word class's tags count for beside those of a shape
_TAGS, _FORMS = 24, 8
_UNSEEN_FORM = 0.02


def lemmatiser(language: str) -> Callable[[str], str]:
    """From a source word to its lemma in lower case, for the languages that simplemma has."""

    @lru_cache(maxsize=1 << 17)
    def lemma(word: str) -> str:
        import simplemma

        try:
            return simplemma.lemmatize(word, lang=language.partition("-")[0]).lower()
        except ValueError:
            return word.lower()

    return lemma


def shape(word: str, lemma: str) -> str:
    """What a word's spelling says about its inflection."""
    lower = word.lower()
    change = "=" if lower == lemma else "+" if lower.startswith(lemma[:-2]) else "~"
    return f"{'A' if word[0].isupper() else 'a'}{change}{lower[-2:]}"


def word_class(reading: Reading) -> str:
    """The part of speech of a reading's lemma: participles and gerunds belong to verbs."""
    return "VERB" if any(name == "VerbForm" for name, _ in reading.features) else reading.pos


@lru_cache(maxsize=1 << 12)
def _tag(pos: str, features: tuple[tuple[str, str], ...]) -> str:
    inherent = _INHERENT | {"Gender"} if pos in _NOUNS else _INHERENT
    return " ".join([pos, *(f"{name}={value}" for name, value in features if name not in inherent)])


def learn(counts: LinkCounts, language: str, morphology: Morphology | None) -> Iterator[Rule]:
    """The two tables. Without a morphology, each target form is a lemma of its own."""
    lemma_of, tags = lemmatiser(language), Counter[tuple[str, str]]()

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
                share = round(12 * min(count, 3) / len(found))
                tags[f"{kind} {shape(word, lemma_of(word))}", tag] += share
                tags[f"{kind} *", tag] += share
    yield from (Rule(key, tag, ANY, count) for (key, tag), count in tags.items() if count)


class Synthesiser:
    """Inflects target lemmas as the corpus inflected the translations of similar source words."""

    def __init__(self, lemmas: RuleStore, morphology: Morphology | None) -> None:
        self._lemmas, self._morphology = lemmas, morphology
        self._tags = lru_cache(1 << 12)(self._likely_tags)

    def class_of(self, lemma: str) -> str:
        """The word class of a dictionary's word."""
        readings = self._morphology.analyse([lemma])[0] if self._morphology else ()
        return next((word_class(r) for r in readings if r.lemma == lemma), ANY)

    def forms(self, lemma: str, kind: str, source_shape: str) -> list[tuple[str, str, float]]:
        """The likeliest forms, each with its part of speech and log probability."""
        if not self._morphology or kind not in _INFLECTED:
            return [(lemma, kind, 0.0)]
        tags = self._tags(kind, source_shape)
        generated = self._morphology.generate([Reading(lemma, *tag) for tag, _ in tags])
        shares, classes = {lemma: _UNSEEN_FORM}, {lemma: kind}
        for ((pos, _), share), forms in zip(tags, generated, strict=True):
            for form in forms[:2]:
                shares[form] = shares.get(form, 0) + share / len(forms[:2])
                classes.setdefault(form, pos)
        total = sum(shares.values())
        best = sorted(shares, key=lambda form: -shares[form])[:_FORMS]
        return [(form, classes[form], log(shares[form] / total)) for form in best]

    def _likely_tags(
        self, kind: str, source_shape: str
    ) -> list[tuple[tuple[str, tuple[tuple[str, str], ...]], float]]:
        general = self._lemmas.rules(f"{kind} *")
        own = {rule.body: rule.seen for rule in self._lemmas.rules(f"{kind} {source_shape}")}
        prior = 12 * _PRIOR / max(1, sum(rule.seen for rule in general))
        total = sum(own.values()) + 12 * _PRIOR
        shares = {r.body: (own.get(r.body, 0) + prior * r.seen) / total for r in general}
        tags = []
        for tag in sorted(shares, key=lambda tag: -shares[tag])[:_TAGS]:
            pos, *items = tag.split()
            features = tuple((n, v) for n, _, v in (item.partition("=") for item in items))
            tags.append(((pos, features), shares[tag]))
        return tags

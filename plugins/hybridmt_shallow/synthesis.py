"""Morphological synthesis: from a target lemma and a feature structure to word forms."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import product

from hybridmt import HYPHEN, Morphology, Reading, Words
from hybridmt_shallow.caches import CACHE_SIZE
from hybridmt_shallow.patterns import PRESENT
from hybridmt_shallow.structures import WORD_ATTRIBUTES, Changes, Structure

INHERENT = ("Gender", "Animacy")
"""The features that a noun has of its own."""
NOUNS = ("NOUN", "PROPN")
TAGS = "Tags"
"""The feature in which Apertium's morphologies keep their own tags."""
TAG_VALUES = {
    "Gender": {"Masc": "m", "Fem": "f"},
    "Number": {"Sing": "sg", "Plur": "pl"},
    "Person": {"1": "p1", "2": "p2", "3": "p3"},
}
# For each feature, the tag of a form that serves all its values, and that of a value left open.
_OPEN_TAGS = {"Gender": ("mf", "GD"), "Number": ("sp", "ND"), "Person": ("", "PD")}
_OUR_OWN = WORD_ATTRIBUTES | {"gfunc", "target"}
_MOST_FORMS = 3
_INNER_HYPHEN = re.compile(r"(?<=\w)-(?=\w)")

Features = tuple[tuple[str, str], ...]


class Synthesiser:
    """Inflects one lemma, or an expression of several words by its head."""

    def __init__(self, morphology: Morphology, respell: Callable[[Words], Words]) -> None:
        self._morphology, self._respell = morphology, respell
        self._forms = lru_cache(CACHE_SIZE)(self._generate)
        self._heads = lru_cache(CACHE_SIZE)(self._head)

    def inflect(self, words: Words, structure: Structure) -> tuple[Words, ...]:
        """The forms that fit the structure, best first; none if the morphology has none."""
        pos, features = structure.text("pos"), morphological(structure)
        if len(words) == 1:
            return self._forms(words[0], pos, features)
        place, head = self._heads(words, pos)
        if head is None:
            return ()
        choices = [
            self._forms(head.lemma, pos, features)
            if index == place
            else [self._agreeing(word, head, dict(features))]
            for index, word in enumerate(words)
        ]
        return tuple(sum(parts, ()) for parts in product(*choices))

    def inherent(self, words: Words, source: Structure) -> Changes:
        """A target noun's own features. It keeps those of the source if it can have them."""
        pos = source.text("pos")
        head = self._heads(words, pos, source.text("Gender"))[1] if pos in NOUNS else None
        own = dict(head.features) if head else {}
        if head is None or "Gender" not in own:
            return ()
        if head.guessed and own["Gender"] == source.get("Gender"):
            return ()
        return tuple((name, own.get(name)) for name in INHERENT)

    def _head(self, words: Words, pos: str, gender: str = "") -> tuple[int, Reading | None]:
        """The first word that is a lemma of this part of speech, and its reading."""
        kinds = NOUNS if pos in NOUNS else (pos,)
        found = [
            (place, reading)
            for place, readings in enumerate(self._morphology.analyse(words))
            for reading in readings
            if reading.pos in kinds and reading.lemma.lower() == words[place].lower()
        ]

        def doubt(item: tuple[int, Reading]) -> tuple[bool, int, bool]:
            return item[1].guessed, item[0], ("Gender", gender) not in item[1].features

        return min(found, key=doubt) if found else (0, None)

    def _agreeing(self, word: str, head: Reading, features: dict[str, str]) -> Words:
        """An adjective that agrees with the head's lemma goes on agreeing; other words stay."""
        cited = dict(head.features)
        for reading in self._morphology.analyse([word])[0]:
            own = {name: value for name, value in reading.features if name != TAGS}
            shared = own.keys() & cited.keys()
            if reading.pos in ("ADJ", "DET") and shared and all(own[n] == cited[n] for n in shared):
                wanted = own | {name: features[name] for name in shared if name in features}
                if forms := self._forms(reading.lemma, reading.pos, tuple(sorted(wanted.items()))):
                    return forms[0]
        return (word,)

    def _generate(self, lemma: str, pos: str, features: Features) -> tuple[Words, ...]:
        for attempt in _attempts(dict(features)):
            readings = [Reading(lemma, pos, tuple(sorted(one.items()))) for one in attempt]
            if forms := [form for found in self._morphology.generate(readings) for form in found]:
                return tuple(dict.fromkeys(self._respell(_tokens(f)) for f in forms))[:_MOST_FORMS]
        return ()


def morphological(structure: Structure) -> Features:
    """The attributes that a morphology should see. One with a set of values is left open."""
    return tuple(
        sorted(
            (name, value)
            for name, value in structure.items()
            if name not in _OUR_OWN and type(value) is str and value != PRESENT
        )
    )


def _attempts(features: dict[str, str]) -> Iterator[list[dict[str, str]]]:
    """Apertium's tags, made to follow the features that transfer has set; then the features."""
    if tags := features.pop(TAGS, ""):
        slots = [_fillers(tag, features) for tag in re.findall("<(.*?)>", tags)]
        yield [{TAGS: "".join(f"<{tag}>" for tag in choice)} for choice in product(*slots)]
    yield [features]


def _fillers(tag: str, features: dict[str, str]) -> list[str]:
    for name, tags in TAG_VALUES.items():
        common, undecided = _OPEN_TAGS[name]
        if tag in (common, undecided, *tags.values()):
            if features.get(name) in tags:
                return [tags[features[name]], *filter(None, [common])]
            return [tag] if tag != undecided else list(tags.values())
    return [tag]


def _tokens(form: str) -> Words:
    return tuple(_INNER_HYPHEN.sub(f" {HYPHEN} ", form).split())

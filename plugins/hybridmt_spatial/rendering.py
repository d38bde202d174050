"""The target language's name for a toponym, in the case forms that its place allows."""

from collections.abc import Sequence

from rapidfuzz.fuzz import ratio

from hybridmt_spatial.declension import (
    ACCUSATIVE,
    CASES,
    DATIVE,
    GENITIVE,
    LOCATIVE,
    NOMINATIVE,
    Declension,
)
from hybridmt_spatial.keys import fold
from hybridmt_spatial.ontology import Doubt, Ontology
from hybridmt_spatial.regions import CITY
from hybridmt_spatial.resolution import Toponym
from hybridmt_spatial.text import Text
from hybridmt_spatial.world import Rank


class Renderer:
    """Narrows the cases by the source's words; the language model chooses among the rest."""

    def __init__(self, ontology: Ontology) -> None:
        self._ontology, self._lists = ontology, ontology.lists
        self.declension = Declension(ontology.words[ontology.target])

    def name(self, toponym: Toponym, written: str) -> str | None:
        """The region's name. A town without one borrows that of a larger town of the same name."""
        region, ontology = toponym.region, self._ontology
        names = ontology.names(region.id, ontology.target)
        if region.kind == CITY and not (names and names[0][1] < Rank.GUESSED):
            for other, *_ in toponym.mention.senses:
                namesake = other.kind == CITY and other.name == region.name
                if namesake and (borrowed := ontology.names(other.id, ontology.target)):
                    return borrowed[0][0]
        if not names:
            return None
        if names[0][1] > Rank.USER and toponym.mention.doubt == Doubt.CAPITALS:
            return next((name for name, _ in names if name.isupper()), names[0][0])
        if names[0][1] > Rank.USER and ontology.key(written) != ontology.key(region.name):
            # One alias is translated by another that is much like it: Britain by Britanija.
            alike = max((name for name, _ in names), key=lambda n: ratio(fold(n), fold(written)))
            if ratio(fold(alike), fold(written)) >= 75:
                return alike
        return names[0][0]

    def cases(self, text: Text, toponyms: Sequence[Toponym]) -> list[Sequence[int]]:
        """For each toponym, its possible cases. One in a list takes those of the one before."""
        found: list[Sequence[int]] = []
        done = 0
        for mention, _ in toponyms:
            gap = text.between(done, mention.start)
            joined = found and gap and all(map(self._joins, gap))
            own = self._cases(text, mention.start, mention.stop)
            found.append(found[-1] if joined and own != (GENITIVE,) else own)
            done = mention.stop
        return found

    def _joins(self, word: str) -> bool:
        return word == "," or word in self._lists["conjunctions"] or word in self._lists["articles"]

    def _cases(self, text: Text, start: int, stop: int) -> Sequence[int]:
        lists, keys = self._lists, text.keys
        before = start - 1 - (keys[start - 1] in lists["placeAdjectives"])
        before -= keys[before] in lists["articles"]
        previous, following = keys[before], keys[stop]
        if not any(keys[:start]) and not any(keys[stop:]):
            return (NOMINATIVE,)
        if not lists["locativeCues"]:
            return CASES
        if following in lists["possessives"] or following in lists["placeNouns"]:
            return (GENITIVE,)
        modifies = bool(following) and following not in lists["functionWords"]
        if previous in lists["locativeCues"]:
            return (LOCATIVE, GENITIVE) if modifies else (LOCATIVE,)
        if previous in lists["genitiveCues"]:
            return (GENITIVE,)
        if before < text.first:
            return (NOMINATIVE,)
        if previous in lists["placeCues"]:
            return (ACCUSATIVE, GENITIVE, DATIVE)
        return tuple(case for case in CASES if case != LOCATIVE)

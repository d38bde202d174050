"""Finds the names in a sentence that may be toponyms, and says what their context suggests."""

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from hybridmt_spatial.ontology import Doubt, Ontology, Sense
from hybridmt_spatial.regions import CITY
from hybridmt_spatial.text import Text
from hybridmt_spatial.world import Rank

_INSIDE_NAMES = frozenset(".-–'’&")
_NO_PART_OF_NAMES = ("placeNouns", "placeCues", "placeAdjectives", "functionWords")
_WELL_KNOWN = 100_000
_MAX_SENSES = 40


class Evidence(Enum):
    """How far the words around a name show that it is a place's."""

    ENOUGH = 0
    RELATED = 1
    """Only if a place near it is named too."""
    QUALIFIED = 2
    """Only as a part of `Reading, England` or `Reading, PA`."""
    ADJECTIVE = 3
    """It is no toponym, but tells where the sentence is set."""


class Mention(NamedTuple):
    """`tokens[start:stop]`, and the regions that they can name.

    `compound` marks a part of a longer name, such as `Washington Post` or `Europe/Riga`.
    """

    start: int
    stop: int
    senses: tuple[Sense, ...]
    doubt: int = Doubt.NONE
    evidence: Evidence = Evidence.ENOUGH
    compound: bool = False


class Spotter:
    """Takes the longest name at each capitalised word, in time linear in the sentence."""

    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._lists = ontology.lists

    def spot(self, text: Text) -> list[Mention]:
        """The possible toponyms, from left to right."""
        found = list(self._names(text))
        plain = (m for m in found if m.doubt <= Doubt.CAPITALS or _is_short(m, text))
        named = {index for mention in plain for index in range(mention.start, mention.stop)}
        return list(filter(None, (self._judge(mention, text, named) for mention in found)))

    def _names(self, text: Text) -> Iterator[Mention]:
        done = 0
        for start, written in enumerate(text.written):
            # The training corpus is truecased, which may have cost its first word the capital.
            if start < done or not (written[:1].isupper() or start == text.first):
                continue
            if (key := text.keys[start]) and (mention := self._longest(text, start, key)):
                done = mention.stop
                yield mention

    def _longest(self, text: Text, start: int, key: str) -> Mention | None:
        doubts, limit = self._ontology.starting(key.partition(" ")[0])
        best, stop = None, start + 1
        while len(key) <= limit:
            last = text.written[stop - 1]
            fits = stop == start + 1 or not last.islower() or not last[0].isalpha()
            if key in doubts and text.keys[stop - 1] and (fits or doubts[key] == Doubt.NONE):
                best = stop, key
            if text.keys[stop]:
                key = f"{key} {text.keys[stop]}"
            elif text.written[stop] not in _INSIDE_NAMES:
                break
            stop += 1
        if best is None:
            return None
        stop, key = best
        last = text.written[stop - 1]
        stop += "." in last and text.written[stop] == "." and bool(text.written[stop + 1])
        return Mention(start, stop, self._ontology.senses(key)[:_MAX_SENSES], doubts[key])

    def _judge(self, mention: Mention, text: Text, named: set[int]) -> Mention | None:
        word = text.written[mention.start]
        senses = tuple(sense for sense in mention.senses if sense.rank <= Rank.GUESSED)
        if word.islower() and (mention.doubt or self._ontology.is_word(word)):
            return None
        if _is_short(mention, text):
            short = tuple(sense for sense in mention.senses if sense.rank == Rank.ABBREVIATION)
            return mention._replace(senses=short, evidence=Evidence.QUALIFIED)
        if adjectives := tuple(sense for sense in mention.senses if sense.rank == Rank.ADJECTIVE):
            return mention._replace(senses=adjectives, evidence=Evidence.ADJECTIVE)
        if not senses or (mention.doubt == Doubt.CAPITALS and not word.isupper()):
            return None
        before = self._in_name(text, mention.start - 1, named)
        after = self._in_name(text, mention.stop, named)
        if self._is_person(mention, text, before, after):
            return None
        in_path = "/" in (text.written[mention.start - 1], text.written[mention.stop])
        mention = mention._replace(senses=senses, compound=before or after or in_path)
        return mention._replace(evidence=self._evidence(mention, text))

    def _in_name(self, text: Text, index: int, named: set[int]) -> bool:
        """Whether the token next to a toponym makes a longer name with it."""
        key, lists = text.keys[index], self._lists
        if not text.is_capital(index) or index in named:
            return False
        if any(key in lists[name] for name in _NO_PART_OF_NAMES):
            return False
        return not (text.opens(index) and self._ontology.is_word(key))

    def _is_person(self, mention: Mention, text: Text, before: bool, after: bool) -> bool:
        """A title, or a name beside it that is no ordinary word: `Michael Jordan`."""
        previous = mention.start - 1 - (text.written[mention.start - 1] == ".")
        if (
            text.keys[previous] in self._lists["nameTitles"]
            and not text.written[previous].islower()
        ):
            return True
        neighbours = [mention.start - 1] * before + [mention.stop] * after
        return mention.doubt != Doubt.CAPITALS and any(
            not self._ontology.is_word(text.keys[index]) and text.written[index].istitle()
            for index in neighbours
        )

    def _evidence(self, mention: Mention, text: Text) -> Evidence:
        lists, keys, largest = self._lists, text.keys, mention.senses[0].region
        previous, following = keys[mention.start - 1], keys[mention.stop]
        if mention.doubt == Doubt.CAPITALS:
            is_word = self._ontology.is_word(keys[mention.start])
            plain = is_word and previous not in lists["articles"] and text.shouted
            return Evidence.QUALIFIED if plain else Evidence.ENOUGH
        located = previous in lists["locativeCues"] or previous in lists["placeAdjectives"]
        owned = previous in lists["genitiveCues"] and keys[mention.start - 2] in lists["placeNouns"]
        cued = located or owned or previous in lists["placeCues"]
        speaks = following in lists["speechVerbs"] and not cued
        if mention.doubt == Doubt.NONE:
            minor = largest.kind == CITY and not largest.capital
            return Evidence.RELATED if speaks and minor else Evidence.ENOUGH
        if mention.compound or speaks or keys[mention.start] in lists["calendarWords"]:
            return Evidence.QUALIFIED
        large = largest.population >= _WELL_KNOWN
        if mention.doubt == Doubt.NAME:
            known = large or any(sense.rank <= Rank.USER for sense in mention.senses)
            surname = keys[mention.start] in lists["otherNames"] and text.is_capital(mention.stop)
            sure = located or (following in lists["placeNouns"] and not surname) or (cued and known)
            return Evidence.ENOUGH if sure else Evidence.RELATED
        if previous in lists["articles"]:
            return Evidence.QUALIFIED
        stands_alone = not text.styled and (not following or following in lists["functionWords"])
        if large and stands_alone and located:
            return Evidence.ENOUGH
        inner = not (text.opens(mention.start) or text.styled)
        return Evidence.RELATED if cued or stands_alone or inner else Evidence.QUALIFIED


def _is_short(mention: Mention, text: Text) -> bool:
    """Whether a mention is written like the `ME` of `Portland, ME` or the `Ga.` of `Athens, Ga.`"""
    return (
        text.written[mention.start - 1] == ","
        and mention.doubt != Doubt.CAPITALS
        and (text.written[mention.start].isupper() or text.written[mention.stop] == ".")
        and any(sense.rank == Rank.ABBREVIATION for sense in mention.senses)
    )

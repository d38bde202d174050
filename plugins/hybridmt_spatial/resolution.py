"""Decides which names in a sentence are toponyms, and which place each one means."""

from collections.abc import Sequence
from typing import NamedTuple

from hybridmt_spatial.affinity import SAME_COUNTRY, Affinity, Link, may_lie_in
from hybridmt_spatial.choice import JointChoice, around
from hybridmt_spatial.ontology import Doubt, Ontology, Sense
from hybridmt_spatial.regions import CITY, COUNTRY, DIVISION, Region
from hybridmt_spatial.spotting import Evidence, Mention, Spotter
from hybridmt_spatial.text import Text

_CUES = {COUNTRY: ("countryCues", 1.0), DIVISION: ("divisionCues", 1.0), CITY: ("cityCues", 0.4)}
_NEAR, _FAR = 1.3, 0.6
_SUPPORT = {Doubt.NAME: 1.5, Doubt.WORD: 2.0}


class Toponym(NamedTuple):
    """A mention with the region that it means."""

    mention: Mention
    region: Region


class Resolver:
    """Spots toponyms, resolves them, and drops those that nothing supports."""

    def __init__(self, ontology: Ontology) -> None:
        self._lists = ontology.lists
        self._spotter = Spotter(ontology)
        self._affinity = Affinity(ontology.facts)

    def toponyms(self, text: Text) -> list[Toponym]:
        """The toponyms of a sentence."""
        mentions = self._spotter.spot(text)
        while any(mention.evidence != Evidence.ADJECTIVE for mention in mentions):
            links = [self._link(text, mentions, index) for index in range(len(mentions))]
            senses = self.resolve(mentions, links, frozenset(text.keys))
            kept = [m for i, m in enumerate(mentions) if self._holds(i, mentions, senses, links)]
            if len(kept) == len(mentions):
                found = map(Toponym, mentions, [sense.region for sense in senses])
                return [t for t in found if t.mention.evidence != Evidence.ADJECTIVE]
            mentions = kept
        return []

    def resolve(
        self, mentions: Sequence[Mention], links: Sequence[Link], words: frozenset[str]
    ) -> list[Sense]:
        """The best sense of each mention. `words` are the keys of the sentence's tokens."""
        lists = self._lists
        cued = {kind: bonus for kind, (name, bonus) in _CUES.items() if words & lists[name]}
        scale = _NEAR if words & lists["nearCues"] else _FAR if words & lists["farCues"] else 1.0
        choice = JointChoice(mentions, cued)
        choice.relate(self._affinity, links, scale)
        return choice.best()

    def _link(self, text: Text, mentions: Sequence[Mention], index: int) -> Link:
        if index + 1 == len(mentions) or mentions[index + 1].evidence == Evidence.ADJECTIVE:
            return Link.NONE
        lists, following = self._lists, mentions[index + 1]
        between = text.between(mentions[index].stop, following.start)
        between = [word for word in between if word not in lists["articles"]]
        if between and between[-1] in lists["conjunctions"] and len(between) <= 2:
            return Link.CONJOINS
        if between == [","] and mentions[index].senses[0].region.kind == COUNTRY:
            listed = self._link(text, mentions[index + 1 : index + 3], 0) != Link.NONE
            if listed and following.senses[0].region.kind == COUNTRY:
                return Link.CONJOINS
        if len(between) == 1 and (between[0] in (",", "(") or between[0] in lists["locativeCues"]):
            return Link.QUALIFIES
        return Link.NONE

    def _holds(
        self, i: int, mentions: Sequence[Mention], senses: Sequence[Sense], links: Sequence[Link]
    ) -> bool:
        """Whether the other places give a doubtful mention the support that it needs."""
        mention = mentions[i]
        if mention.evidence in (Evidence.ENOUGH, Evidence.ADJECTIVE):
            return True
        joints = (k for k in (i - 1, i) if k >= 0 and links[k] == Link.QUALIFIES)
        if any(_qualifies(mentions[k : k + 2], *senses[k : k + 2]) for k in joints):
            return True
        needed = _SUPPORT.get(Doubt(mention.doubt), SAME_COUNTRY)
        return mention.evidence == Evidence.RELATED and any(
            self._affinity.between(senses[i], senses[j], Link.NONE, 1.0) >= needed
            and (mentions[j].evidence == Evidence.ENOUGH or _both_likely(mention, mentions[j]))
            and senses[j].region != senses[i].region
            for j in around(i, len(mentions))
        )


def _qualifies(pair: Sequence[Mention], part: Sense, whole: Sense) -> bool:
    """Whether the second name says where the first lies. Two ordinary words need a division."""
    inside = whole.region.id in part.wholes[1:] or may_lie_in(part.region, whole.region)
    return inside and (any(m.doubt != Doubt.WORD for m in pair) or bool(whole.region.admin1))


def _both_likely(first: Mention, second: Mention) -> bool:
    """Two doubtful names bear each other out, unless both are ordinary words."""
    return second.evidence == Evidence.RELATED and min(first.doubt, second.doubt) < Doubt.WORD

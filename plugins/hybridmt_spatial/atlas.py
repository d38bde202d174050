"""Questions about regions as people name them."""

from hybridmt_spatial.affinity import Link
from hybridmt_spatial.ontology import Ontology, Sense
from hybridmt_spatial.rcc8 import certain
from hybridmt_spatial.reasoner import Reasoner
from hybridmt_spatial.regions import PLACE
from hybridmt_spatial.resolution import Resolver
from hybridmt_spatial.spotting import Mention
from hybridmt_spatial.world import Rank


class Atlas:
    """Answers questions about regions that are given by name or by id."""

    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._reasoner = Reasoner(ontology)
        self._resolver = Resolver(ontology)

    def senses(self, name: str) -> tuple[Sense, ...]:
        """The region with this id, or else those with this name."""
        ontology = self._ontology
        if sense := ontology.sense(name.removeprefix(PLACE)):
            return (sense,)
        return tuple(s for s in ontology.senses(ontology.key(name)) if s.rank <= Rank.GUESSED)

    def relation(self, first: str, second: str) -> str:
        """The one base relation that follows, or nothing."""
        mentions = [Mention(i, i + 1, self.senses(name)) for i, name in enumerate((first, second))]
        if not all(mention.senses for mention in mentions):
            return ""
        if mentions[0].senses == mentions[1].senses:
            return "EQ"
        one, other = self._resolver.resolve(mentions, [Link.NONE] * 2, frozenset())
        return certain(self._reasoner.relation(one.region.id, other.region.id))

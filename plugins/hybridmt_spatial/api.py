"""`GetSpatialRelations` of Skadiņš (2011), section 4.6.2."""

from collections.abc import Iterable
from functools import lru_cache
from os import PathLike
from pathlib import Path

from hybridmt import InputError, Store
from hybridmt_spatial.ontology import Ontology, Sense
from hybridmt_spatial.options import OntologyOptions
from hybridmt_spatial.rcc8 import certain
from hybridmt_spatial.reasoner import Reasoner
from hybridmt_spatial.regions import PLACE
from hybridmt_spatial.resolution import Link, Resolver
from hybridmt_spatial.spotting import Mention
from hybridmt_spatial.world import Rank

PAIR = "en-lt"
"""The languages outside a config. They are the ready system's, so one build serves both."""


def get_spatial_relations(a: str, b: str, ontologies: Iterable[str | PathLike[str]] = ()) -> str:
    """The RCC-8 relation of `a` to `b`, such as "EC", or "" if none follows from the ontology.

    Each is an English name or a region's id. A name of several places means the one that fits the
    other best. `ontologies` are files to merge; `InputError` is raised if they are inconsistent.
    """
    paths = tuple(Path(path).expanduser().absolute() for path in ontologies)
    for path in paths:
        if not path.is_file():
            raise InputError(f"{path} is not a file. Check the path.")
    stamps = tuple((path.stat().st_mtime_ns, path.stat().st_size) for path in paths)
    return _atlas(Store().home, paths, stamps).relation(a, b)


class Atlas:
    """Answers questions about regions that are given by name or by id."""

    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._reasoner = Reasoner(ontology)
        self._resolver = Resolver(ontology, self._reasoner)

    def senses(self, name: str) -> tuple[Sense, ...]:
        """The region with this id, or else those with this name."""
        ontology = self._ontology
        if region := ontology.region(name.removeprefix(PLACE)):
            return (Sense(region, Rank.STANDARD),)
        return tuple(s for s in ontology.senses(ontology.key(name)) if s.rank <= Rank.GUESSED)

    def relation(self, first: str, second: str) -> str:
        """The one base relation that follows, or nothing."""
        mentions = [Mention(i, i + 1, self.senses(name)) for i, name in enumerate((first, second))]
        if not all(mention.senses for mention in mentions):
            return ""
        if mentions[0].senses == mentions[1].senses:
            return "EQ"
        one, other = self._resolver.resolve(mentions, [Link.NONE] * 2, frozenset())
        return certain(self._reasoner.relation(one.id, other.id))


@lru_cache(maxsize=4)
def _atlas(home: Path, paths: tuple[Path, ...], _stamps: object) -> Atlas:
    return Atlas(Ontology.load(Store(home), OntologyOptions(ontologies=paths), *PAIR.split("-")))

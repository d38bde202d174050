"""Reads OWL ontologies, in Turtle or RDF/XML, into the world. Nothing is ever fetched."""

import logging
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from rdflib import OWL, RDF, RDFS, SKOS, Graph, Literal, Namespace, URIRef
from rdflib.compare import to_canonical_graph
from rdflib.plugins.parsers.notation3 import BadSyntax
from rdflib.term import BNode, Node

from hybridmt import InputError, unknown_name
from hybridmt.files import open_binary, read_text, read_xml
from hybridmt_spatial import rcc8
from hybridmt_spatial.regions import KINDS, PLACE, VOCABULARY
from hybridmt_spatial.world import Rank, World

log = logging.getLogger(__name__)

FORMAT = 1
SP = Namespace(VOCABULARY)
WGS = Namespace("http://www.w3.org/2003/01/geo/wgs84_pos#")
_RELATIONS: dict[Node, int] = {
    **{SP[name]: relation for name, relation in zip(rcc8.NAMES, rcc8.BASE, strict=True)},
    SP.properPartOf: rcc8.PP,
}
_RANKS = {  # in a shipped file, and in a user's
    SP.preferredLexrep: (Rank.PREFERRED, Rank.USER_PREFERRED),
    SP.hasLexrep: (Rank.ALIAS, Rank.USER),
    SKOS.prefLabel: (Rank.ALIAS, Rank.USER),
    RDFS.label: (Rank.ALIAS, Rank.USER),
    SKOS.altLabel: (Rank.ALIAS, Rank.ALIAS),
    SP.hasAbbreviation: (Rank.ABBREVIATION, Rank.ABBREVIATION),
    SP.hasAdjective: (Rank.ADJECTIVE, Rank.ADJECTIVE),
}
_TRUTH = "true|false|1|0", lambda text: text in ("true", "1"), "true or false"
_DEGREES = r"[-+]?\d{1,3}(\.\d*)?([eE][-+]?\d\d?)?", float, "degrees, such as 54.7"
_VALUES: dict[URIRef, tuple[str, str, Callable[[str], Any], str]] = {
    SP.country: ("country", "[A-Za-z]{2}", str.upper, 'a code such as "LT"'),
    SP.population: ("population", r"\d{1,12}", int, "a whole number"),
    SP.admin1Code: ("admin1", r"\w+", str, "a GeoNames code"),
    SP.isCapital: ("capital", *_TRUTH),
    SP.listsAllBorders: ("lists_all_borders", *_TRUTH),
    WGS.lat: ("latitude", *_DEGREES),
    WGS.long: ("longitude", *_DEGREES),
}
_XML_START = re.compile(rb"\W*<(\?xml|!--|!DOCTYPE|(\w+:)?RDF\s)")


def read_graph(path: Path) -> Graph:
    """A file's triples. Its first characters tell RDF/XML from Turtle."""
    with open_binary(path) as file:
        is_xml = _XML_START.match(file.read(400).replace(b"\0", b""))
    graph = Graph()
    try:
        text = _xml_text(path) if is_xml else read_text(path)
        graph.parse(data=text, format="xml" if is_xml else "turtle", publicID="urn:hybridmt:user/")
    except BadSyntax as error:
        why = re.search(r"Bad syntax \((.*)\) at", str(error))
        problem = f"this is not Turtle ({why[1] if why else 'bad syntax'}). Correct it."
        raise InputError.at(path, min(error.lines + 1, len(text.splitlines())), problem) from error
    except InputError:
        raise
    except Exception as error:  # rdflib's parsers raise all kinds, IndexError for a cut-off file.
        raise InputError(
            f"{path} is not whole {'RDF/XML' if is_xml else 'Turtle'}: "
            f"{str(error).partition(chr(10))[0]}. Correct it, or export it again."
        ) from error
    if any(str(version) != str(FORMAT) for version in graph.objects(None, SP["format"])):
        raise InputError(f"{path}: only sp:format {FORMAT} is known. Upgrade hybridmt.")
    return graph


def _xml_text(path: Path) -> bytes:
    from lxml import etree

    for root in read_xml(path).iter("{*}RDF"):
        return etree.tostring(root)
    raise InputError(f"{path} has no rdf:RDF element. Save it as RDF/XML or as Turtle.")


class Schema:
    """The base ontology, with the classes and properties that other files define by it."""

    def __init__(self, base: Graph, others: list[Graph]) -> None:
        self.terms = {term for term in base.subjects() if str(term).startswith(VOCABULARY)}
        self.relations = dict(_RELATIONS)
        self.kinds: dict[Node, str] = {SP[kind]: kind for kind in KINDS}
        self._graphs = [base, *others]
        size = 0
        while size < (size := len(self.relations) + len(self.kinds)):
            self._extend(self.kinds, RDFS.subClassOf, OWL.equivalentClass)
            self._extend(self.relations, RDFS.subPropertyOf, OWL.equivalentProperty)
            for one, other in self._pairs(OWL.inverseOf, both_ways=True):
                if other in self.relations:
                    self.relations.setdefault(one, rcc8.converse(self.relations[other]))

    def _extend(self, known: dict[Node, Any], narrower: URIRef, equal: URIRef) -> None:
        for one, other in (*self._pairs(equal, both_ways=True), *self._pairs(narrower)):
            if other in known:
                known.setdefault(one, known[other])

    def _pairs(self, link: URIRef, both_ways: bool = False) -> Iterator[tuple[Node, Node]]:
        for graph in self._graphs:
            for one, other in graph.subject_objects(link):
                yield one, other
                if both_ways:
                    yield other, one


class Reader:
    """Adds one file to the world."""

    def __init__(self, path: Path, graph: Graph, schema: Schema, by_user: bool) -> None:
        self._path, self._schema, self._by_user = path, schema, by_user
        self._graph = graph
        if any(isinstance(end, BNode) for fact in self._facts() for end in fact[::2]):
            self._graph = to_canonical_graph(graph)  # Blank nodes get the same ids on every run.

    def describe(self, world: World) -> None:
        """Add the file's regions and word lists."""
        for term in {*self._graph.predicates(), *self._graph.objects(None, RDF.type)}:
            if str(term).startswith(VOCABULARY) and term not in {*self._schema.terms, SP["format"]}:
                valid = (str(known).removeprefix(VOCABULARY) for known in self._schema.terms)
                problem = unknown_name("term", str(term).removeprefix(VOCABULARY), valid)
                raise InputError(f"{self._path}: {problem}")
        for node, kind in self._sorted(RDF.type):
            if kind in self._schema.kinds:
                world.describe(self._key(node, world), kind=self._schema.kinds[kind])
            elif kind == SP.Region:
                world.describe(self._key(node, world))
        for link, (field, pattern, convert, expected) in _VALUES.items():
            for node, value in self._sorted(link):
                if not re.fullmatch(pattern, str(value).strip()):
                    problem = f"the {field} of <{node}> is '{value}'. Write {expected}."
                    raise InputError(f"{self._path}: {problem}")
                world.describe(self._key(node, world), **{field: convert(str(value).strip())})
        for node, value in self._sorted(SP.words):
            for language in self._languages(value, world):
                listed = world.words[language].setdefault(str(node).removeprefix(VOCABULARY), [])
                listed += str(value).lower().split()

    def state(self, world: World) -> None:
        """Add the file's facts and names. A relation may bring in a region that has no class."""
        for first, relation, second in self._facts():
            keys = self._key(first, world), self._key(second, world)
            for key in keys:
                self._require(key, world)
            world.state(keys[0], relation, keys[1])
        for link, ranks in _RANKS.items():
            for node, value in self._sorted(link):
                if link.startswith(VOCABULARY) or _key(node) in world.regions:
                    key = self._key(node, world)
                    self._require(key, world)
                    for language in self._languages(value, world):
                        world.name(key, language, str(value), ranks[self._by_user])
        if self._by_user and str(self._path) not in world.users.values():
            log.warning("%s says nothing of any region. See docs/spatial.md.", self._path)

    def _facts(self) -> Iterator[tuple[Node, int, Node]]:
        for link, relation in sorted(self._schema.relations.items(), key=str):
            yield from ((first, relation, second) for first, second in self._sorted(link))
        for first, second in self._sorted(OWL.sameAs):
            if str(first).startswith(PLACE) or str(second).startswith(PLACE):
                yield first, rcc8.EQ, second

    def _sorted(self, link: Node) -> list[tuple[Node, Node]]:
        pairs = self._graph.subject_objects(link)  # type: ignore[arg-type, unused-ignore]
        return sorted(pairs, key=lambda pair: (str(pair[0]), str(pair[1])))

    def _key(self, node: Node, world: World) -> str:
        if isinstance(node, Literal):
            raise InputError(
                f"{self._path}: a relation leads to the text '{node}'. Give a region's IRI."
            )
        if self._by_user:
            world.users[_key(node)] = str(self._path)
        return _key(node)

    def _require(self, key: str, world: World) -> None:
        if key in world.regions or not self._by_user:
            return
        if ":" not in key:
            raise InputError(
                f"{self._path}: there is no place <{PLACE}{key}>. Look its id up with "
                "`hybridmt ontology find`, or give it a class such as sp:City."
            )
        world.describe(key)

    @staticmethod
    def _languages(value: Node, world: World) -> tuple[str, ...]:
        """Text with no language tag counts for every language."""
        tag = (getattr(value, "language", None) or "").lower().partition("-")[0]
        return tuple(code for code in world.languages if tag in ("", code))


def _key(node: Node) -> str:
    if isinstance(node, BNode):
        return f"urn:hybridmt:blank:{node}"
    geonames = re.fullmatch(r"https?://sws\.geonames\.org/(\d+)/?", str(node))
    return geonames[1] if geonames else str(node).removeprefix(PLACE)

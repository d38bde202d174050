"""`GetSpatialRelations` of Skadiņš (2011), section 4.6.2."""

from collections.abc import Iterable
from functools import lru_cache
from os import PathLike
from pathlib import Path

from hybridmt import InputError, Store
from hybridmt_spatial.atlas import Atlas
from hybridmt_spatial.ontology import Ontology
from hybridmt_spatial.options import OntologyOptions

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


@lru_cache(maxsize=4)
def _atlas(home: Path, paths: tuple[Path, ...], _stamps: object) -> Atlas:
    return Atlas(Ontology.load(Store(home), OntologyOptions(ontologies=paths), *PAIR.split("-")))

"""`hybridmt ontology`."""

import re
from contextlib import closing
from pathlib import Path
from typing import Any

import click

from hybridmt import InputError, Store
from hybridmt.files import open_output
from hybridmt_spatial.api import PAIR
from hybridmt_spatial.atlas import Atlas
from hybridmt_spatial.corpora import write_corpora
from hybridmt_spatial.export import turtle
from hybridmt_spatial.ontology import Ontology, Sense
from hybridmt_spatial.options import OntologyOptions

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


class _Command(click.Command):
    """A command with the options that say what the ontology is built from."""

    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        files = {
            ("--merge", "ontologies"): "Your own ontology, in Turtle or RDF/XML.",
            ("--geonames",): "A GeoNames dump, such as allCountries.zip.",
            ("--alternate-names",): "GeoNames's alternateNamesV2.zip.",
        }
        self.params += [
            click.Option(["--pair"], default=PAIR, show_default=True, help="Names' languages."),
            *(click.Option(k, type=_FILE, multiple=True, help=text) for k, text in files.items()),
            click.Option(
                ["--feature-code", "feature_codes"],
                multiple=True,
                help="Take these features from the dump too, such as STM for rivers.",
            ),
            click.Option(
                ["--min-population"],
                type=click.IntRange(0),
                default=OntologyOptions().min_population,
                show_default=True,
                help="Leave out smaller towns.",
            ),
        ]


def _open(pair: str, **sources: Any) -> "closing[Ontology]":
    if not re.fullmatch(r"[a-z]{2,3}(-[a-z]{2,3})?", pair):
        raise InputError(f"'{pair}' is not a language pair. Write one like en-lt.")
    return closing(Ontology.load(Store(), OntologyOptions(**sources), *pair.split("-")))


def _senses(atlas: Atlas, name: str) -> tuple[Sense, ...]:
    if not (senses := atlas.senses(name)):
        raise InputError(f"no region is called '{name}'. Give a name or a region's id.")
    return senses


@click.group()
def ontology() -> None:
    """Export or query the spatial ontology. It is built on first use."""


@ontology.command(cls=_Command)
@click.option(
    "-o", "--output", type=click.Path(dir_okay=False, path_type=Path), help="Default: stdout."
)
def export(output: Path | None, **sources: Any) -> None:
    """Write the whole ontology as Turtle."""
    with _open(**sources) as built, open_output(output) as file:
        file.writelines(map(str.encode, turtle(built)))


@ontology.command(cls=_Command)
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
def corpora(folder: Path, **sources: Any) -> None:
    """Write the name and relation dictionaries into FOLDER, as TSV."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make {folder}: {error.strerror}. Choose another path.") from error
    with _open(**sources) as built:
        write_corpora(built, folder)


@ontology.command(cls=_Command)
@click.argument("name")
def find(name: str, **sources: Any) -> None:
    """List the regions called NAME: id, kind, country, population and translation."""
    with _open(**sources) as built:
        for region, *_ in _senses(Atlas(built), name):
            names = [text for text, _ in built.names(region.id, built.target)]
            cells = region.id, region.kind, region.country, str(region.population), *names[:1]
            click.echo("\t".join(cells))


@ontology.command(cls=_Command)
@click.argument("a")
@click.argument("b")
def relation(a: str, b: str, **sources: Any) -> None:
    """Print the RCC-8 relation of A to B, or an empty line if none follows."""
    with _open(**sources) as built:
        atlas = Atlas(built)
        for name in (a, b):
            _senses(atlas, name)
        click.echo(atlas.relation(a, b))

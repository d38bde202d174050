"""`hybridmt init`."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click
import tomlkit

from hybridmt.cli import common
from hybridmt.errors import InputError
from hybridmt.files import read_text, write_atomically
from hybridmt.languages import base_language, language_pair
from hybridmt.registry import Registry
from hybridmt.resources import shipped

_LISTS = ("--train", "--dev", "--monolingual")
_EXISTING = click.Path(exists=True, path_type=Path)


class _ListOptions(click.Command):
    """Reads `--train a b` as `--train a --train b`."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        spread: list[str] = []
        current = None
        for argument in args:
            if argument.startswith("-"):
                current = argument if argument in _LISTS else None
            elif current and spread[-1] != current:
                spread.append(current)
            spread.append(argument)
        return super().parse_args(ctx, spread)


@click.command(cls=_ListOptions)
@click.argument("pair")
@click.option(
    "--train",
    type=_EXISTING,
    multiple=True,
    required=True,
    metavar="FILE...",
    help="Two aligned text files, or TSV, TMX, XLIFF, PO, MO, zip files or folders.",
)
@click.option("--dev", type=_EXISTING, multiple=True, metavar="FILE...", help="Pairs to tune on.")
@click.option(
    "--monolingual", type=_EXISTING, multiple=True, metavar="FILE...", help="More target text."
)
@common.encoding_option
@common.output_option
@click.option("--force", is_flag=True, help="Replace the output file if it exists.")
def init(
    pair: str,
    train: tuple[Path, ...],
    dev: tuple[Path, ...],
    monolingual: tuple[Path, ...],
    encoding: str | None,
    output_path: Path | None,
    force: bool,
) -> None:
    """Write a config that learns PAIR, such as cs-sk, from your own data."""
    source, target = language_pair(pair)
    if output_path and output_path.exists() and not force:
        raise InputError(f"{output_path} exists. Choose another name, or add --force.")
    registry = Registry()
    ready = registry.pair(f"{source}-{target}") or registry.pair(
        f"{base_language(source)}-{base_language(target)}"
    )
    template = read_text(ready.config if ready else shipped("configs") / "any-pair.toml")
    # The opening comment describes the ready system and its data, which are replaced here.
    document = tomlkit.parse(template.partition("\n\n")[2] if template[:1] == "#" else template)
    document["source"], document["target"] = source, target
    if document.get("ranker", {}).keys() == {"weights"}:  # They suit the ready system's data.
        del document["ranker"]
    folder = output_path.absolute().parent if output_path else None
    data = tomlkit.table()
    for name, paths in (("train", train), ("dev", dev)):
        if paths:
            data[name] = _sources(paths, folder, encoding)
    if monolingual:
        data["monolingual"] = [_written(path, folder) for path in monolingual]
    document["data"] = data
    text = f"# Translates {source} into {target}. Train it with `hybridmt build`.\n\n"
    text += re.sub(r"\n{3,}", "\n\n", tomlkit.dumps(document))
    if output_path is None:
        click.echo(text, nl=False)
        return
    with write_atomically(output_path) as temporary:
        temporary.write_text(text, encoding="utf-8")
    click.echo(f"Wrote {output_path}. Next: hybridmt build -c {output_path}", err=True)


def _sources(paths: Sequence[Path], folder: Path | None, encoding: str | None) -> Any:
    """A bilingual file or a folder stands alone; plain text files go in twos."""
    from hybridmt.corpus.sources import is_bilingual

    entries = tomlkit.array().multiline(True)
    remaining = list(paths)
    while remaining:
        path, entry = remaining.pop(0), tomlkit.inline_table()
        if is_bilingual(path):
            entry["path"] = _written(path, folder)
        elif remaining and not is_bilingual(remaining[0]):
            entry["source"] = _written(path, folder)
            entry["target"] = _written(remaining.pop(0), folder)
        else:
            raise InputError(f"{path} is plain text. Give the file with its translation after it.")
        if encoding:
            entry["encoding"] = encoding
        entries.append(entry)
    return entries


def _written(path: Path, folder: Path | None) -> str:
    """Relative if the file lies under the config's folder, so that both can move together."""
    absolute = Path(os.path.normpath(path.absolute()))
    inside = folder is not None and absolute.is_relative_to(folder)
    return str(absolute.relative_to(folder) if folder and inside else absolute)

"""Reads every kind of corpus source that a config can name."""

import csv
import shutil
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path, PurePosixPath

from hybridmt.config import CorpusSource
from hybridmt.corpus.catalogues import join_catalogues, locale_of
from hybridmt.corpus.download import fetch
from hybridmt.corpus.exchange import read_tmx, read_xliff
from hybridmt.corpus.pairs import RawPair
from hybridmt.errors import InputError
from hybridmt.files import read_lines
from hybridmt.store import Store

MAX_UNPACKED_BYTES = 8 << 30
_KINDS = (".tsv", ".csv", ".tmx", ".xlf", ".xliff", ".po", ".mo")


def read_source(
    source: CorpusSource, languages: tuple[str, str], store: Store
) -> Iterator[RawPair]:
    """The pairs of one source, in a stable order."""
    if source.source and source.target:
        yield from _aligned_files(source.source, source.target, source.encoding)
        return
    path = source.path or fetch(source, store)
    if path.is_dir():
        yield from _folder(path, languages, source.encoding)
    elif path.suffix in (".zip", ".whl"):
        with tempfile.TemporaryDirectory() as folder:
            _unpack(path, Path(folder), languages)
            for pair in _folder(Path(folder), languages, source.encoding):
                yield pair._replace(origin=pair.origin.replace(folder, path.name))
    elif _kind(path) in _KINDS:
        yield from _files([path], languages, source.encoding)
    else:
        raise InputError(
            f"{path} is not a kind of corpus that hybridmt reads. Give one of "
            f"{', '.join(_KINDS)}, a zip or a folder of them, or two aligned text files."
        )


def is_bilingual(path: Path) -> bool:
    """Whether a path holds both languages, unlike one side of a plain text corpus."""
    return path.is_dir() or _kind(path) in (*_KINDS, ".zip", ".whl")


def _kind(path: Path | PurePosixPath) -> str:
    packed = path.suffix in (".gz", ".xz", ".bz2")
    return (path.with_suffix("") if packed else path).suffix.lower()


def _folder(folder: Path, languages: tuple[str, str], encoding: str | None) -> Iterator[RawPair]:
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    sides = [
        {
            path.with_name(path.name.rpartition(ending)[0]): path
            for path in files
            if _kind(path) == ending
        }
        for ending in (f".{language.lower().replace('-', '_')}" for language in languages)
    ]
    for stem in sorted(sides[0].keys() & sides[1].keys()):
        yield from _aligned_files(sides[0][stem], sides[1][stem], encoding)
    yield from _files(files, languages, encoding)


def _files(
    files: Sequence[Path], languages: tuple[str, str], encoding: str | None
) -> Iterator[RawPair]:
    for path in files:
        if _kind(path) in (".tsv", ".csv"):
            yield from _table(path, encoding)
        elif _kind(path) == ".tmx":
            yield from read_tmx(path, *languages)
        elif _kind(path) in (".xlf", ".xliff"):
            yield from read_xliff(path, *languages)
    editable = {path for path in files if path.suffix == ".po"}
    compiled = {p for p in files if p.suffix == ".mo" and p.with_suffix(".po") not in editable}
    yield from join_catalogues(sorted(editable | compiled), *languages)


def _aligned_files(source: Path, target: Path, encoding: str | None) -> Iterator[RawPair]:
    sources, targets = list(read_lines(source, encoding)), list(read_lines(target, encoding))
    if len(sources) != len(targets):
        raise InputError(
            f"{source} has {len(sources):,} lines but {target} has {len(targets):,}. "
            "Each line of one must be the translation of the same line of the other."
        )
    for number, pair in enumerate(zip(sources, targets, strict=True), 1):
        yield RawPair(*pair, f"{source}:{number}")


def _table(path: Path, encoding: str | None) -> Iterator[RawPair]:
    lines = read_lines(path, encoding)
    rows = csv.reader(lines) if _kind(path) == ".csv" else (line.split("\t") for line in lines)
    for number, row in enumerate(rows, 1):
        if len(row) >= 2:
            yield RawPair(row[0], row[1], f"{path}:{number}")
        elif "".join(row).strip():
            raise InputError.at(path, number, "expected two columns: source, then target.")


def _unpack(archive: Path, folder: Path, languages: tuple[str, str]) -> None:
    """Only the members that can hold this pair's text; of a wheel, only its catalogues."""
    kinds = {*_KINDS, *(f".{language.lower().replace('-', '_')}" for language in languages)}

    def wanted(name: PurePosixPath) -> bool:
        locale = locale_of(name.parts)
        if name.is_absolute() or ".." in name.parts or _kind(name) not in kinds:
            return False
        return locale in languages or (locale is None and archive.suffix != ".whl")

    try:
        with zipfile.ZipFile(archive) as zipped:
            members = [
                m for m in zipped.infolist() if not m.is_dir() and wanted(PurePosixPath(m.filename))
            ]
            if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"{archive} unpacks to over {MAX_UNPACKED_BYTES >> 30} GiB. "
                    "Unpack it yourself and give a part of it."
                )
            for member in members:
                path = folder / member.filename
                path.parent.mkdir(parents=True, exist_ok=True)
                with zipped.open(member) as packed, path.open("wb") as file:
                    shutil.copyfileobj(packed, file)
    except zipfile.BadZipFile as error:
        raise InputError(f"cannot unpack {archive}: {error}. Get a whole copy.") from error

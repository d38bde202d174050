"""Reads every kind of corpus source that a config can name."""

import logging
import lzma
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path, PurePosixPath

from hybridmt.config import CorpusSource
from hybridmt.corpus.catalogues import join_catalogues, locale_of
from hybridmt.corpus.download import fetch
from hybridmt.corpus.exchange import read_tmx, read_xliff
from hybridmt.corpus.pairs import RawPair
from hybridmt.errors import InputError
from hybridmt.files import read_delimited, read_lines
from hybridmt.files.sides import look_swapped
from hybridmt.files.unpacking import check_unpacked_size, plain_suffix
from hybridmt.languages import known_language, same_language
from hybridmt.store import Store

log = logging.getLogger(__name__)

_SWAPPED = "the source %s seems to be in %s, and the target %s in %s. If so, exchange them."
_TABLES = (".tsv", ".csv")
_KINDS = (*_TABLES, ".tmx", ".xlf", ".xliff", ".po", ".mo")
_ARCHIVES = (".zip", ".whl")
# zipfile raises RuntimeError for a password and for an unknown method.
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, ValueError, RuntimeError)
Languages = tuple[str, str]


def read_source(source: CorpusSource, languages: Languages, store: Store) -> Iterator[RawPair]:
    """The pairs of one source, in a stable order."""
    if source.source and source.target:
        pairs = list(_aligned_files(source.source, source.target, source.encoding))
        if look_swapped(pairs[:200], languages):
            log.warning(_SWAPPED, source.source, languages[1], source.target, languages[0])
        yield from pairs
        return
    path = source.path or fetch(source, store)
    if path.is_dir():
        yield from _folder(path, languages, source.encoding)
    elif path.suffix.lower() in _ARCHIVES or (source.url and zipfile.is_zipfile(path)):
        yield from _archive(path, languages, source.encoding)
    elif _kind(path) in _KINDS:
        yield from _files([path], languages, source.encoding)
    elif _kind(path) in (".txt", ".tab"):  # a spreadsheet's "Unicode text"
        yield from _table(path, languages, source.encoding)
    else:
        raise InputError(
            f"{path} is not a kind of corpus that hybridmt reads. Give one of "
            f"{', '.join(_KINDS)}, a zip or a folder of them, or two aligned text files."
        )


def is_bilingual(path: Path) -> bool:
    """Whether a path holds both languages, unlike one side of a plain text corpus."""
    return path.is_dir() or _kind(path) in (*_KINDS, *_ARCHIVES)


def _kind(path: Path | PurePosixPath) -> str:
    return plain_suffix(path.name)


def _is_side(path: Path | PurePosixPath, language: str) -> bool:
    """Whether a name ends like `train.cs`, `train.ces` or `train.pt_BR.gz`."""
    ending = _kind(path).removeprefix(".")
    return bool(ending) and _kind(path) not in _KINDS and known_language(ending) == language


def _is_hidden(parts: Sequence[str]) -> bool:
    """Such as the resource forks that macOS adds to an archive, and `..`."""
    return any(part.startswith(".") or part == "__MACOSX" for part in parts)


def _folder(folder: Path, languages: Languages, encoding: str | None) -> Iterator[RawPair]:
    found = (path for path in folder.rglob("*") if path.is_file())
    files = sorted(path for path in found if not _is_hidden(path.relative_to(folder).parts))
    sides = [
        {
            path.parent / path.name.lower().rpartition(_kind(path))[0]: path
            for path in files
            if _is_side(path, language)
        }
        for language in languages
    ]
    for stem in sorted(sides[0].keys() & sides[1].keys()):
        yield from _aligned_files(sides[0][stem], sides[1][stem], encoding)
    yield from _files(files, languages, encoding)


def _files(files: Sequence[Path], languages: Languages, encoding: str | None) -> Iterator[RawPair]:
    for path in files:
        if _kind(path) in _TABLES:
            yield from _table(path, languages, encoding)
        elif _kind(path) == ".tmx":
            yield from read_tmx(path, *languages, encoding)
        elif _kind(path) in (".xlf", ".xliff"):
            yield from read_xliff(path, *languages, encoding)
    editable = {path for path in files if _kind(path) == ".po"}
    compiled = {p for p in files if _kind(p) == ".mo" and p.with_suffix(".po") not in editable}
    yield from join_catalogues(sorted(editable | compiled), *languages, encoding)


def _aligned_files(source: Path, target: Path, encoding: str | None) -> Iterator[RawPair]:
    sources, targets = list(read_lines(source, encoding)), list(read_lines(target, encoding))
    shorter, longer = sorted((sources, targets), key=len)
    if any(map(str.strip, longer[len(shorter) :])):  # Empty lines at the end shift nothing.
        raise InputError(
            f"{source} has {len(sources):,} lines but {target} has {len(targets):,}. "
            "Each line of one must be the translation of the same line of the other."
        )
    for number, pair in enumerate(zip(sources, targets, strict=False), 1):
        yield RawPair(*pair, f"{source}:{number}")


def _table(path: Path, languages: Languages, encoding: str | None) -> Iterator[RawPair]:
    rows = read_delimited(
        path, languages=languages, encoding=encoding, comments=False, check_order=True
    )
    return (RawPair(cells[0], cells[1], f"{path}:{line}") for line, cells in rows)


def _archive(path: Path, languages: Languages, encoding: str | None) -> Iterator[RawPair]:
    with tempfile.TemporaryDirectory() as folder:
        _unpack(path, Path(folder), languages)
        try:
            for pair in _folder(Path(folder), languages, encoding):
                yield pair._replace(origin=pair.origin.replace(folder, path.name))
        except InputError as error:
            raise InputError(str(error).replace(folder, str(path))) from error


def _unpack(archive: Path, folder: Path, languages: Languages) -> None:
    """Only the members that can hold this pair's text; of a wheel, only its catalogues."""

    def wanted(name: PurePosixPath) -> bool:
        if name.is_absolute() or _is_hidden(name.parts):
            return False
        if locale := locale_of(name.parts):
            return _kind(name) in _KINDS and any(same_language(locale, tag) for tag in languages)
        return archive.suffix != ".whl" and (
            _kind(name) in _KINDS or any(_is_side(name, language) for language in languages)
        )

    try:
        with zipfile.ZipFile(archive) as zipped:
            members = [
                m for m in zipped.infolist() if not m.is_dir() and wanted(PurePosixPath(m.filename))
            ]
            # zipfile reads no more of a member than its stated size.
            size = sum(member.file_size for member in members)
            check_unpacked_size(archive, archive.stat().st_size, size)
            for member in members:
                path = folder / member.filename
                path.parent.mkdir(parents=True, exist_ok=True)
                with zipped.open(member) as packed, path.open("wb") as file:
                    shutil.copyfileobj(packed, file)
    except _ZIP_ERRORS as error:
        raise InputError(f"cannot unpack {archive}: {error}. Get a whole copy.") from error

"""Reads the systems' files side by side, a segment at a time."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from hybridmt.errors import InputError
from hybridmt.files import read_lines

NBEST_DEPTH = 4
_PACKED = (".gz", ".xz", ".bz2")


class Row(NamedTuple):
    """One segment: its line number, each system's texts, best first, and what else is given."""

    number: int
    outputs: Sequence[Sequence[str]]
    source: str | None = None
    reference: str | None = None


def name_files(paths: Sequence[Path]) -> dict[str, Path]:
    """Each file by its stem; where stems clash, by its name, or with its folder."""
    for index, path in enumerate(paths):
        if path in paths[:index]:
            raise InputError(f"{path} is given twice. Give each file once.")
    plain = list(map(_unpacked, paths))
    namings = (
        [path.stem for path in plain],
        [path.name for path in plain],
        [f"{path.absolute().parent.name}/{path.stem}" for path in plain],
        list(map(str, paths)),
    )
    names = next(names for names in namings if len(set(names)) == len(paths))
    return dict(zip(names, paths, strict=True))


def name_systems(paths: Sequence[Path]) -> dict[str, Path]:
    """The files to combine, sorted by name so that their order makes no difference."""
    if len(paths) < 2:
        raise InputError("combining needs two files of translations or more. Give another.")
    return dict(sorted(name_files(paths).items()))


def read_rows(
    systems: Sequence[Path],
    source: Path | None = None,
    reference: Path | None = None,
    encoding: str | None = None,
) -> Iterator[Row]:
    """Stream the rows. Lengths are checked at once, or at the end if a file is a pipe."""
    paths = [*systems, *filter(None, (source, reference))]
    if all(path.is_file() for path in paths):
        check_lengths({path: sum(1 for _ in _segments(path, encoding)) for path in paths})

    def rows() -> Iterator[Row]:
        streams = [_segments(path, encoding) for path in paths]
        for number, cells in enumerate(zip_longest(*streams), 1):
            if None in cells:
                rests = zip(paths, cells, streams, strict=True)
                check_lengths({p: number - (c is None) + sum(1 for _ in s) for p, c, s in rests})
            given = cells[len(systems)][0] if source else None
            yield Row(number, cells[: len(systems)], given, cells[-1][0] if reference else None)

    return rows()


def check_lengths(counts: Mapping[Path, int]) -> None:
    """Name the files whose number of lines is not the usual one."""
    lengths = list(counts.values())
    usual = max(lengths, key=lengths.count)
    odd = [f"{path} has {count}" for path, count in counts.items() if count != usual]
    if odd:
        model = next(path for path, count in counts.items() if count == usual)
        raise InputError(
            f"the files differ in length: {model} has {usual} lines, but {', '.join(odd)}. "
            "Give one line for each segment in every file, empty if need be."
        )


def _unpacked(path: Path) -> Path:
    return path.with_suffix("") if path.suffix in _PACKED else path


def _segments(path: Path, encoding: str | None) -> Iterator[list[str]]:
    lines = read_lines(path, encoding)
    if _unpacked(path).suffix == ".nbest":
        return _nbest_lists(path, lines)
    return ([line] for line in lines)


def _nbest_lists(path: Path, lines: Iterator[str]) -> Iterator[list[str]]:
    """Moses's format, `id ||| text ||| ...`, with ids from 0."""
    current, texts = 0, list[str]()
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        first, *fields = (field.strip() for field in line.split("|||"))
        if first == str(current + 1) and texts:
            yield texts[:NBEST_DEPTH]
            current, texts = current + 1, []
        if first != str(current) or not fields:
            wanted = current + bool(texts)
            problem = f"expected '{wanted} ||| text'. Number the segments from 0, with no gaps."
            raise InputError.at(path, number, problem)
        texts.append(fields[0])
    if texts:
        yield texts[:NBEST_DEPTH]

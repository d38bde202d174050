"""Tab-separated files that the product writes and reads back, each with its format version."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from hybridmt.errors import InputError
from hybridmt.files.reading import read_lines


def write_table(path: Path, kind: str, version: int, rows: Iterable[Sequence[str]]) -> None:
    """Write rows under the line `# hybridmt KIND VERSION`. No cell may hold a tab or line end."""
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write(f"# hybridmt {kind} {version}\n")
        file.writelines("\t".join(row) + "\n" for row in rows)


def read_table(path: Path, kind: str, version: int) -> Iterator[tuple[int, list[str]]]:
    """The line number and cells of each row that `write_table` wrote."""
    lines = read_lines(path)
    expected = f"# hybridmt {kind} {version}"
    if next(lines, "").strip() != expected:
        problem = f"expected '{expected}'. Give such a file, or upgrade hybridmt for a newer one."
        raise InputError.at(path, 1, problem)
    return ((number, line.split("\t")) for number, line in enumerate(lines, 2))

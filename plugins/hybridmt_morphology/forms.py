"""Morphology `forms`: lists of forms, from UniMorph tables and CoNLL-U treebanks."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from pydantic import Field

from hybridmt import Context, InputError, InputPath, Options, Reading
from hybridmt.files import read_conllu, read_lines
from hybridmt_morphology.database import Tables, write_tables
from hybridmt_morphology.readings import (
    Inflected,
    WordMorphology,
    parse_features,
    select,
    spellings,
    unique,
)
from hybridmt_morphology.unimorph import read_unimorph


class FormsOptions(Options):
    """A file's kind is told from its content. An earlier file's readings come first."""

    files: tuple[InputPath, ...] = Field(min_length=1)


class Forms(WordMorphology):
    """Knows exactly the listed forms; the more often a file has a reading, the likelier it is."""

    options_model = FormsOptions

    def __init__(self, options: FormsOptions, context: Context) -> None:
        super().__init__(options, context)
        files = options.files
        folder = context.step("forms", [self.version, files], lambda to: _build(to, files))
        self._database = Tables(folder / "forms.sqlite")

    def readings_of(self, form: str) -> tuple[Reading, ...]:
        """The listed readings."""
        return unique(r for spelling in spellings(form) for _, r in self._rows("forms", spelling))

    def forms_of(self, reading: Reading) -> tuple[str, ...]:
        """The listed forms that fit."""
        return select(reading, self._rows("lemmas", reading.lemma))

    def close(self) -> None:
        """Close the file."""
        self._database.close()

    def _rows(self, table: str, key: str) -> Iterator[Inflected]:
        for row in filter(None, (self._database.get(table, key) or "").split("\n")):
            form, lemma, pos, text = row.split("\t")
            for features in parse_features(text):
                yield form, Reading(lemma, pos, features)


def _entries(path: Path) -> Iterator[tuple[str, str, str, str]]:
    if not _is_conllu(path):
        yield from read_unimorph(path)
        return
    for sentence in read_conllu(path):
        for row in sentence:
            if row.lemma != "_" and "Typo=Yes" not in row.features:
                form = row.form.lower() if row.lemma.islower() else row.form
                yield form, row.lemma, "X" if row.pos == "_" else row.pos, row.features


def _build(folder: Path, files: Iterable[Path]) -> None:
    tables: dict[str, dict[str, list[str]]] = {
        "forms": defaultdict(list),
        "lemmas": defaultdict(list),
    }
    for path in files:
        counts = Counter(_entries(path))
        if not counts:
            raise InputError(f"{path} lists no form with a lemma. Name a UniMorph or CoNLL-U file.")
        for entry, _ in counts.most_common():
            row = "\t".join(entry)
            tables["forms"][entry[0]].append(row)
            tables["lemmas"][entry[1]].append(row)
    write_tables(
        folder / "forms.sqlite",
        {
            name: [(key, "\n".join(rows)) for key, rows in sorted(table.items())]
            for name, table in tables.items()
        },
    )


def _is_conllu(path: Path) -> bool:
    """Whether the first line with data starts with a word number."""
    lines = (line for line in read_lines(path) if line.strip() and not line.startswith("#"))
    first = next(lines, "").split()
    return len(first) > 4 and re.fullmatch(r"\d+([-.]\d+)?", first[0]) is not None

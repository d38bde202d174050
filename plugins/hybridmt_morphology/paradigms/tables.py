"""Paradigm tables, and how they inflect a lemma."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from hybridmt_morphology.readings import Features, unique

BOUNDARY = "+"
"""What spelling rules see between a stem and its ending."""


class Rule(NamedTuple):
    """A rewriting, as `re.sub` takes it."""

    pattern: re.Pattern[str]
    replacement: str


class Step(NamedTuple):
    """Apply the named alternations to what there is so far, then add `text`."""

    alternations: tuple[str, ...]
    text: str


Ending = tuple[Step, ...]


class Cell(NamedTuple):
    """Rival endings, the default first, for the same tags. Many words lack an `optional` cell."""

    endings: tuple[Ending, ...]
    tags: tuple[Features, ...]
    optional: bool = False


class Entry(NamedTuple):
    """A cell as it is written, which may go on in the table `continuation`."""

    cell: Cell
    continuation: "Table | None" = None


class Change(NamedTuple):
    """One feature value in place of another, shown by `prefix` if there is one."""

    before: tuple[str, str]
    after: tuple[str, str]
    prefix: str = ""

    def apply(self, features: Features) -> Features:
        """The features with the change made."""
        return tuple([self.after if pair == self.before else pair for pair in features])

    def undo(self, features: Features) -> Features:
        """The features as they were before the change."""
        return tuple([self.before if pair == self.after else pair for pair in features])


def merge(first: Features, second: Features) -> Features:
    """The features of both; the second wins."""
    return tuple(sorted(dict(first + second).items()))


@dataclass(eq=False)
class Table:
    """Endings. A paradigm also has `pos`, and a `shape` whose group is the lemma's own ending.

    `prior` favours it among the paradigms that fit a lemma; with None it is only for listed words.
    """

    name: str
    pos: str = ""
    features: Features = ()
    shape: re.Pattern[str] | None = None
    prior: float | None = None
    entries: list[Entry] = field(default_factory=list)

    @cached_property
    def cells(self) -> list[Cell]:
        """The entries followed to their ends, with one cell for all that are spelt alike."""
        groups: dict[tuple[Ending, ...], Cell] = {}
        for cell in self._followed():
            tags = tuple(merge(self.features, features) for features in cell.tags)
            seen = groups.get(cell.endings, Cell(cell.endings, (), True))
            groups[cell.endings] = Cell(
                cell.endings, seen.tags + tags, seen.optional and cell.optional
            )
        return list(groups.values())

    @cached_property
    def required(self) -> list[int]:
        """The indices of the cells that every word has."""
        return [index for index, cell in enumerate(self.cells) if not cell.optional]

    def _followed(self) -> Iterator[Cell]:
        for cell, continuation in self.entries:
            if continuation is None:
                yield cell
                continue
            for rest in continuation.cells:
                yield Cell(
                    unique(_join(start, end) for start in cell.endings for end in rest.endings),
                    tuple(merge(second, first) for first in cell.tags for second in rest.tags),
                    cell.optional or rest.optional,
                )

    def stem(self, lemma: str) -> str | None:
        """What the endings are added to, or None if the lemma has another shape."""
        if self.shape is None:
            return ""
        found = self.shape.search(lemma)
        return lemma[: found.start(1)] if found else None


def _join(start: Ending, end: Ending) -> Ending:
    if end[0].alternations:
        return start + end
    return (*start[:-1], Step(start[-1].alternations, start[-1].text + end[0].text), *end[1:])


@dataclass
class Grammar:
    """All that a language's files say. `listed` gives the paradigms of the words that they name."""

    paradigms: list[Table] = field(default_factory=list)
    productive: list[Table] = field(default_factory=list)
    listed: dict[str, list[Table]] = field(default_factory=dict)
    alternations: dict[str, list[Rule]] = field(default_factory=dict)
    spelling: list[Rule] = field(default_factory=list)
    prefixes: list[Change] = field(default_factory=list)
    fallbacks: list[Change] = field(default_factory=list)

    def inflect(self, stem: str, paradigm: Table) -> list[tuple[str, ...]]:
        """The rival forms of each of the paradigm's cells."""
        changed: dict[tuple[str, tuple[str, ...]], str] = {}
        forms = []
        for cell in paradigm.cells:
            for ending in cell.endings:
                form = stem
                for names, text in ending:
                    if names:
                        if (form, names) not in changed:
                            changed[form, names] = self._alternate(form, names)
                        form = changed[form, names]
                    form += text
                forms.append(form)
            forms.append("\t")
        # One pass of each rule over the whole table costs far less than one for each form.
        text = "\n".join(forms)
        for pattern, replacement in self.spelling:
            text = pattern.sub(replacement, text)
        groups = text.replace(BOUNDARY, "").removesuffix("\n\t").split("\n\t\n")
        return [tuple(group.split("\n")) for group in groups] if forms else []

    def _alternate(self, stem: str, names: tuple[str, ...]) -> str:
        for name in names:
            for pattern, replacement in self.alternations[name]:
                if pattern.search(stem):
                    stem = pattern.sub(replacement, stem, 1)
                    break
        return stem

"""Paradigm tables, and how they inflect a lemma."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, pairwise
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
Forms = tuple[str, ...]
"""A lemma's forms in one paradigm: one for each ending of each cell, in order."""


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
    `tail` is what every lemma of the shape is known to end with, in lower case.
    """

    name: str
    pos: str = ""
    features: Features = ()
    shape: re.Pattern[str] | None = None
    tail: str = ""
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
    def rivals(self) -> list[slice]:
        """Where each cell's forms stand in `Forms`."""
        bounds = accumulate((len(cell.endings) for cell in self.cells), initial=0)
        return [slice(start, stop) for start, stop in pairwise(bounds)]

    @cached_property
    def required(self) -> list[slice]:
        """The `rivals` of the cells that every word has."""
        return [s for s, cell in zip(self.rivals, self.cells, strict=True) if not cell.optional]

    @cached_property
    def template(self) -> tuple[list[Ending], str]:
        """The ways to alternate the stem, and a format that makes a line for each form of them."""
        stems: dict[Ending, int] = {}
        lines = []
        for *steps, last in (ending for cell in self.cells for ending in cell.endings):
            number = stems.setdefault((*steps, Step(last.alternations, "")), len(stems))
            lines.append(f"{{{number}}}" + re.sub("[{}]", r"\g<0>\g<0>", last.text))
        return list(stems), "\n".join(lines)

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
        if found is None:
            return None
        return lemma if found[1] is None else lemma[: found.start(1)]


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

    def inflect(self, lemma: str, paradigms: Sequence[Table]) -> list[tuple[Table, Forms]]:
        """The lemma's forms in each of these paradigms whose shape it has."""
        fitting, texts = [], []
        for paradigm in paradigms:
            if (stem := paradigm.stem(lemma)) is not None and paradigm.cells:
                ways, template = paradigm.template
                fitting.append(paradigm)
                texts.append(template.format(*[self._alternate(stem, way) for way in ways]))
        # One pass of each rule over all the forms costs far less than one for each.
        text = "\n".join(texts)
        forms = tuple(self._spell(text).split("\n"))
        if len(forms) != text.count("\n") + 1:  # a rule has matched a line's end
            forms = tuple(map(self._spell, text.split("\n")))
        tables, start = [], 0
        for paradigm in fitting:
            stop = start + paradigm.rivals[-1].stop
            tables.append((paradigm, forms[start:stop]))
            start = stop
        return tables

    def _spell(self, text: str) -> str:
        for pattern, replacement in self.spelling:
            text = pattern.sub(replacement, text)
        return text.replace(BOUNDARY, "")

    def _alternate(self, stem: str, steps: Ending) -> str:
        for names, text in steps:
            for name in names:
                for pattern, replacement in self.alternations[name]:
                    if pattern.search(stem):
                        stem = pattern.sub(replacement, stem, 1)
                        break
            stem += text
        return stem

"""A prepared parallel corpus, read from its build step only when it is needed."""

import json
import sys
from collections.abc import Callable, Iterable
from functools import cached_property
from pathlib import Path
from typing import TextIO, TypeVar

from hybridmt import progress
from hybridmt.datatypes import Alignment, Sentence, Words
from hybridmt.files import read_lines
from hybridmt.store import Store

_ALIGNER_VERSION = 1
Row = TypeVar("Row")


class Bitext:
    """Pairs of truecased, masked sentences. Equal masks on both sides stand for the same span."""

    def __init__(self, folder: Path, name: str, store: Store) -> None:
        self._folder, self._name, self._store = folder, name, store
        self.fingerprint = f"{folder.name}/{name}"

    def __len__(self) -> int:
        return len(self.source)

    @cached_property
    def source(self) -> list[Words]:
        """The words of each source sentence."""
        return self._words("source")

    @cached_property
    def target(self) -> list[Words]:
        """The words of each target sentence."""
        return self._words("target")

    @cached_property
    def texts(self) -> list[tuple[str, str]]:
        """Each pair as it was written."""
        return self._rows("texts.jsonl", lambda line: tuple(json.loads(line)))

    @cached_property
    def alignments(self) -> list[Alignment]:
        """The symmetrised word alignment of each pair."""
        links: dict[str, tuple[int, int]] = {}

        def link(text: str) -> tuple[int, int]:
            if text not in links:
                source, target = text.split("-")
                links[text] = int(source), int(target)
            return links[text]

        folder = self._store.step("alignment", [_ALIGNER_VERSION, self], self._align)
        return [tuple(map(link, line.split())) for line in read_lines(folder / "alignment.txt")]

    def _align(self, folder: Path) -> None:
        from hybridmt.corpus.alignment import align

        with (folder / "alignment.txt").open("w", encoding="utf-8") as file:
            for links in progress.track(align(self.source, self.target)):
                file.write(" ".join(f"{source}-{target}" for source, target in links) + "\n")

    def _words(self, side: str) -> list[Words]:
        return self._rows(side, lambda line: tuple(map(sys.intern, line.split())))

    def _rows(self, suffix: str, parse: Callable[[str], Row]) -> list[Row]:
        with (self._folder / f"{self._name}.{suffix}").open(encoding="utf-8", newline="\n") as file:
            return list(map(parse, file))


def write_bitext(folder: Path, name: str, pairs: Iterable[tuple[Sentence, Sentence]]) -> None:
    """Write the files that `Bitext(folder, name, ...)` reads."""

    def create(suffix: str) -> TextIO:
        return (folder / f"{name}.{suffix}").open("w", encoding="utf-8", newline="\n")

    with create("source") as sources, create("target") as targets, create("texts.jsonl") as texts:
        for source, target in pairs:
            sources.write(" ".join(source.words) + "\n")
            targets.write(" ".join(target.words) + "\n")
            texts.write(json.dumps([source.text, target.text], ensure_ascii=False) + "\n")

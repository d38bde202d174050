"""A prepared parallel corpus, read from its build step only when it is needed."""

import json
import sys
from collections.abc import Callable, Iterable
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple, TextIO

from hybridmt import progress
from hybridmt.datatypes import Alignment, Sentence, Words
from hybridmt.store import Store

_ALIGNER_VERSION = 1


class AlignedPair(NamedTuple):
    """One entry of a corpus."""

    source: Words
    target: Words
    alignment: Alignment


class Bitext:
    """Pairs of truecased, masked sentences. Equal masks on both sides stand for the same span.

    The lists parse the whole corpus, which suits training; `pair` and `text` parse one entry.
    """

    def __init__(self, folder: Path, name: str, store: Store) -> None:
        self._folder, self._name, self._store = folder, name, store
        self.fingerprint = f"{folder.name}/{name}"
        self._lines: Callable[[str], list[str]] = cache(self._read)

    def __len__(self) -> int:
        return len(self._lines("source"))

    @cached_property
    def source(self) -> list[Words]:
        """The words of each source sentence."""
        return list(map(_words, self._lines("source")))

    @cached_property
    def target(self) -> list[Words]:
        """The words of each target sentence."""
        return list(map(_words, self._lines("target")))

    @cached_property
    def texts(self) -> list[tuple[str, str]]:
        """Each pair as it was written."""
        return list(map(self.text, range(len(self))))

    @cached_property
    def alignments(self) -> list[Alignment]:
        """The symmetrised word alignment of each pair."""
        return list(map(_links, self._lines("alignment")))

    def pair(self, entry: int) -> AlignedPair:
        """One entry's words and links."""
        source, target, links = (self._lines(name)[entry] for name in AlignedPair._fields)
        return AlignedPair(tuple(source.split()), tuple(target.split()), _links(links))

    def text(self, entry: int) -> tuple[str, str]:
        """One entry as it was written."""
        source, target = json.loads(self._lines("texts.jsonl")[entry])
        return source, target

    def find(self, source: Words) -> list[int]:
        """The entries with exactly these source words."""
        return self._entries.get(" ".join(source), [])

    @cached_property
    def _entries(self) -> dict[str, list[int]]:
        entries: dict[str, list[int]] = {}
        for entry, line in enumerate(self._lines("source")):
            entries.setdefault(line, []).append(entry)
        return entries

    def _read(self, column: str) -> list[str]:
        path = self._folder / f"{self._name}.{column}"
        if column == "alignment":
            folder = self._store.step("alignment", [_ALIGNER_VERSION, self], self._align)
            path = folder / "alignment.txt"
        return path.read_bytes().decode().split("\n")[:-1]

    def _align(self, folder: Path) -> None:
        from hybridmt.corpus.alignment import align

        with (folder / "alignment.txt").open("w", encoding="utf-8", newline="\n") as file:
            for links in progress.track(align(self.source, self.target)):
                file.write(" ".join(f"{source}-{target}" for source, target in links) + "\n")


def _words(line: str) -> Words:
    return tuple(map(sys.intern, line.split()))


def _links(line: str) -> Alignment:
    return tuple(map(_link, line.split()))


@cache
def _link(text: str) -> tuple[int, int]:
    source, target = text.split("-")
    return int(source), int(target)


def write_bitext(folder: Path, name: str, pairs: Iterable[tuple[Sentence, Sentence]]) -> None:
    """Write the files that `Bitext(folder, name, ...)` reads."""

    def create(suffix: str) -> TextIO:
        return (folder / f"{name}.{suffix}").open("w", encoding="utf-8", newline="\n")

    with create("source") as sources, create("target") as targets, create("texts.jsonl") as texts:
        for source, target in pairs:
            sources.write(" ".join(source.words) + "\n")
            targets.write(" ".join(target.words) + "\n")
            texts.write(json.dumps([source.text, target.text], ensure_ascii=False) + "\n")

"""Finds the training pairs whose source is nearest to a sentence."""

import json
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel

from hybridmt.corpus.bitext import AlignedPair, Bitext
from hybridmt.datatypes import Words
from hybridmt.store import Steps

_VERSION = 1
_KEY_LENGTH = 6
_NEIGHBOURS = 24


class Neighbour(NamedTuple):
    """`similarity` runs from 0 to 1, and counts word insertions and deletions."""

    pair: AlignedPair
    similarity: float


class NeighbourIndex:
    """An inverted index over word beginnings. A query costs the length of its words' lists."""

    def __init__(self, bitext: Bitext, steps: Steps) -> None:
        folder = steps.step("neighbours", [_VERSION, bitext], lambda out: _build(bitext, out))
        self.fingerprint = folder.name
        self._bitext = bitext
        self._ranges: dict[str, list[int]] = json.loads((folder / "keys.json").read_bytes())
        self._entries = np.load(folder / "entries.npy")
        self._norms = np.load(folder / "norms.npy")
        bitext.pair(0)  # read now, so that forked workers share it
        self.nearest: Callable[[Words], tuple[Neighbour, ...]] = lru_cache(1024)(self._nearest)
        """The nearest pairs by the cosine of IDF-weighted word sets, best first."""

    def _nearest(self, words: Words) -> tuple[Neighbour, ...]:
        size = len(self._norms)
        products = np.zeros(size, dtype=np.float32)
        for key in _keys(words):
            start, stop = self._ranges.get(key, (0, 0))
            products[self._entries[start:stop]] += _weight(stop - start, size)
        overlaps = products / self._norms
        if not overlaps.any():
            return ()
        found = np.flatnonzero(overlaps > overlaps.max() / 3)
        best = found[np.argsort(-overlaps[found], kind="stable")[:_NEIGHBOURS]]
        pairs = map(self._bitext.pair, best.tolist())
        return tuple(
            Neighbour(pair, Indel.normalized_similarity(words, pair.source)) for pair in pairs
        )


def _keys(words: Words) -> dict[str, None]:
    return dict.fromkeys([word[:_KEY_LENGTH].lower() for word in words])


def _weight(frequency: int, size: int) -> float:
    return float(np.log((size + 2) / (frequency + 1)))


def _build(bitext: Bitext, folder: Path) -> None:
    postings: dict[str, list[int]] = {}
    for entry, words in enumerate(bitext.source):
        for key in _keys(words):
            postings.setdefault(key, []).append(entry)
    norms = np.zeros(len(bitext), dtype=np.float32)
    entries: list[int] = []
    ranges = {}
    for key, posting in postings.items():
        norms[posting] += _weight(len(posting), len(bitext))
        ranges[key] = len(entries), len(entries) + len(posting)
        entries += posting
    np.save(folder / "entries.npy", np.array(entries, dtype=np.int32))
    np.save(folder / "norms.npy", np.sqrt(norms))
    (folder / "keys.json").write_text(json.dumps(ranges, ensure_ascii=False), encoding="utf-8")

"""Word alignment in both directions with thot's eflomal model, and its symmetrisation."""

import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from hybridmt.datatypes import Alignment, Words, is_protected
from hybridmt.errors import HybridMTError

_STEM = 5  # Aligning word beginnings pools the forms of a lemma, which a small corpus needs.
_NEIGHBOURS = ((-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1))
Links = set[tuple[int, int]]


def align(source: Sequence[Words], target: Sequence[Words]) -> list[Alignment]:
    """Links for each pair of non-empty sentences. The same corpus always gets the same links."""
    sides = [
        [" ".join([w[:_STEM].lower() for w in words]) for words in s] for s in (source, target)
    ]
    with ThreadPoolExecutor(2) as pool:
        forward, backward = pool.map(_one_direction, sides, reversed(sides))
    result = []
    for words, translation, one, other in zip(source, target, forward, backward, strict=True):
        links = grow_diag_final_and(
            {(int(i) - 1, j) for j, i in enumerate(one.split()) if i != "0"},
            {(i, int(j) - 1) for i, j in enumerate(other.split()) if j != "0"},
        )
        result.append(tuple(sorted(_pin_protected(links, words, translation))))
    return result


def grow_diag_final_and(forward: Links, backward: Links) -> Links:
    """Koehn et al. (2005): grow the intersection toward the union, then add isolated links."""
    links, spare = forward & backward, forward ^ backward
    sources, targets = {i for i, _ in links}, {j for _, j in links}

    def add(i: int, j: int) -> None:
        links.add((i, j))
        spare.remove((i, j))
        sources.add(i)
        targets.add(j)

    size = -1
    while spare and size != len(links):
        size = len(links)
        for i, j in sorted(links):
            for near in [(i + di, j + dj) for di, dj in _NEIGHBOURS]:
                if near in spare and (near[0] not in sources or near[1] not in targets):
                    add(*near)
    for i, j in sorted(spare & forward) + sorted(spare & backward):
        if i not in sources and j not in targets:
            add(i, j)
    return links


def _pin_protected(links: Links, source: Words, target: Words) -> Links:
    """Link a mask or number that stands once on each side to its twin and to nothing else."""
    for i, word in enumerate(source):
        if word[0].isalpha() or not is_protected(word):
            continue
        if source.count(word) == 1 == target.count(word):
            j = target.index(word)
            links = {link for link in links if link[0] != i and link[1] != j} | {(i, j)}
    return links


def _one_direction(given: list[str], predicted: list[str]) -> list[str]:
    """The library holds the interpreter's lock, so each direction gets a process."""
    corpus = "".join(f"{a}\t{b}\n" for a, b in zip(given, predicted, strict=True))
    command = [sys.executable, "-P", str(Path(__file__).with_name("aligner_process.py"))]
    done = subprocess.run(command, input=corpus.encode(), capture_output=True, check=False)
    if done.returncode:
        raise HybridMTError(
            f"word alignment failed with status {done.returncode}: "
            f"{done.stderr.decode(errors='replace').strip()[-300:]}. Check the free memory."
        )
    return done.stdout.decode().splitlines()

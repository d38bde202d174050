"""What a path through the lattice says about each token: its alignment and its trace."""

from collections.abc import Sequence
from typing import Any

from hybridmt import Alignment
from hybridmt.search import LatticePath
from hybridmt_superlink.conditions import Surroundings
from hybridmt_superlink.lattice import Step
from hybridmt_superlink.tagging import Word
from hybridmt_superlink.tags import ATTACH_LEFT, ATTACH_RIGHT


def alignments(paths: Sequence[LatticePath], words: Sequence[Word]) -> list[Alignment]:
    """For each path, the links between the pipeline's source tokens and its words."""
    placed: dict[tuple[int, int], list[tuple[int, int]]] = {}  # Paths share most of their edges.
    found = []
    for path in paths:
        links, done = [], 0
        for edge in path.edges:
            if (key := (id(edge), done)) not in placed:
                placed[key] = _links(edge.note, done, words)
            links += placed[key]
            done += len(edge.words)
        found.append(tuple(sorted(set(links))))
    return found


def _links(steps: Sequence[Step], place: int, words: Sequence[Word]) -> list[tuple[int, int]]:
    links = []
    for index, link, _ in steps:
        if link.words:
            sources = range(words[index].start, words[index + link.size - 1].stop)
            links += [(i, place + j) for i in sources for j in range(len(link.words))]
            place += len(link.words) - 1  # The parts of a compound share a word.
    return links


def trace(path: LatticePath, words: Sequence[Word], learned: bool) -> dict[str, Any]:
    """Each token's tags, link and operation, in source order."""
    steps: list[Step] = [step for edge in path.edges for step in edge.note]
    around, tokens = Surroundings(words), {}
    for position, (index, link, move) in enumerate(steps):
        span = words[index : index + link.size]
        tags = "|".join(reading.name for reading in span[-1].readings) or span[-1].category
        attached = [str(op) for op in link.supertag.operations if op in (ATTACH_LEFT, ATTACH_RIGHT)]
        conditions = around.conditions(index, index + link.size) if learned else ()
        tokens[index] = {
            "token": "_".join(word.name for word in span),
            "tags": f"{tags}&{span[-1].induced}" if learned else tags,
            "conditions": list(conditions),
            "link": link.token,
            "target_tags": link.supertag.name,
            "operation": "&".join(filter(None, [move, *attached])) or None,
            "position": position,
            "origin": link.origin,
        }
    return {"tokens": [tokens[index] for index in sorted(tokens)]}

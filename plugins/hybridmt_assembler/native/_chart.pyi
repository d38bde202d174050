from collections.abc import Sequence
from typing import TypeAlias

from hybridmt.native._ngram import NgramModel

_Rule: TypeAlias = tuple[int, Sequence[tuple[int, int, bool]], Sequence[tuple[int, float]], bool]

class Symbol:
    def __init__(self, slot: int, text: str, ids: Sequence[int], /) -> None: ...

class RuleSet: ...

def compile(
    bodies: Sequence[tuple[Sequence[Symbol], Sequence[_Rule]]], models: Sequence[NgramModel], /
) -> RuleSet: ...
def search(
    length: int,
    matches: Sequence[tuple[RuleSet, int, int, Sequence[int]]],
    unary: RuleSet,
    models: Sequence[NgramModel],
    weights: Sequence[float],
    fields: Sequence[int],
    beam: int,
    glue_beam: int,
    nbest: int,
    derived: int,
    /,
) -> list[tuple[str, list[float], list[tuple[int, int]]]]: ...

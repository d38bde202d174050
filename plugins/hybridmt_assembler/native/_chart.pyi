from collections.abc import Callable, Iterable, Sequence

from hybridmt.native._ngram import NgramModel

class RuleIndex:
    def __init__(self, image: memoryview) -> None: ...
    def entries(
        self, symbols: str, limit: int, /
    ) -> list[tuple[str, str, int, float, float, int]]: ...
    def count(self, symbols: str, /) -> int: ...
    def match(
        self, words: Sequence[tuple[int, int, str, str]], limit: int, dense_limit: int, /
    ) -> list[tuple[str, list[int]]]: ...

class Symbol:
    def __init__(self, slot: int, text: str, ids: Sequence[int], /) -> None: ...

class Labels:
    def __init__(self, labels: Sequence[tuple[int, int, bool]], /) -> None: ...

class RuleSet: ...

def write_index(
    rules: Iterable[tuple[str, str, str, int, float, float]], write: Callable[[bytes], object], /
) -> None: ...
def compile(
    rules: Sequence[tuple[str, str, dict[str, float], str, bool]],
    symbol_of: Callable[[str], Symbol],
    labels_of: Callable[[str], Labels],
    features: dict[str, int],
    models: Sequence[NgramModel],
    /,
) -> RuleSet: ...
def search(
    length: int,
    matches: Sequence[tuple[RuleSet, Sequence[int]]],
    unary: RuleSet,
    models: Sequence[NgramModel],
    weights: Sequence[float],
    fields: Sequence[int],
    beam: int,
    glue_beam: int,
    nbest: int,
    derived: int,
    /,
) -> list[tuple[str, list[float], list[tuple[int, int, int, int]]]]: ...

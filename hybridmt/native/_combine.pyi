from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hybridmt.native._ngram import NgramModel

MOST_MODELS: int

class Segment:
    def __init__(
        self, hypotheses: Sequence[Sequence[int]], folded: Sequence[str], kinds: Sequence[int], /
    ) -> None: ...
    @property
    def items(self) -> int: ...
    def describe(self, out: NDArray[np.int64], /) -> None: ...
    def mark(self, sentences: Sequence[Sequence[int]], out: NDArray[np.float32], /) -> None: ...

class Lattice:
    def __init__(
        self, segment: Segment, orders: Sequence[Sequence[int]], weights: Sequence[float], /
    ) -> None: ...
    def grid(self, network: int, /) -> list[list[int]]: ...
    def search(
        self,
        items: NDArray[np.float32],
        weights: Sequence[float],
        primary: Sequence[float],
        expected_length: float,
        models: Sequence[NgramModel],
        ids: Sequence[Sequence[Sequence[int]]],
        beam: int,
        nbest: int,
        /,
    ) -> list[tuple[int, list[int], list[int], list[float], float]]: ...

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

STATISTICS: int

def objective(totals: Sequence[float], chrf_share: float, /) -> float: ...
def fill_statistics(
    hypotheses: Sequence[str], reference: str, out: NDArray[np.float32], /
) -> None: ...
def mira(
    features: NDArray[np.float32],
    bias: NDArray[np.float32],
    statistics: NDArray[np.float32],
    offsets: Sequence[int],
    lists: Sequence[int],
    weights: Sequence[float],
    chrf_share: float,
    epochs: int,
    rate: float,
    seed: int,
    /,
) -> list[float]: ...

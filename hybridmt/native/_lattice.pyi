from collections.abc import Sequence

from hybridmt.native._ngram import NgramModel

def search(
    starts: Sequence[int],
    ends: Sequence[int],
    offsets: Sequence[int],
    words: Sequence[int],
    scores: Sequence[float],
    ids: Sequence[Sequence[int]],
    models: Sequence[NgramModel],
    weights: Sequence[float],
    last: int,
    beam: int,
    nbest: int,
    label_offsets: Sequence[int] = (),
    label_models: int = 0,
    /,
) -> list[tuple[list[int], list[float]]]: ...

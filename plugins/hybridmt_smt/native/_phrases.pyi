from collections.abc import Sequence

from hybridmt.native._ngram import NgramModel

_Links = tuple[tuple[int, int], ...]
_Result = tuple[tuple[str, ...], dict[str, float], float, _Links, tuple[tuple[int, int, int], ...]]
_Pair = tuple[list[str], list[str], list[tuple[int, int]], list[float], list[float], list[int]]

class Chart:
    def __init__(self, length: int, width: int, model_count: int, factored: bool, /) -> None: ...
    def add(
        self,
        start: int,
        stop: int,
        words: Sequence[str],
        ids: Sequence[int],
        features: Sequence[tuple[int, float]],
        links: Sequence[tuple[int, int]],
        reordering: Sequence[float],
        /,
    ) -> None: ...
    def block(self, position: int, /) -> None: ...
    def add_wall(self, position: int, /) -> None: ...
    def uncovered(self) -> list[int]: ...

class Limits:
    def __init__(
        self, distortion: int, pops: int, stack: int, options: int, beam: float, optimism: float, /
    ) -> None: ...

class Search:
    def __init__(
        self,
        width: int,
        models: Sequence[NgramModel],
        slots: Sequence[int],
        weights: Sequence[float],
        limits: Limits,
        /,
    ) -> None: ...
    def run(
        self, chart: Chart, nbest: int, distinct: bool, names: tuple[str | None, ...], /
    ) -> list[_Result]: ...

class TableCompiler:
    def __init__(
        self,
        scores: int,
        reordering_scores: int,
        source_places: Sequence[int],
        target_places: Sequence[int],
        target_factors: int,
        plain: bool,
        /,
    ) -> None: ...
    @property
    def line(self) -> int: ...
    def feed(self, lines: str, reordering: bool, /) -> None: ...
    def finish(self) -> tuple[bytes, ...]: ...

class TableUse:
    def __init__(
        self, first_feature: int, counter: int, limit: int, backoff: int, max_length: int, /
    ) -> None: ...

class PhraseTable:
    def __init__(self, image: memoryview) -> None: ...
    def vocabulary(self) -> tuple[str, ...]: ...
    def lookup(self, phrase: str, /) -> list[tuple[list[str], list[float]]]: ...
    def collect(
        self, chart: Chart, words: Sequence[str], ids: memoryview, use: TableUse, search: Search, /
    ) -> None: ...

class Sampling:
    def __init__(self, *fields: float) -> None: ...

class Network:
    def __init__(self, corpus: Corpus, view: int, rows: memoryview, /) -> None: ...

class Corpus:
    def __init__(self, image: memoryview) -> None: ...
    @property
    def source_words(self) -> int: ...
    @property
    def source_size(self) -> int: ...
    def frequency(self, view: int, word: str, /) -> int: ...
    def collect(
        self,
        network: Network | None,
        sampling: Sampling,
        chart: Chart,
        forms: Sequence[str],
        views: Sequence[Sequence[str]],
        ids: memoryview,
        first_feature: int,
        /,
    ) -> None: ...
    def pairs_from(self, sampling: Sampling, word: int, /) -> tuple[_Pair, ...]: ...

def pack_strings(strings: Sequence[str], /) -> tuple[bytes, ...]: ...
def train_network(corpus: Corpus, view: int, steps: int, rate: float, /) -> bytes: ...
def sort_suffixes(text: memoryview, /) -> bytes: ...

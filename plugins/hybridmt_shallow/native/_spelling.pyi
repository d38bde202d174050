from collections.abc import Mapping, Sequence

from hybridmt.native._ngram import NgramModel

class WordList:
    def __init__(self, image: memoryview, /) -> None: ...
    @staticmethod
    def image_of(words: Sequence[str], values: bytes, /) -> bytes: ...
    def value(self, word: str, /) -> int: ...

class Speller:
    def __init__(
        self,
        model: NgramModel,
        words: WordList,
        rewrites: Mapping[str, Sequence[tuple[str, int]]],
        listed_beam: int,
        free_beam: int,
        margin: float,
        /,
    ) -> None: ...
    def spell(self, letters: Sequence[str], /) -> list[tuple[str, float]]: ...

"""The two ways in which OPUS-MT and Argos models cut text into pieces."""

from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from sentencepiece import SentencePieceProcessor

from hybridmt import InputError
from hybridmt.files import read_lines

_WORD_END, _JOINER = "</w>", "@@"


class SentencePieces:
    """A SentencePiece model for each side."""

    def __init__(self, source: Path, target: Path) -> None:
        self._source, self._target = _load(source), _load(target)

    def encode(self, text: str) -> list[str]:
        """The pieces of source text."""
        return list(self._source.encode(text, out_type=str))

    def decode(self, pieces: Sequence[str]) -> str:
        """Target text. A piece that was copied from the source still has its space mark."""
        return str(self._target.decode_pieces(list(pieces))).replace("▁", " ") if pieces else ""


class BytePairs:
    """Moses tokens, cut by subword-nmt's merges (Sennrich et al. 2016); quadratic in a word."""

    def __init__(self, merges: Path, source: str, target: str) -> None:
        from sacremoses import MosesDetokenizer, MosesTokenizer

        self._ranks: dict[tuple[str, ...], int] = {}
        for rank, line in enumerate(read_lines(merges)):
            self._ranks.setdefault(tuple(line.split()), rank)
        self._tokeniser, self._detokeniser = MosesTokenizer(source), MosesDetokenizer(target)

    def encode(self, text: str) -> list[str]:
        """The pieces of source text; `@@` ends each that its word goes on after."""
        return [piece for word in self._tokeniser.tokenize(text) for piece in self._cut(word)]

    def decode(self, pieces: Sequence[str]) -> str:
        """Target text."""
        words = " ".join(pieces).replace(f"{_JOINER} ", "").removesuffix(_JOINER).split()
        return str(self._detokeniser.detokenize(words))

    def _cut(self, word: str) -> list[str]:
        parts = [*word[:-1], word[-1] + _WORD_END]
        while known := [
            (self._ranks[pair], at)
            for at, pair in enumerate(pairwise(parts))
            if pair in self._ranks
        ]:
            _, at = min(known)
            parts[at : at + 2] = [parts[at] + parts[at + 1]]
        return [part + _JOINER for part in parts[:-1]] + [parts[-1].removesuffix(_WORD_END)]


def _load(path: Path) -> SentencePieceProcessor:
    try:
        return SentencePieceProcessor(model_file=str(path))
    except (OSError, RuntimeError) as error:
        raise InputError(
            f"{path} is missing or is not a SentencePiece model. Copy it from the model's download."
        ) from error

"""The n-gram scorer that every engine and the combiner search with."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from pathlib import Path

from hybridmt.errors import InputError
from hybridmt.files import map_file, open_binary
from hybridmt.native import _ngram
from hybridmt.store import Steps

_IMAGE_FORMAT = 1
_ESTIMATOR_VERSION = 1


class LanguageModel:
    """An ARPA model of any order, compiled once and then memory-mapped. Scores are natural logs.

    `view` maps a word to the model's own token, such as its ending or class. A state is an integer
    that stands for a history; state 0 is the empty one.
    """

    def __init__(self, arpa: Path, steps: Steps, view: Callable[[str], str] | None = None) -> None:
        self.arpa = arpa
        self.view = view
        folder = steps.step("lm-image", [_IMAGE_FORMAT, arpa], lambda out: _compile(arpa, out))
        self.fingerprint = folder.name
        native = map_file(folder / "lm.bin", _ngram.NgramModel)
        self.native = native
        """Private: the handle for kernels that are compiled with this release."""
        self.order = native.order
        self.begin_state = native.begin_state
        self.index: Callable[[str], int] = (
            native.index
            if view is None
            else lru_cache(maxsize=1 << 17)(lambda word: native.index(view(word)))
        )
        """A word's id; 0 for an unknown word."""

    def __contains__(self, word: str) -> bool:
        return self.index(word) != 0

    def advance(self, state: int, words: Iterable[str]) -> tuple[float, int]:
        """The score of `words` after `state`, and the state after them."""
        return self.native.advance(state, list(map(self.index, words)))

    def finish(self, state: int) -> float:
        """The score of the sentence ending after `state`."""
        return self.native.advance(state, [self.native.end_word])[0]

    def score(self, words: Iterable[str]) -> float:
        """The score of a whole sentence."""
        ids = [*map(self.index, words), self.native.end_word]
        return self.native.advance(self.begin_state, ids)[0]


def train_language_model(
    steps: Steps,
    name: str,
    inputs: object,
    sentences: Callable[[], Iterable[Sequence[str]]],
    order: int,
    view: Callable[[str], str] | None = None,
) -> LanguageModel:
    """Estimate a model in a build step. `inputs` covers what `sentences` and `view` depend on."""

    def build(folder: Path) -> None:
        from hybridmt.lm.estimate import write_arpa

        text = sentences() if view is None else (list(map(view, words)) for words in sentences())
        write_arpa(text, order, folder / "lm.arpa")

    folder = steps.step(name, [_ESTIMATOR_VERSION, order, inputs], build)
    return LanguageModel(folder / "lm.arpa", steps, view)


def _compile(arpa: Path, folder: Path) -> None:
    compiler = _ngram.ArpaCompiler()
    try:
        with open_binary(arpa) as file:
            while piece := file.read(1 << 20):
                compiler.feed(piece)
        image = compiler.finish()
    except ValueError as error:
        problem = f"{error}. Give a whole ARPA file, such as `hybridmt lm train` writes."
        raise InputError.at(arpa, compiler.line, problem) from error
    (folder / "lm.bin").write_bytes(image)

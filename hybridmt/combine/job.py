"""Combination as a job for an executor."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from hybridmt.combine.anchors import PLACEHOLDER
from hybridmt.combine.confusion import Fluency
from hybridmt.combine.inputs import Row
from hybridmt.combine.lines import Combined, LineCombiner
from hybridmt.combine.weights import Weights, model_names
from hybridmt.errors import InputError
from hybridmt.native import _combine


@dataclass(frozen=True)
class CombineJob:
    """The arguments of a `LineCombiner`. Only the ARPA files in `models` are read where it runs."""

    language: str
    weights: Weights
    models: tuple[Path, ...] = ()
    use: str = "confusion"
    explain: bool = False

    @property
    def fingerprint(self) -> str:
        """A hash of the language models."""
        from hybridmt.store import Store

        return Store().fingerprint([path if path.is_file() else None for path in self.models])

    @contextmanager
    def open(self) -> Iterator[Callable[[list[Row]], list[Combined]]]:
        """Load the language models, and give the function that combines a batch of rows."""
        models = load_models(self.models, self.language)
        combiner = LineCombiner(self.language, self.weights, models, self.use)
        yield lambda rows: [combiner.combine(row, self.explain) for row in rows]


def load_models(paths: Sequence[Path], language: str) -> dict[str, Fluency]:
    """ARPA models by the name of their feature."""
    if len(paths) > _combine.MOST_MODELS:
        raise InputError(f"at most {_combine.MOST_MODELS} language models fit. Give fewer.")
    return {
        n: _load(path, language) for n, path in zip(model_names(len(paths)), paths, strict=True)
    }


def _load(path: Path, language: str) -> Fluency:
    """The combiner's words are folded, so each is looked up in its likeliest spelling."""
    from hybridmt.lm import LanguageModel
    from hybridmt.store import Store
    from hybridmt.text.tokens import tokenise

    if not path.is_file():
        raise InputError(f"cannot read {path}. Give an ARPA file, as `hybridmt lm train` writes.")
    model = LanguageModel(path, Store())

    def spellings(word: str) -> list[str]:
        cases = [word, word.capitalize(), word.upper(), word.replace("'", "’")]
        return [form for form in cases if form in model]

    def likeliest(word: str) -> int:
        forms = spellings(word)
        return model.index(max(forms, key=lambda form: model.advance(0, [form])[0])) if forms else 0

    @lru_cache(maxsize=1 << 15)
    def ids(word: str) -> tuple[int, ...]:
        whole = word.isalpha() or word[0] == PLACEHOLDER or spellings(word)
        return tuple(map(likeliest, (word,) if whole else tokenise(word, language).words))

    return Fluency(model.native, ids)

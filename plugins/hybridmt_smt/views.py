"""Language models over views of target words that need no resource."""

from collections import Counter
from pathlib import Path

from hybridmt import Context
from hybridmt.files import read_table, write_table
from hybridmt.lm import LanguageModel, induce_classes, train_language_model
from hybridmt_smt.options import ViewModel

_VERSION = 1
_COARSE_CLASSES, _COARSE_ORDER, _PREFIX_ORDER = 40, 6, 4
_RARE = 2


def view_model(kind: ViewModel, context: Context) -> LanguageModel:
    """The system's `class` or `suffix` model, or one of `coarse` classes or of each `prefix`."""
    if kind == "class" or kind == "suffix":
        return context.language_model(kind)
    train = context.train
    inputs = [_VERSION, train]
    if kind == "prefix":
        view, order = _prefix, _PREFIX_ORDER
    else:
        folder = context.step("coarse-view", inputs, lambda out: _write_classes(context, out))
        classes = {
            word: name for _, (word, name) in read_table(folder / "view.tsv", "word-view", 1)
        }

        def view(word: str) -> str:
            return classes.get(word) or classes.get(_ending(word), "c0")

        order = _COARSE_ORDER
    return train_language_model(context, f"{kind}-lm", inputs, lambda: train.target, order, view)


def _prefix(word: str) -> str:
    return word[:4].lower()


def _ending(word: str) -> str:
    return f"~{word[-2:]}"


def _write_classes(context: Context, folder: Path) -> None:
    """Rare words are clustered by their endings."""
    target = context.train.target
    counts = Counter(word for words in target for word in words)
    keys = {word: word if count > _RARE else _ending(word) for word, count in counts.items()}
    classes = induce_classes([[keys[word] for word in words] for words in target], _COARSE_CLASSES)
    write_table(folder / "view.tsv", "word-view", 1, ([w, f"c{n}"] for w, n in classes.items()))

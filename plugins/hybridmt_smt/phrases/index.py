"""A phrase table that is extracted and scored for each sentence from an indexed corpus.

The same phrase pair scores higher where the sentences that it came from resemble the input, and
where they have the same words beside it. A sentence costs O(sentences + words * sample).
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from hybridmt import Alignment, Context, Store, Words
from hybridmt.files import map_file
from hybridmt.lm import LanguageModel
from hybridmt_smt.native import _phrases
from hybridmt_smt.phrases.images import write_image
from hybridmt_smt.phrases.query import Query
from hybridmt_smt.phrases.views import keys

_FORMAT = 2
_NETWORK_VERSION = 2
_EPOCHS, _ENOUGH_UPDATES, _LEARNING_RATE = 3, 1_500_000, 0.04
# In the order of native/phrases/scoring.hpp, with starting weights. docs/smt.md explains them.
_WEIGHTS = {
    "backward": 1.0,
    "stem_forward": 1.5,
    "similar": 0.2,
    "similar_stem": 2.3,
    "same_left": 0.8,
    "same_right": 0.5,
    "nearest": 14.0,
    "rare_pair": -3.6,
    "rare_source": -3.1,
    "coherence": 2.0,
    "inexact": -11.2,
    "dropped": -11.5,
    "context_ending": 1.0,
    "context_insertion": 0.9,
    "lexical_backward": -0.3,
    "lexical_stem_backward": 1.3,
    "unlinked_source": 3.8,
    "unlinked_source_cost": 1.7,
    "lexical_forward": 0.0,
    "lexical_stem_forward": 0.5,
    "unlinked_target": 0.6,
    "unlinked_target_cost": -0.5,
}


class Parallel(NamedTuple):
    """A word-aligned corpus. `views` has the source in each view that is not built in."""

    source: Sequence[Words]
    target: Sequence[Words]
    alignments: Sequence[Alignment]
    views: Mapping[str, Sequence[Words]] = {}


class IndexSettings(NamedTuple):
    """`views` are up to five keys for source words, from the finest to the coarsest.

    `form`, `lower` and `prefix` (five letters) are built in; any other comes with the corpus and
    with each query. A phrase is scored from `sample` occurrences in each view and keeps
    `candidates` targets. With no `neighbours`, similar sentences count for nothing. The
    `network` predicts endings, insertions and order from the words nearby. `prefix` starts
    the name of each feature.
    """

    views: tuple[str, ...] = ("form", "lower", "prefix")
    max_length: int = 8
    sample: int = 120
    candidates: int = 25
    neighbours: int = 12
    network: bool = True
    prefix: str = ""


class PhrasePair(NamedTuple):
    """`scores` and `reordering` are natural logs in Moses's order.

    `positions` are those of the target words in the corpus, which has a gap before each sentence.
    """

    source: Words
    target: Words
    scores: tuple[float, float, float, float]
    reordering: Sequence[float]
    links: Alignment
    positions: Sequence[int]


class PhraseIndex:
    """`inputs` cover what `corpus` depends on, which is called only to build.

    `layers` gives, by the name of a model, its own tokens for the corpus's target words, such as
    tags in context. The other models take the words.
    """

    def __init__(
        self,
        steps: Context | Store,
        name: str,
        inputs: object,
        corpus: Callable[[], Parallel],
        models: Mapping[str, LanguageModel],
        settings: IndexSettings = IndexSettings(),  # noqa: B008
        layers: Mapping[str, Callable[[], Iterable[Words]]] | None = None,
    ) -> None:
        views = settings.views
        folder = steps.step(name, [_FORMAT, inputs, views], lambda o: _index(corpus(), views, o))
        numbered = steps.step(
            f"{name} words",
            [_FORMAT, folder, list(models.items()), sorted(layers or {})],
            lambda out: _number(corpus().target, models, layers or {}, out),
        )
        self._native = map_file(folder / "index.bin", _phrases.Corpus)
        self._ids, self._settings = map_file(numbered / "ids.bin", memoryview.toreadonly), settings
        self._plain = next((views.index(view) for view in ("lower", "form") if view in views), 0)
        self._network = self._load_network(steps, name, folder) if settings.network else None
        self._sampling = _sampling(settings, self._plain)
        self.echoes = settings.neighbours > 0
        weights = _WEIGHTS | {
            f"forward_{view}": -1.5 / (len(views) - 1) if n else 0.7 + 1.5 * (len(views) > 1)
            for n, view in enumerate(views)
        }
        self.weights: Mapping[str, float] = {settings.prefix + n: w for n, w in weights.items()}

    def _load_network(self, steps: Context | Store, name: str, index: Path) -> _phrases.Network:
        def train(out: Path) -> None:
            size = self._native.source_size
            updates = min(_EPOCHS * size, max(size, _ENOUGH_UPDATES))
            rows = _phrases.train_network(self._native, self._plain, updates, _LEARNING_RATE)
            (out / "network.bin").write_bytes(rows)

        folder = steps.step(f"{name} network", [_FORMAT, _NETWORK_VERSION, index], train)
        kernel = partial(_phrases.Network, self._native, self._plain)
        return map_file(folder / "network.bin", kernel)

    def frequency(self, key: str, view: str) -> int:
        """How often the corpus's source has a word in one of the views."""
        return self._native.frequency(self._settings.views.index(view), key)

    def pairs(self, max_length: int = 5) -> Iterator[PhrasePair]:
        """The whole table over the finest view, with each source phrase's pairs together."""
        sampling = _sampling(self._settings._replace(max_length=max_length, sample=2000), 0)
        names = [*_WEIGHTS, "forward"]
        order = ("backward", "lexical_backward", "forward", "lexical_forward")
        a, b, c, d = map(names.index, order)
        for word in range(1, self._native.source_words):
            for source, target, links, f, turns, places in self._native.pairs_from(sampling, word):
                scores = f[a], f[b], f[c], f[d]
                yield PhrasePair(tuple(source), tuple(target), scores, turns, tuple(links), places)

    def collect(
        self, chart: _phrases.Chart, query: Query, first_feature: int, search: _phrases.Search
    ) -> None:
        """Add the corpus's options for a query."""
        views = [keys(view, query.words, query.views.get(view)) for view in self._settings.views]
        self._native.collect(
            self._network, self._sampling, chart, query.words, views, self._ids, first_feature
        )


def _sampling(settings: IndexSettings, plain_view: int) -> _phrases.Sampling:
    fields = {  # in the order of `Sampling` in native/phrases/scoring.hpp
        "max_length": settings.max_length,
        "sample": settings.sample,
        "context_sample": settings.sample // 3,
        "similar_sample": settings.sample // 4,
        "candidates": settings.candidates,
        "slack": 2,
        "neighbours": settings.neighbours,
        "context_view": plain_view,
        "smoothing": 1.5,
        "context_smoothing": 2.0,
        "similar_smoothing": 10.0,
        "sharpness": 8.0,
        "echo_sharpness": 8.0,
        "pair_share": 0.3,
        "inexact": 0.4,
        "predicted_turns": 0.5,
    }
    return _phrases.Sampling(*fields.values())


def _index(corpus: Parallel, views: Sequence[str], folder: Path) -> None:
    from hybridmt_smt.phrases.indexing import Text, sections

    source, target = Text.of(corpus.source), Text.of(corpus.target)
    texts = [
        Text.of(map(keys, [view] * len(corpus.source), corpus.source, corpus.views[view]))
        if view in corpus.views
        else source.renamed(keys(view, tuple(source.vocabulary[1:])))
        for view in views
    ]
    write_image(folder / "index.bin", sections(source, target, corpus.alignments, texts))


def _number(
    target: Sequence[Words],
    models: Mapping[str, LanguageModel],
    layers: Mapping[str, Callable[[], Iterable[Words]]],
    folder: Path,
) -> None:
    import numpy as np

    from hybridmt_smt.phrases.indexing import Text

    words = Text.of(target)
    ids = np.zeros((len(words.ids), len(models)), np.uint32)
    for column, (name, model) in enumerate(models.items()):
        text = Text.of(layers[name]()) if name in layers else words
        index = model.native.index if name in layers else model.index
        ids[:, column] = np.array([0, *map(index, text.vocabulary[1:])])[text.ids]
    (folder / "ids.bin").write_bytes(ids.tobytes())

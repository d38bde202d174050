"""The phrase-based decoder: gathers each sentence's options and searches them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate
from threading import local
from typing import Literal, NamedTuple, Protocol

from hybridmt.lm import LanguageModel
from hybridmt_smt.native import _phrases
from hybridmt_smt.phrases.query import Derivation, Phrase, Query
from hybridmt_smt.phrases.threads import ordered_map

# Starting weights, here and in index.py, come from tuning once on five language pairs together.
_ECHO = {"echo_1": 2.5, "echo_2": 5.1, "echo_3": 0.9, "echo_4": -2.9}
_STARTING_WEIGHTS = {"arrive_monotone": 2.2, "leave_monotone": 2.7, "leave_jump": 1.0}
_MODELS_WEIGHT = 3.2
_WIDEST_JUMP = 63
_UNLIMITED = 2**31
# The score that each kind of step takes: monotone, swap, a jump left, a jump right.
_ORIENTATIONS = {
    "msd": ("monotone", "swap", "jump", "jump"),
    "mslr": ("monotone", "swap", "left", "right"),
    "monotonicity": ("monotone", "other", "other", "other"),
    "leftright": ("right", "left", "left", "right"),
}


class Reordering(NamedTuple):
    """A lexicalised reordering model (Tillmann 2004), with scores in Moses's order."""

    kind: Literal["msd", "mslr", "monotonicity", "leftright"] = "msd"
    backward: bool = True
    forward: bool = True

    def steps(self) -> list[str | None]:
        """The feature of each kind of step, for the phrase after it and then the one before."""
        sides = (("arrive", self.backward), ("leave", self.forward))
        turns = _ORIENTATIONS[self.kind]
        return [f"{side}_{turn}" if used else None for side, used in sides for turn in turns]

    @property
    def features(self) -> tuple[str, ...]:
        """The names of its scores."""
        return tuple(dict.fromkeys(filter(None, self.steps())))


class Limits(NamedTuple):
    """How much is searched. A count of 0 is no limit; nor is a negative `distortion`, up to 63.

    `pops` hypotheses are made for each number of translated words, and `stack` of them extended,
    with the best `options` of each span. `beam` and `optimism` are in nats of the language models:
    how far a hypothesis may trail the best, and how much context is expected to raise a phrase.
    """

    distortion: int = 8
    pops: int = 100
    stack: int = 50
    options: int = 20
    beam: float = 14.0
    optimism: float = 5.0


class Source(Protocol):
    """A `PhraseIndex` or `PhraseTable`, made with the decoder's language models."""

    weights: Mapping[str, float]
    """Its features in order, with their starting weights."""
    echoes: bool

    def collect(
        self, chart: _phrases.Chart, query: Query, first_feature: int, search: _phrases.Search
    ) -> None: ...


class Decoder:
    """Scores by its `sources`, by each of `models`, and by the `features` of the caller's phrases.

    `weights` lists every feature with a starting weight. Words of a `factored` decoder are distinct
    only if they differ before their first bar.
    """

    def __init__(
        self,
        sources: Sequence[Source],
        models: Mapping[str, LanguageModel],
        features: Mapping[str, float] | None = None,
        *,
        limits: Limits = Limits(),  # noqa: B008
        reordering: Reordering = Reordering(),  # noqa: B008
        usual_turns: Sequence[float] = (-0.4, -2.3, -1.6, -0.4, -2.3, -1.6),
        factored: bool = False,
    ) -> None:
        self._sources, self._models = list(sources), list(models.values())
        self._usual_turns, self._factored = usual_turns, factored
        self._offsets = list(accumulate((len(source.weights) for source in sources), initial=0))
        own = [item for source in sources for item in source.weights.items()]
        own += {"unknown": -10.0, **(features or {})}.items()
        self._columns = {name: column for column, (name, _) in enumerate(own)}
        turns = reordering.features
        self._slots = [turns.index(name) if name else -1 for name in reordering.steps()]
        echoes = any(source.echoes for source in sources)
        listed: list[tuple[str | None, float]] = [
            *own,
            *((name, _STARTING_WEIGHTS.get(name, 0.6)) for name in turns),
            *((name, _MODELS_WEIGHT / len(models)) for name in models),
            *((name if echoes else None, weight) for name, weight in _ECHO.items()),
            *(("distortion", 1.0), ("length", 8.0), ("phrases", 0.8)),
        ]
        self._names = tuple(name for name, _ in listed)
        self.weights = {name: weight for name, weight in listed if name}
        if twice := [name for name in self.weights if self._names.count(name) > 1]:
            raise ValueError(f"two features are named '{twice[0]}'")
        jump = limits.distortion if 0 <= limits.distortion < _WIDEST_JUMP else _WIDEST_JUMP
        pops, stack, options = (min(count or _UNLIMITED, _UNLIMITED) for count in limits[1:4])
        self._limits = _phrases.Limits(jump, pops, stack, options, limits.beam, limits.optimism)

    def decode(
        self,
        queries: Iterable[Query],
        weights: Mapping[str, float],
        nbest: int = 1,
        *,
        distinct: bool = True,
        threads: int = 1,
    ) -> Iterator[list[Derivation]]:
        """For each query in turn, the `nbest` best derivations, best first.

        An answer never waits for a later query. A feature absent from
        `weights` counts for nothing.
        """
        vector = [weights.get(name, 0.0) if name else 0.0 for name in self._names]
        models, width, own = [model.native for model in self._models], len(self._columns), local()

        def translate(query: Query) -> list[Derivation]:
            if not hasattr(own, "search"):
                own.search = _phrases.Search(width, models, self._slots, vector, self._limits)
            found = own.search.run(self._chart(query, own.search), nbest, distinct, self._names)
            return list(map(Derivation._make, found))

        return ordered_map(translate, queries, threads) if threads > 1 else map(translate, queries)

    def _chart(self, query: Query, search: _phrases.Search) -> _phrases.Chart:
        words = query.words
        chart = _phrases.Chart(len(words), len(self._columns), len(self._models), self._factored)
        for position in query.blocked:
            chart.block(position)
        for position in query.walls:
            chart.add_wall(position)
        for source, offset in zip(self._sources, self._offsets, strict=False):
            source.collect(chart, query, offset, search)
        for phrase in query.phrases:
            self._add(chart, phrase)
        for i in chart.uncovered():
            copy = Phrase(i, i + 1, (words[i],), {"unknown": 1}, ((0, 0),))
            self._add(chart, query.unknown(i) if query.unknown else copy)
        return chart

    def _add(self, chart: _phrases.Chart, phrase: Phrase) -> None:
        chart.add(
            phrase.start,
            phrase.stop,
            phrase.words,
            [model.index(word) for word in phrase.words for model in self._models],
            [(self._columns[name], value) for name, value in phrase.features.items()],
            phrase.links,
            phrase.reordering or self._usual_turns,
        )

"""Loads the model that a moses.ini describes into the built-in decoder."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from hybridmt import Store
from hybridmt.lm import LanguageModel
from hybridmt_smt.moses.features import LANGUAGE_MODELS, REORDERING, TABLE, Feature, read_features
from hybridmt_smt.moses.searching import search_limits
from hybridmt_smt.moses.settings import Settings, count
from hybridmt_smt.phrases import Decoder, PhraseTable, Reordering, TableFiles, TableSettings

# Our feature for each of Moses's single ones, and the factor from our value to Moses's.
_SIMPLE = {
    "UnknownWordPenalty": ("unknown", -100.0),
    "WordPenalty": ("length", -1.0),
    "PhrasePenalty": ("phrases", 1.0),
    "Distortion": ("distortion", 1.0),
}
_KINDS = ("msd", "mslr", "monotonicity", "leftright")
_OTHER_TYPE_PARTS = ("wbe", "phrase", "f", "fe", "allff", "backward", "unidirectional")


class Column(NamedTuple):
    """One of Moses's features: its values are those of our `names`, times `scale`."""

    feature: Feature
    names: Sequence[str]
    scale: float = 1.0


class MosesModel:
    """`columns` are in the order of Moses's n-best lists. All tables have `output_factors`."""

    def __init__(self, settings: Settings, store: Store) -> None:
        self._settings, self._store = settings, store
        features = read_features(settings)
        tables = [feature for feature in features if feature.kind == TABLE]
        self.input_factors = _factors(settings, "input-factors")
        self.output_factors = tables[0].factors("output-factor")
        self._turns = _only(features, REORDERING)
        reordering = _reordering(self._turns) if self._turns else Reordering("msd", False, False)
        self._reordering_scores = len(reordering.features)
        columns = [_column(feature, features, reordering) for feature in features]
        stateful = (REORDERING, "Distortion", *LANGUAGE_MODELS)
        self.columns = sorted(columns, key=lambda column: column.feature.kind not in stateful)
        self.weights = {
            name: weight * scale
            for feature, names, scale in columns
            for name, weight in zip(names, feature.weights, strict=True)
        }
        limits, paths = search_limits(settings, features), _paths(settings, len(tables))
        self._models = {
            f"{feature.name}_1": self._language_model(feature)
            for feature in features
            if feature.kind in LANGUAGE_MODELS
        }
        self.views: dict[str, list[int]] = {}
        """For each table in use, the places of its factors within an input word."""
        self.tables = {tables[n].name: self._table(tables[n], backoff) for n, backoff in paths}
        self.decoder = Decoder(
            list(self.tables.values()),
            self._models,
            limits=limits,
            reordering=reordering,
            usual_turns=(),
            factored=True,
        )

    def _language_model(self, feature: Feature) -> LanguageModel:
        place = _places(feature, "factor", self.output_factors)[0]
        view: Callable[[str], str] | None = None
        if len(self.output_factors) > 1:
            view = lambda word: word.split("|")[place]  # noqa: E731
        path = self._settings.find(feature.line, feature.text("path"))
        model = LanguageModel(path, self._store, view)
        model.fingerprint += f" {place} of {len(self.output_factors)}"
        return model

    def _table(self, feature: Feature, backoff: int) -> PhraseTable:
        settings, factors = self._settings, feature.factors("input-factor")
        if feature.factors("output-factor") != self.output_factors:
            raise feature.line.error(
                "tables with different output factors are not supported. Run this model with Moses."
            )
        self.views[feature.name] = _places(feature, "input-factor", self.input_factors)
        path = settings.find(feature.line, feature.text("path"))
        files = TableFiles(path, len(feature.weights), len(self.output_factors))
        # As in Moses, a table that lacks the reordering model's factors gets no scores from it.
        if (turns := self._turns) and set(turns.factors("input-factor")) <= set(factors):
            paired = "f" not in turns.text("type").split("-")
            target = _places(turns, "output-factor", self.output_factors) if paired else []
            files = files._replace(
                reordering=settings.find(turns.line, turns.text("path")),
                reordering_scores=self._reordering_scores,
                source_places=tuple(_places(turns, "input-factor", factors)),
                target_places=tuple(target),
            )
        longest = settings.count("max-phrase-length", 20)
        use = TableSettings(feature.name, feature.count("table-limit", 20), longest, backoff)
        return PhraseTable(self._store, feature.name, files, self._models, use)


def _factors(settings: Settings, name: str) -> list[int]:
    return [word.read(count, "a factor's number") for word in settings.words(name)] or [0]


def _places(feature: Feature, key: str, present: Sequence[int]) -> list[int]:
    wanted = feature.factors(key)
    if not set(wanted) <= set(present):
        have = ",".join(map(str, present))
        raise feature.line.error(f"{key} names a factor that is not among {have}. Correct it.")
    return [present.index(factor) for factor in wanted]


def _only(features: Sequence[Feature], kind: str) -> Feature | None:
    found = [feature for feature in features if feature.kind == kind]
    if len(found) > 1:
        raise found[1].line.error(f"a second {kind} is not supported. Remove it.")
    return found[0] if found else None


def _column(feature: Feature, features: Sequence[Feature], reordering: Reordering) -> Column:
    if feature.kind in _SIMPLE:
        _only(features, feature.kind)
        name, scale = _SIMPLE[feature.kind]
        column = Column(feature, [name], scale)
    elif feature.kind == REORDERING:
        column = Column(feature, reordering.features)
    else:
        size = feature.count("num-features", len(feature.weights)) if feature.kind == TABLE else 1
        column = Column(feature, [f"{feature.name}_{n + 1}" for n in range(min(size or 1, 1000))])
    if not feature.weights and feature.kind == "UnknownWordPenalty":
        feature.weights = [1.0]
    if len(feature.weights) != len(column.names):
        raise feature.line.error(
            f"{feature.name} needs {len(column.names)} weights but has {len(feature.weights)}. "
            f"Give them under [weight], after `{feature.name}=`."
        )
    return column


def _reordering(feature: Feature) -> Reordering:
    parts = feature.text("type").split("-")
    known = (*_KINDS, *_OTHER_TYPE_PARTS, "forward", "bidirectional")
    kinds: list[Any] = [part for part in parts if part in _KINDS]
    if not kinds or not set(parts) <= set(known):
        raise feature.line.error(
            f"the reordering type {feature.text('type')} is not supported. "
            f"Use one made of {', '.join(known)}."
        )
    forward = "forward" in parts
    return Reordering(kinds[0], not forward, forward or "bidirectional" in parts)


def _paths(settings: Settings, tables: int) -> list[tuple[int, int]]:
    """The table and the back-off of each decoding path."""
    steps = settings.lines("mapping")
    if all(len(step.text.split()) == 1 for step in steps) and steps:  # given as a flag
        steps = [steps[0]._replace(text=" ".join(step.text for step in steps))]
    used: dict[str, int] = {}
    for step in steps:
        *_, path, kind, number = ["0", "0", *step.text.split()]
        if kind != "T" or path in used:
            raise step.error(
                "generation steps and paths of several steps are not supported. "
                "Give each path one table, as in `0 T 0`, or run this model with Moses."
            )
        table = step.read(count, "a table's number", number)
        if table >= tables or table in used.values():
            raise step.error(f"table {table} is absent or used twice. Tables count from 0.")
        used[path] = table
    backoffs = [w.read(count, "a whole number") for w in settings.words("decoding-graph-backoff")]
    order = list(used.values()) or range(tables)
    return list(zip(order, [0, *backoffs[1:], *[0] * tables], strict=False))

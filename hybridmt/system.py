"""Builds the parts that a config names, each once and only when it is asked for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Generic, TypeVar

from hybridmt.config import ConfigFile, PartChoice
from hybridmt.context import Context
from hybridmt.corpus.data import Data
from hybridmt.datatypes import Sentence, Side
from hybridmt.errors import InputError, unknown_name
from hybridmt.lm.target import TargetModels
from hybridmt.options import Choice, Options
from hybridmt.registry import Registry
from hybridmt.roles import Combiner, Engine, Enricher, Part, Ranker, Weighted
from hybridmt.store import Store
from hybridmt.text.processor import TextProcessor
from hybridmt.text.terms import hide_terms
from hybridmt.training import Trainer

P = TypeVar("P", bound=Part)


@dataclass
class Loaded(Generic[P]):
    """A part with the hash of all that it depends on, and its weights for each fold of dev."""

    name: str
    part: P
    fingerprint: str
    folds: Sequence[dict[str, float]] = field(default_factory=list)


class System:
    """The parts of one config. `engines` narrows the run to some of its engines."""

    def __init__(
        self,
        file: ConfigFile,
        registry: Registry,
        store: Store,
        engines: Sequence[str] | None = None,
    ) -> None:
        self._file, self._registry = file, registry
        self.config, self.store = file.config, store
        for name in engines or ():
            if name not in self.config.engines:
                raise InputError(
                    f"{file.path}: {unknown_name('engine', name, self.config.engines)}"
                )
        self.engine_names = tuple(n for n in self.config.engines if not engines or n in engines)
        self.data = Data(self.config, store, self._corpora)
        self.language_models = TargetModels(self.data, self.config.lm, store)
        self.trainer = Trainer(self)
        self._loaded: dict[object, Loaded[Any]] = {}
        self._loading: list[str] = []

    def check(self) -> None:
        """Find every wrong name and option before anything is built."""
        for _, options, keys in self._chosen():
            self._check_helpers(options, keys)
        if len(self.engine_names) > 1:
            self._resolve("combiner", self.config.combiner, ["combiner"])
            self._resolve("ranker", self.config.ranker, ["ranker"])

    @property
    def text(self) -> TextProcessor:
        """The pair's text handling."""
        return self.data.text

    def engine(self, name: str) -> Loaded[Engine]:
        """An engine of the config, built and tuned."""
        if name not in self.config.engines:
            raise self._file.error(["engines"], unknown_name("engine", name, self.config.engines))
        if name in self._loading:
            circle = " -> ".join([*self._loading, name])
            raise self._file.error(["engines", name], f"it needs itself ({circle}). Undo that.")
        if name not in self._loaded:
            self._loading.append(name)
            loaded = self._create("engine", self.config.engines[name], ["engines", name])
            self._loading.pop()
            self._loaded[name] = loaded
            self.trainer.tune_engine(loaded)
        return self._loaded[name]

    @cached_property
    def combiner(self) -> Loaded[Combiner]:
        """The combiner, tuned for this run's engines."""
        loaded = self._loaded["combiner",] = self._create(
            "combiner", self.config.combiner, ["combiner"]
        )
        self.trainer.tune_combiner(loaded)
        return loaded

    @cached_property
    def ranker(self) -> Loaded[Ranker]:
        """The ranker, tuned for this run's engines and combiner."""
        loaded = self._loaded["ranker",] = self._create("ranker", self.config.ranker, ["ranker"])
        self.trainer.tune_ranker(loaded)
        return loaded

    @cached_property
    def enrichers(self) -> list[Loaded[Enricher]]:
        """The enrichers, in the config's order."""
        for name, choice in self.config.enrichers.items():
            self._loaded["enricher", name] = self._create("enricher", choice, ["enrichers", name])
        return [self._loaded["enricher", name] for name in self.config.enrichers]

    @property
    def tuning_enrichers(self) -> list[Loaded[Enricher]]:
        """The enrichers that bear on dev."""
        return [enricher for enricher in self.enrichers if enricher.part.in_tuning]

    @property
    def settings(self) -> str:
        """The fingerprint of the config and of the files that it names. Nothing is built for it."""
        versions = [(cls.version, options) for cls, options, _ in self._chosen()]
        return self.store.fingerprint([self.config, self.engine_names, versions])

    @property
    def enrichment(self) -> str:
        """The fingerprint of the enrichers that add factors."""
        annotating = [e for e in self.enrichers if type(e.part).annotate is not Enricher.annotate]
        return self.store.fingerprint(annotating)

    def helper(self, role: str, choice: Choice, language: str) -> Loaded[Part]:
        """A morphology or parser, shared by all parts that ask for the same one."""
        key = (role, choice.model_dump_json(), language)
        if key not in self._loaded:
            self._loaded[key] = self._create(role, choice, [role], language)
        return self._loaded[key]

    def fingerprint_of(self, part: object) -> str:
        """The fingerprint of a part that this system built."""
        return next(loaded.fingerprint for loaded in self._loaded.values() if loaded.part is part)

    def annotate(self, sentences: list[Sentence], side: Side) -> list[Sentence]:
        """Sentences with every enricher's factors."""
        for enricher in self.enrichers:
            sentences = enricher.part.annotate(sentences, side)
        return sentences

    def enrich(self, sentences: list[Sentence], tuning: bool = False) -> list[Sentence]:
        """Source sentences with factors, terms and hints."""
        sentences = self.annotate(sentences, "source")
        for enricher in self.tuning_enrichers if tuning else self.enrichers:
            sentences = enricher.part.suggest(sentences)
        return sentences

    def prepare(self, texts: Sequence[str], tuning: bool = False) -> list[Sentence]:
        """Source texts as the engines get them."""
        sentences = self.enrich([self.text.tokenise(text, "source") for text in texts], tuning)
        return [hide_terms(sentence) for sentence in sentences]

    def close(self) -> None:
        """Close every part that was built."""
        while self._loaded:
            self._loaded.popitem()[1].part.close()

    def _chosen(self) -> Iterator[tuple[type[Any], Options, list[str]]]:
        """The class, options and place in the config of each engine and enricher of this run."""
        for name in self.engine_names:
            keys = ["engines", name]
            yield *self._resolve("engine", self.config.engines[name], keys), keys
        for name, choice in self.config.enrichers.items():
            keys = ["enrichers", name]
            yield *self._resolve("enricher", choice, keys), keys

    def _check_helpers(self, options: Options, keys: list[str]) -> None:
        """Check the morphologies and parsers that options name, before a long build needs them."""
        for key, value in options:
            for choice in value if isinstance(value, tuple) else (value,):
                if isinstance(choice, Choice) and (role := self._helper_role(key, choice)):
                    _, inner = self._resolve(role, choice, [*keys, key])
                    self._check_helpers(inner, [*keys, key])

    def _helper_role(self, key: str, choice: Choice) -> str | None:
        """The role that an option's name suggests, or else one that has the chosen name."""
        roles = ("morphology", "parser")
        offering = (role for role in roles if choice.use in self._registry.entries(role))
        return next((role for role in roles if key.endswith(role)), None) or next(offering, None)

    def _corpora(self) -> list[Path]:
        paths: list[Path] = []
        for name, choice in self.config.enrichers.items():
            cls, options = self._resolve("enricher", choice, ["enrichers", name])
            paths += cls.corpora(options, Context(self, name))
        return paths

    def _resolve(self, role: str, choice: Choice, keys: list[str]) -> tuple[type[Any], Options]:
        try:
            cls = self._registry.load(role, choice.use)
        except InputError as error:
            raise self._file.error(keys, str(error)) from error
        return cls, self._file.check(cls.options_model, choice.settings, keys)

    def _create(
        self, role: str, choice: Choice, keys: list[str], language: str | None = None
    ) -> Loaded[Any]:
        cls, options = self._resolve(role, choice, keys)
        context = Context(self, keys[-1], language)
        part = cls(options, context)
        if isinstance(part, Weighted) and isinstance(choice, PartChoice):
            for name in sorted(choice.weights.keys() - part.weights.keys()):
                problem = unknown_name("feature", name, part.weights)
                raise self._file.error([*keys, "weights", name], problem)
            part.weights = {**part.weights, **choice.weights}
            part.fixed_weights = part.fixed_weights | frozenset(choice.weights)
        inputs = [role, choice.use, cls.version, options, context.language, context._used]
        return Loaded(keys[-1], part, self.store.fingerprint(inputs))

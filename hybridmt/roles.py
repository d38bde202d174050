"""The base class for each role that a plugin can fill.

The framework builds one as `cls(options, context)`, with `options` an instance of the class's
`options_model`. A constructor trains through `context.step`, so building and loading are one call.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from hybridmt.datatypes import Hypothesis, Proposals, Reading, Sentence, Side, Tree
from hybridmt.options import Options

if TYPE_CHECKING:
    from hybridmt.context import Context


class Part:
    """What all roles share. Raise `version` when the same options give other results."""

    options_model: ClassVar[type[Options]] = Options
    version: ClassVar[int] = 1

    def __init__(self, options: Any, context: "Context") -> None:
        self.options = options
        self.context = context

    def close(self) -> None:
        """Release processes and connections."""


class Weighted(Part):
    """A part that scores hypotheses with a linear model.

    Put the starting value of each feature's weight in `weights`, and read the attribute afresh on
    every call: the framework replaces it while it tunes on dev, and with the result afterwards.
    With no weights nothing is tuned. Features named in `fixed_weights` keep their starting value.
    """

    weights: Mapping[str, float] = {}
    fixed_weights: frozenset[str] = frozenset()


class Engine(Weighted, ABC):
    """Translates sentences. Set `whole_lines` if it cannot take a line sentence by sentence."""

    whole_lines: bool = False
    general: bool = False
    """Whether it knows the languages beyond the corpus, so that it can be trusted on other text."""

    @abstractmethod
    def translate(
        self, sentences: Sequence[Sentence], nbest: int = 1, explain: bool = False
    ) -> list[list[Hypothesis]]:
        """For each sentence, up to `nbest` distinct hypotheses, best first.

        A list may be empty. The result for a sentence must not depend on the rest of the batch.
        `explain` asks for `Hypothesis.trace`. Raise `EngineError` when an outside system fails.
        """


class Enricher(Part):
    """Adds knowledge to sentences. It never adds, drops or changes a token's form."""

    factors: tuple[str, ...] = ()
    """The names of the factors that `annotate` can add."""
    in_tuning: ClassVar[bool] = True
    """False keeps `suggest` away from dev, so that a change to it does not retune the system."""

    @classmethod
    def corpora(cls, options: Any, context: "Context") -> Sequence[Path]:
        """Bilingual files, such as TSV, to add to the training corpus. Dev never draws on them.

        This runs before the corpus exists, so it may use `context.step` but not `context.train`.
        """
        return ()

    def annotate(self, sentences: Sequence[Sentence], side: Side) -> list[Sentence]:
        """Add factors to tokens, in training (both sides) and in translation (the source)."""
        return list(sentences)

    def suggest(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        """Add terms and hints to annotated source sentences, in translation only."""
        return list(sentences)


class Combiner(Weighted, ABC):
    """Makes new hypotheses from the engines' outputs. `context.engine_names` lists the engines."""

    @abstractmethod
    def combine(
        self, batch: Sequence[Proposals], nbest: int = 1, explain: bool = False
    ) -> list[list[Hypothesis]]:
        """For each item, up to `nbest` distinct hypotheses, best first."""


class Ranker(Weighted, ABC):
    """Orders the combiner's paths and the engines' own outputs."""

    @abstractmethod
    def rank(
        self, batch: Sequence[Proposals], combined: Sequence[Sequence[Hypothesis]]
    ) -> list[list[Hypothesis]]:
        """For each item, the distinct candidates, best first, with the ranker's features."""


class Morphology(Part, ABC):
    """Analyses and generates word forms of `context.language`."""

    @abstractmethod
    def analyse(self, forms: Sequence[str]) -> list[tuple[Reading, ...]]:
        """All readings of each form, likeliest first; none for an unknown form."""

    @abstractmethod
    def generate(self, readings: Sequence[Reading]) -> list[tuple[str, ...]]:
        """The forms that fit each reading. A feature left out may take any value."""

    def tag(self, sentences: Sequence[Sequence[str]]) -> list[list[Reading | None]]:
        """One reading for each word: its likeliest, unless a subclass looks at the context."""
        forms = sorted({word for words in sentences for word in words})
        analyses = zip(forms, self.analyse(forms), strict=True)
        best = {form: readings[0] for form, readings in analyses if readings}
        return [[best.get(word) for word in words] for words in sentences]


class Parser(Part, ABC):
    """Parses sentences of `context.language`."""

    @abstractmethod
    def parse(self, sentences: Sequence[Sequence[str]]) -> list[Tree]:
        """One tree over each non-empty sentence; what cannot be parsed hangs from the root."""

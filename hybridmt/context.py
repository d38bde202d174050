"""What the framework gives a part: data, shared models, other parts and a place to build."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Literal, cast

from hybridmt.datatypes import Alignment, Hypothesis, Sentence, Side, Words
from hybridmt.options import Choice

if TYPE_CHECKING:
    from hybridmt.corpus import Bitext, Lexicon, NeighbourIndex
    from hybridmt.lm import LanguageModel
    from hybridmt.roles import Engine, Morphology, Parser
    from hybridmt.system import System

View = Literal["surface", "suffix", "prefix", "class", "coarse"]


class Context:
    """One part's view of the system being loaded. Nothing is read or built until asked for.

    The context notes what the part asks for. That and its options are the part's fingerprint, so
    its tuned weights go stale exactly when its models do.
    """

    def __init__(self, system: "System", name: str, language: str | None = None) -> None:
        self._system = system
        self.name = name
        """The part's name in the config."""
        self.source: str = system.config.source
        self.target: str = system.config.target
        self.language: str = language or self.target
        """For a morphology or a parser, the language that it was asked for."""
        self._used: list[object] = []

    @property
    def engine_names(self) -> tuple[str, ...]:
        """The engines of this run, in the config's order."""
        return self._system.engine_names

    @property
    def general_engines(self) -> tuple[str, ...]:
        """Those of `engine_names` that are `general`: for a combiner or a ranker."""
        return tuple(name for name in self.engine_names if self._system.engine(name).part.general)

    def step(self, name: str, inputs: object, build: Callable[[Path], object]) -> Path:
        """Build a folder once: see `Store.step`. Put `self.train` in `inputs` if you read it."""
        before = len(self._used)
        folder = self._system.store.step(name, inputs, build)
        del self._used[before:]  # `build` does not run on later loads, so it must leave no mark
        self._used.append(folder)
        return folder

    def depend_on(self, value: object) -> None:
        """Make the part's results stale when `value` changes, such as a library's version."""
        self._used.append(value)

    @property
    def tuning(self) -> bool:
        """True while engines translate dev, when none may draw on `held_out`."""
        return self._system.trainer.on_dev

    @property
    def train(self) -> "Bitext":
        """The cleaned, tokenised, truecased and masked training corpus, without dev."""
        return self._system.data.train

    @property
    def dev(self) -> "Bitext":
        """The pairs that weights are tuned on. Learn no translation from them."""
        return self._system.data.dev

    @property
    def held_out(self) -> "Bitext":
        """The pairs taken out of the user's training data to serve as dev; none if dev is given."""
        return self._system.data.held_out

    @property
    def has_corpus(self) -> bool:
        """Whether the config names training data. Without any, `train` is an error."""
        return bool(self._system.config.data.train)

    @property
    def lexicon(self) -> "Lexicon":
        """Word translation probabilities from the training corpus."""
        self._used.append(self._system.data.lexicon)
        return self._system.data.lexicon

    @property
    def neighbours(self) -> "NeighbourIndex":
        """Finds the training pairs nearest to a source sentence."""
        self._used.append(self._system.data.neighbours)
        return self._system.data.neighbours

    def align(self, source: Sequence[Words], target: Sequence[Words]) -> list[Alignment]:
        """Word-align your own view of a corpus, inside a step. `train.alignments` is ready-made."""
        from hybridmt.corpus.alignment import align

        return align(source, target)

    @property
    def enrichment(self) -> str:
        """The enrichers' fingerprint: an input of every step that calls `annotate`."""
        return self._system.enrichment

    @property
    def factors(self) -> tuple[str, ...]:
        """The names of the factors that the config's enrichers can add."""
        return tuple(name for loaded in self._system.enrichers for name in loaded.part.factors)

    def annotate(self, sentences: Iterable[Words], side: Side) -> list[Sentence]:
        """Sentences with the factors of the config's enrichers."""
        return self._system.annotate([Sentence.from_words(words) for words in sentences], side)

    def language_model(self, view: View = "surface") -> "LanguageModel":
        """The system's model of target words, or of their endings, beginnings or induced classes.

        `coarse` has fewer classes than `class`. Each takes plain words, and applies its own view.
        """
        model = self._system.language_models.get(view)
        self._used.append(model)
        return model

    def language_models(self, *views: View) -> dict[str, "LanguageModel"]:
        """Several models by the usual names of their features: `lm`, `lm_suffix` and so on.

        There are none if the config names neither a corpus nor monolingual text.
        """
        return {
            "lm" if view == "surface" else f"lm_{view}": self.language_model(view)
            for view in views
            if self._system.data.has_target_text
        }

    def morphology(self, choice: Choice | str, language: str) -> "Morphology":
        """A morphology plugin for a language. Put `choice` in the inputs of steps that use it."""
        return cast("Morphology", self._helper("morphology", choice, language))

    def parser(self, choice: Choice | str, language: str) -> "Parser":
        """A parser plugin for a language."""
        return cast("Parser", self._helper("parser", choice, language))

    def engine(self, name: str) -> "Engine":
        """Another engine of the config, tuned. It is never entered by two threads at once."""
        from hybridmt.runner import share

        loaded = self._system.engine(name)
        share(loaded.part)
        self._used.append(loaded)
        return loaded.part

    def fingerprint_of(self, part: object) -> str:
        """The fingerprint of a morphology, parser or engine: an input of steps that use it."""
        return self._system.fingerprint_of(part)

    def _helper(self, role: str, choice: Choice | str, language: str) -> object:
        loaded = self._system.helper(role, Choice.model_validate(choice), language)
        self._used.append(loaded)
        return loaded.part

    def tokenise(self, text: str, side: Side) -> Sentence:
        """Tokenise and truecase plain text, such as a dictionary entry, as the corpus was."""
        return self._system.text.tokenise(text, side)

    def source_text(self, sentence: Sentence) -> str:
        """A sentence as one line for an outside system, with masks written as `[X1X]`."""
        return self._system.text.for_outside(sentence)

    def read_translation(self, text: str, source: Sentence) -> Hypothesis:
        """The hypothesis for text that an outside system wrote, with masks or with their text."""
        return self._system.text.from_outside(text, source)

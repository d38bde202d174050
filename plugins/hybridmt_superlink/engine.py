"""Ahrenberg (2000), "Superlinks: A new approach to constraining transfer in machine translation".

A sentence is tokenised and tagged, each token is transferred, and operations put the results in
order. One beam search settles all that the written rules leave open, in O(tokens * links * beam).
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from pathlib import Path

from pydantic import Field

from hybridmt import Context, Engine, Hypothesis, InputError, InputPath, Options, Sentence
from hybridmt.lm import LanguageModel, train_language_model
from hybridmt.search import LatticeSearch
from hybridmt_superlink import explanation, induction, lattice, links, reordering
from hybridmt_superlink.filters import Filters
from hybridmt_superlink.grammar import TAGGING_FILES, Grammar
from hybridmt_superlink.learned import Learned
from hybridmt_superlink.tables import read_rows
from hybridmt_superlink.tagging import Tagger
from hybridmt_superlink.tags import CLAUSE_BOUNDARY
from hybridmt_superlink.transfer import Transfer
from hybridmt_superlink.transposition import Transposition

_LINK_ORDER = 4
_SHORTEST_HEAD = 4
_MODEL_WEIGHTS = {"lm": 0.55, "lm_class": 0.7, "lm_links": 0.5, "length": 2.6}


class SuperlinkOptions(Options):
    """`rules` are folders of written rules. Without `superlinks`, no tag or operation is used."""

    rules: tuple[InputPath, ...] = ()
    superlinks: bool = True
    classes: int = Field(default=50, ge=1, le=1000)
    beam: int = Field(default=10, ge=1, le=10_000)


class SuperlinkEngine(Engine):
    """Works from written rules alone, from a corpus alone, or from both."""

    options_model = SuperlinkOptions
    options: SuperlinkOptions
    version = 2
    fixed_weights = frozenset(["violations"])

    def __init__(self, options: SuperlinkOptions, context: Context) -> None:
        super().__init__(options, context)
        if not options.rules and not context.has_corpus:
            raise InputError(
                f"engine '{context.name}' has nothing to translate with. "
                "Give it `rules`, or give the config training data."
            )
        self.general = bool(options.rules)
        self._grammar = grammar = Grammar(options.rules)
        self._folder = folder = self._induce() if context.has_corpus else None
        models, link_models = self._models(folder) if folder else ({}, {})
        known = context.language_model().__contains__ if folder else bool
        self._known = lru_cache(1 << 17)(known)
        self._tagger = Tagger(grammar, {word: tag for word, tag, _ in read_rows(folder, "source")})
        learned = Learned(folder, grammar, options.superlinks, self._known)
        self._transfer = Transfer(grammar, learned, options.superlinks)
        self._swaps = reordering.Rules(read_rows(folder, "order"))
        self._order = grammar.order if options.superlinks else []
        self._filters = Filters(grammar.filters if options.superlinks else [])
        self._search = LatticeSearch(links.FEATURES, models, options.beam, link_models)
        used = [*models, *link_models, *["length"] * bool(models)]
        self.weights = links.WEIGHTS | {name: _MODEL_WEIGHTS[name] for name in used}

    def _induce(self) -> Path:
        context, options = self.context, self.options
        files = [folder / name for folder in options.rules for name in TAGGING_FILES]
        rules = [(path.name, path) for path in files if path.exists()]
        settings = (options.classes, options.superlinks)
        inputs = [induction.VERSION, context.train, context.enrichment, rules, settings]
        build = partial(induction.induce, context, self._grammar, *settings)
        return context.step("superlinks", inputs, build)

    def _models(self, folder: Path) -> tuple[dict[str, LanguageModel], dict[str, LanguageModel]]:
        """The models of target words, and of links."""
        context = self.context
        surface = context.language_model()
        models = {
            "lm": LanguageModel(surface.arpa, context, partial(_head, surface)),
            "lm_class": context.language_model("class"),
        }
        if not self.options.superlinks:
            return models, {}

        def sequences() -> Iterator[list[str]]:
            return (row[0].split() for row in read_rows(folder, "links"))

        model = train_language_model(context, "link-lm", folder, sequences, _LINK_ORDER)
        return models, {"lm_links": model}

    def translate(
        self, sentences: Sequence[Sentence], nbest: int = 1, explain: bool = False
    ) -> list[list[Hypothesis]]:
        return [self._translate(sentence, nbest, explain) for sentence in sentences]

    def _translate(self, sentence: Sentence, nbest: int, explain: bool) -> list[Hypothesis]:
        words = self._tagger.tag(sentence)
        phase = Transposition(words, self._transfer.choices(words, sentence.hints), self._order)
        leaving = lattice.weave(phase.straight, phase.routes(self._swaps.suggest(words)))
        lattice.attach(leaving, self._known)
        boundaries = {i for i, word in enumerate(words) if CLAUSE_BOUNDARY in word.tags}
        edges = self._filters.apply(leaving, boundaries)
        paths = self._search.search(edges, self.weights, nbest)
        fewest = min((path.features["violations"] for path in paths), default=0)
        return [
            Hypothesis(
                path.words,
                path.features,
                path.score,
                alignment=alignment,
                trace=explanation.trace(path, words, bool(self._folder)) if explain else {},
            )
            for path, alignment in zip(paths, explanation.alignments(paths, words), strict=True)
            if path.features["violations"] == fewest
        ]


def _head(model: LanguageModel, word: str) -> str:
    """The word if the model knows it. An unseen compound behaves like its last part."""
    if word in model:
        return word
    tails = (word[cut:] for cut in range(3, len(word) - _SHORTEST_HEAD + 1))
    return next((tail for tail in tails if tail in model), word) if len(word) < 100 else word

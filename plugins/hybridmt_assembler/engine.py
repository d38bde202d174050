"""The engine of Jassem and Kowalski (2007), with the further work that they propose."""

import json
from collections.abc import Iterator, Sequence

from hybridmt import Context, Engine, Hypothesis, InputError, Sentence
from hybridmt_assembler import derivation
from hybridmt_assembler.chart import Chart
from hybridmt_assembler.corrections import Corrections
from hybridmt_assembler.dictionaries import load_dictionaries
from hybridmt_assembler.index import RuleIndex
from hybridmt_assembler.options import AssemblerOptions
from hybridmt_assembler.rulebook import Rulebook
from hybridmt_assembler.rules import Rule, escape
from hybridmt_assembler.scoring import MODEL_WEIGHTS, RULE_WEIGHTS, SEARCH_WEIGHTS
from hybridmt_assembler.store import read_store
from hybridmt_assembler.synthesis import Synthesiser
from hybridmt_assembler.training import train
from hybridmt_assembler.vocabulary import Vocabulary
from hybridmt_assembler.words import WordLists


class Assembler(Engine):
    """Builds an alignment graph over the input from rules, and reads the translation off it."""

    options_model = AssemblerOptions
    options: AssemblerOptions
    version = 2
    fixed_weights = frozenset({"own", "unary"})

    def __init__(self, options: AssemblerOptions, context: Context) -> None:
        super().__init__(options, context)
        sources = (*options.annotated, *options.imports, *options.rules, *options.dictionaries)
        if not (sources or (options.corpus and context.has_corpus)):
            raise InputError(
                f"engine '{context.name}' has nothing to take rules from. Add `train` under "
                "[data], or give it `annotated`, `imports`, `rules` or `dictionaries`."
            )
        corrections = Corrections(options.rules, options.agreement, context)
        morphology = None
        if options.morphology:
            morphology = context.morphology(options.morphology, context.target)
        dictionary = None
        if options.dictionaries:
            dictionary = load_dictionaries(options.dictionaries, context)
        lists = WordLists(context)
        self.folder = train(options, context, morphology, lists)
        """Where the learned rules are."""
        learned = RuleIndex.load(self.folder / "rules.bin")
        lemmas = RuleIndex.load(self.folder / "lemmas.bin")
        models = context.language_models("surface", "class", "suffix")
        synthesiser = Synthesiser(lemmas, morphology, options.agreement)
        vocabulary = Vocabulary(lemmas, dictionary, synthesiser, lists)
        self._rulebook = Rulebook(options, learned, vocabulary, corrections, models)
        self.weights = RULE_WEIGHTS | SEARCH_WEIGHTS | {m: MODEL_WEIGHTS[m] for m in models}

    def translate(
        self, sentences: Sequence[Sentence], nbest: int = 1, explain: bool = False
    ) -> list[list[Hypothesis]]:
        return [self._assemble(s, nbest, explain) if s.tokens else [] for s in sentences]

    def learned_rules(self) -> Iterator[Rule]:
        """The extracted and imported rules, ordered by their inputs."""
        return read_store(self.folder / "rules.db")

    def summary(self) -> dict[str, int]:
        """How many longer `pairs` there were, and how many `split`, with and without pruning."""
        counts: dict[str, int] = json.loads((self.folder / "summary.json").read_bytes())
        return counts

    def _assemble(self, sentence: Sentence, nbest: int, explain: bool) -> list[Hypothesis]:
        rulebook, words = self._rulebook, sentence.words
        chart = Chart(sentence, rulebook)
        paths = rulebook.search.search(
            len(chart.tokens),
            chart.matches,
            rulebook.unary,
            self.weights,
            nbest + 1,  # One of them may have discarded every word.
            derived=nbest + 1 if explain else 2,
        )
        hypotheses: list[Hypothesis] = []
        for path in [path for path in paths if path.words][:nbest]:
            if hypotheses and not explain:
                hypotheses.append(Hypothesis(path.words, path.features, path.score))
                continue
            steps = derivation.pieces(path, chart, rulebook.unary)
            links = derivation.align(steps, chart, lambda i, w: self._translates(words[i], w))
            trace = {"derivation": [derivation.explain(s, chart) for s in steps]} if explain else {}
            hypotheses.append(Hypothesis(path.words, path.features, path.score, "", links, trace))
        return hypotheses

    def _translates(self, word: str, translation: str) -> bool:
        rows = self._rulebook.word(escape(word)).rules.rows
        return word == translation or any(body == translation for body, _, _ in rows)

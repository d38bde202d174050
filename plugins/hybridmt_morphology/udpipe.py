"""Morphology `udpipe` and parser `udpipe` (Straka and Straková 2017)."""

from collections.abc import Sequence

from hybridmt import Choice, Context, Morphology, Parser, Reading, Tree, phrase_tree
from hybridmt.files import TreebankWord
from hybridmt_morphology.readings import parse_features, unique
from hybridmt_morphology.udpipe_model import UDPipeModel, UDPipeOptions


class UDPipeMorphology(Morphology):
    """Tags in context. A model cannot generate, so that takes the forms of `train`, if any."""

    options_model = UDPipeOptions

    def __init__(self, options: UDPipeOptions, context: Context) -> None:
        super().__init__(options, context)
        self._model = UDPipeModel(options, context)
        self._seen: Morphology | None = None
        if options.train:
            forms = Choice.model_validate({"use": "forms", "files": list(map(str, options.train))})
            self._seen = context.morphology(forms, context.language)

    def analyse(self, forms: Sequence[str]) -> list[tuple[Reading, ...]]:
        """The treebank's readings, or else the tagger's guess for the word on its own."""
        seen = self._seen.analyse(forms) if self._seen else [()] * len(forms)
        return [known or self._guess(form) for form, known in zip(forms, seen, strict=True)]

    def generate(self, readings: Sequence[Reading]) -> list[tuple[str, ...]]:
        """The treebank's forms."""
        return self._seen.generate(readings) if self._seen else [()] * len(readings)

    def tag(self, sentences: Sequence[Sequence[str]]) -> list[list[Reading | None]]:
        """The tagger's choice for each word."""
        return [[_readings(row)[0] for row in self._model.annotate(words)] for words in sentences]

    def _guess(self, form: str) -> tuple[Reading, ...]:
        rows = self._model.annotate([form] if form else [])
        return unique(r._replace(guessed=bool(self._seen)) for row in rows for r in _readings(row))


class UDPipeParser(Parser):
    """Turns the model's dependencies into phrases."""

    options_model = UDPipeOptions

    def __init__(self, options: UDPipeOptions, context: Context) -> None:
        super().__init__(options, context)
        self._model = UDPipeModel(options, context)

    def parse(self, sentences: Sequence[Sequence[str]]) -> list[Tree]:
        """One tree over each sentence."""
        return [self._parse(words) if words else Tree("S", 0, 0, 0) for words in sentences]

    def _parse(self, words: Sequence[str]) -> Tree:
        rows = self._model.annotate(words, parse=True)
        leaves = []
        for index, row in enumerate(rows):
            lemma, pos, features, _ = _readings(row)[0]
            labels = {**dict(features), "lemma": lemma, "deprel": row.relation}
            leaves.append(Tree(pos, index, index + 1, index, features=labels))
        return phrase_tree(leaves, [int(row.head) - 1 for row in rows])


def _readings(row: TreebankWord) -> list[Reading]:
    lemma, pos = row.lemma or row.form, row.pos or "X"
    return [Reading(lemma, pos, features) for features in parse_features(row.features)]

"""The translation-memory engine."""

from collections.abc import Sequence
from dataclasses import replace

from pydantic import Field

from hybridmt import Context, Engine, Hypothesis, Options, Sentence, Words
from hybridmt.corpus import Bitext
from hybridmt.search import Edge, LatticeSearch
from hybridmt_memory import mend
from hybridmt_memory.index import FuzzyIndex, Match


class MemoryOptions(Options):
    """Up to `matches` entries with a word similarity of at least `threshold` are considered."""

    threshold: float = Field(default=0.5, gt=0, le=1)
    matches: int = Field(default=3, ge=1)
    repair: bool = True


class MemoryEngine(Engine):
    """An exact match is approved as it stands. A fuzzy one is repaired word by word."""

    options_model = MemoryOptions
    options: MemoryOptions

    def __init__(self, options: MemoryOptions, context: Context) -> None:
        super().__init__(options, context)
        self._train = context.train
        self._exact, self._held_out = _entries(self._train), _entries(context.held_out)
        self._index = FuzzyIndex(self._train.source)
        if options.repair:
            self._lexicon, self._alignments = context.lexicon, self._train.alignments
            self._search = LatticeSearch(mend.FEATURES, {"lm": context.language_model()})
            self.weights = {"similarity": 10, "kept": 0.5, "forward": 0.6, "backward": 0.4}
            self.weights |= {"hint": 0.5, "copied": -2, "dropped": -1, "lm": 0.4, "length": 1}

    def translate(
        self, sentences: Sequence[Sentence], nbest: int = 1, explain: bool = False
    ) -> list[list[Hypothesis]]:
        return [self._recall(sentence) or self._fuzzy(sentence, nbest) for sentence in sentences]

    def _recall(self, sentence: Sentence) -> list[Hypothesis]:
        memories = [(self._train, self._exact)]
        if not self.tuning:
            memories.append((self.context.held_out, self._held_out))
        for bitext, entries in memories:
            if found := entries.get(sentence.words):
                entry = next((e for e in found if bitext.texts[e][0] == sentence.text), found[0])
                source, target = bitext.texts[entry]
                hypothesis = Hypothesis(bitext.target[entry])
                if source == sentence.text and not sentence.terms:
                    hypothesis = self.context.read_translation(target, sentence)
                features = {"similarity": 1.0, "kept": len(hypothesis.words)}
                trace = {"source": source, "target": target, "similarity": 1.0}
                return [replace(hypothesis, features=features, trace=trace, approved=True)]
        return []

    def _fuzzy(self, sentence: Sentence, nbest: int) -> list[Hypothesis]:
        matches = self._index.nearest(sentence.words, self.options.threshold, self.options.matches)
        best: dict[Words, Hypothesis] = {}
        found = [h for match in matches for h in self._from_match(match, sentence, nbest)]
        for hypothesis in sorted(found, key=lambda h: -h.score):
            best.setdefault(hypothesis.words, hypothesis)
        return list(best.values())[:nbest]

    def _from_match(self, match: Match, sentence: Sentence, nbest: int) -> list[Hypothesis]:
        source, target = self._train.source[match.entry], self._train.target[match.entry]
        trace = {"source": " ".join(source), "target": " ".join(target)} | {
            "similarity": match.similarity
        }
        if not self.options.repair:
            return [
                Hypothesis(target, {"similarity": match.similarity}, match.similarity, trace=trace)
            ]
        slots = mend.plan(sentence.words, source, target, self._alignments[match.entry])
        opening = Edge(0, 1, (), (match.similarity, *[0] * (len(mend.FEATURES) - 1)), ())
        lattice = [opening, *mend.edges(slots, sentence, self._lexicon, 1)]
        hypotheses = []
        for path in self._search.search(lattice, self.weights, nbest):
            sources = [edge.note for edge in path.edges for _ in edge.words]
            links = tuple(sorted((i, j) for j, linked in enumerate(sources) for i in linked))
            hypotheses.append(Hypothesis(path.words, path.features, path.score, "", links, trace))
        return hypotheses


def _entries(bitext: Bitext) -> dict[Words, list[int]]:
    entries: dict[Words, list[int]] = {}
    for entry, words in enumerate(bitext.source):
        entries.setdefault(words, []).append(entry)
    return entries

"""The translation-memory engine."""

from collections.abc import Sequence
from dataclasses import replace

from pydantic import Field

from hybridmt import Alignment, Context, Engine, Hypothesis, Options, Sentence, Words
from hybridmt.search import Edge, LatticeSearch
from hybridmt_memory import mend

_WEIGHTS = {
    "similarity": 10.0,
    "kept": 0.5,
    "forward": 0.6,
    "backward": 0.4,
    "hint": 0.5,
    "copied": -2.0,
    "dropped": -1.0,
    "lm": 0.4,
    "length": 1.0,
}


class MemoryOptions(Options):
    """Up to `matches` entries with a word similarity of at least `threshold` are considered."""

    threshold: float = Field(default=0.5, gt=0, le=1)
    matches: int = Field(default=3, ge=1)
    repair: bool = True


class MemoryEngine(Engine):
    """An exact match is approved as it stands. A fuzzy one is repaired word by word."""

    options_model = MemoryOptions
    options: MemoryOptions
    version = 5

    def __init__(self, options: MemoryOptions, context: Context) -> None:
        super().__init__(options, context)
        self._index = context.neighbours
        if options.repair:
            self._lexicon = context.lexicon
            self._search = LatticeSearch(mend.FEATURES, {"lm": context.language_model()})
            self.weights = _WEIGHTS

    def translate(
        self, sentences: Sequence[Sentence], nbest: int = 1, explain: bool = False
    ) -> list[list[Hypothesis]]:
        return [
            self._recall(sentence)[:nbest] or self._fuzzy(sentence, nbest) for sentence in sentences
        ]

    def _recall(self, sentence: Sentence) -> list[Hypothesis]:
        """Entries written just like the sentence count first. Rival ones are not approved."""
        train = self.context.train
        bitexts = [train] if self.context.tuning else [train, self.context.held_out]
        found = [(bitext, entry) for bitext in bitexts for entry in bitext.find(sentence.words)]
        same = [
            (bitext, entry) for bitext, entry in found if bitext.text(entry)[0] == sentence.text
        ]
        distinct: dict[Words, Hypothesis] = {}
        for bitext, entry in same or found:
            source, target = bitext.text(entry)
            pair = train.pair(entry) if bitext is train else None
            words, links = (pair.target, pair.alignment) if pair else (bitext.target[entry], ())
            hypothesis = Hypothesis(words)
            if same and not sentence.terms:
                hypothesis = self.context.read_translation(target, sentence)
            hypothesis = replace(
                hypothesis,
                features={"similarity": 1.0},
                alignment=links if hypothesis.words == words else (),
                trace={"source": source, "target": target, "similarity": 1.0},
            )
            distinct.setdefault(hypothesis.words, hypothesis)
        return [replace(h, approved=len(distinct) == 1) for h in distinct.values()]

    def _fuzzy(self, sentence: Sentence, nbest: int) -> list[Hypothesis]:
        nearest = sorted(self._index.nearest(sentence.words), key=lambda n: -n.similarity)
        found = [
            hypothesis
            for pair, similarity in nearest[: self.options.matches]
            if similarity >= self.options.threshold
            for hypothesis in self._from_match(*pair, similarity, sentence, nbest)
        ]
        best: dict[Words, Hypothesis] = {}
        for hypothesis in sorted(found, key=lambda h: -h.score):
            best.setdefault(hypothesis.words, hypothesis)
        return list(best.values())[:nbest]

    def _from_match(
        self,
        source: Words,
        target: Words,
        links: Alignment,
        similarity: float,
        sentence: Sentence,
        nbest: int,
    ) -> list[Hypothesis]:
        trace = {"source": " ".join(source), "target": " ".join(target), "similarity": similarity}
        if not self.options.repair:
            return [Hypothesis(target, {"similarity": similarity}, similarity, trace=trace)]
        slots = mend.plan(sentence.words, source, target, links)
        opening = Edge(0, 1, (), (similarity, *[0] * (len(mend.FEATURES) - 1)), ())
        lattice = [opening, *mend.edges(slots, sentence, self._lexicon, 1)]
        hypotheses = []
        # One match has few good repairs, however long a list is asked for.
        for path in self._search.search(lattice, self.weights, min(nbest, 8)):
            sources = [edge.note for edge in path.edges for _ in edge.words]
            linked = tuple(sorted((i, j) for j, found in enumerate(sources) for i in found))
            hypotheses.append(Hypothesis(path.words, path.features, path.score, "", linked, trace))
        return hypotheses

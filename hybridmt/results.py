"""The translation of a line with its explanation, and how it is put together from sentences."""

import heapq
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from hybridmt.datatypes import Hypothesis, Proposals
from hybridmt.stages import alignment_of, linked_sources
from hybridmt.text.processor import Rendered
from hybridmt.text.terms import choose_renderings

if TYPE_CHECKING:
    from hybridmt.system import System


class Candidate(NamedTuple):
    """One ranked translation of a line. `origin` names the engines, or the combiner, behind it."""

    text: str
    score: float
    features: Mapping[str, float]
    origin: str


class Link(NamedTuple):
    """A source word and a word of its translation, as offsets into the two texts."""

    source_start: int
    source_end: int
    target_start: int
    target_end: int


@dataclass(frozen=True)
class Translation:
    """The result for one line; `source` is that line in NFC.

    `engines` has each engine's best text, and `candidates` the ranked translations. With
    `explain`, `sentences` has JSON on each sentence: its tokens and every stage's trace.
    """

    source: str
    text: str
    engines: Mapping[str, str]
    candidates: tuple[Candidate, ...]
    links: tuple[Link, ...] = ()
    sentences: tuple[Mapping[str, Any], ...] = ()

    def to_json(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        return {
            "source": self.source,
            "translation": self.text,
            "engines": dict(self.engines),
            "candidates": [c._asdict() | {"features": dict(c.features)} for c in self.candidates],
            "sentences": list(self.sentences),
        }


class Piece(NamedTuple):
    """One translated sentence and its place in the line."""

    start: int
    end: int
    proposals: Proposals
    combined: Sequence[Hypothesis]
    ranked: Sequence[Hypothesis]


class Writer:
    """Turns hypotheses into text, and a line's sentences into its `Translation`."""

    def __init__(self, system: "System") -> None:
        self._system = system

    def render(self, hypothesis: Hypothesis, item: Proposals) -> Rendered:
        """Finished text, with the language model's choice of each term's rendering."""
        witnesses = [best.written for best, *_ in item.outputs.values() if best.written]
        renderings = choose_renderings(hypothesis.words, item.source, self._fluency)
        return self._system.text.render(hypothesis, item.source, witnesses, renderings)

    def _fluency(self, words: Sequence[str]) -> float:
        if not self._system.data.has_target_text:
            return 0.0
        models = self._system.language_models
        return models.get("surface").score(words) + models.get("suffix").score(words)

    def line(self, line: str, pieces: Sequence[Piece], nbest: int, explain: bool) -> Translation:
        """What no engine translated, and all between the sentences, stays as it is."""
        options = [
            [(h, self.render(h, piece.proposals)) for h in piece.ranked[:nbest]] for piece in pieces
        ]
        candidates: dict[str, Candidate] = {}
        for choice in _best_combinations(options, nbest):
            text = _splice(line, pieces, [rendered.text for _, rendered in choice])
            features = Counter[str]()
            for hypothesis, _ in choice:
                features.update(hypothesis.features)
            origin = "+".join(dict.fromkeys(hypothesis.origin for hypothesis, _ in choice))
            score = sum(hypothesis.score for hypothesis, _ in choice)
            candidates.setdefault(text, Candidate(text, score, dict(features), origin))
        engines = {
            name: _splice(line, pieces, [self._engine_text(name, p.proposals) for p in pieces])
            for name in self._system.engine_names
            if not pieces or any(name in piece.proposals.outputs for piece in pieces)
        }
        best = [found[0][1] for found in options]
        sentences = map(self._explain, pieces, best) if explain else ()
        ranked = tuple(candidates.values())
        return Translation(
            line, ranked[0].text, engines, ranked, _links(pieces, best), (*sentences,)
        )

    def _engine_text(self, name: str, item: Proposals) -> str:
        found = item.outputs.get(name)
        return self.render(found[0], item).text if found else item.source.text

    def _explain(self, piece: Piece, best: Rendered) -> dict[str, Any]:
        item = piece.proposals

        def describe(hypothesis: Hypothesis) -> dict[str, Any]:
            return {
                "text": self.render(hypothesis, item).text,
                "words": list(hypothesis.words),
                "features": dict(hypothesis.features),
                "trace": dict(hypothesis.trace),
            }

        return {
            "source": item.source.text,
            "translation": best.text,
            "words": [
                {"form": form, "start": start, "end": end}
                for form, (start, end) in zip(piece.ranked[0].words, best.offsets, strict=True)
            ],
            "tokens": [
                {"form": t.form, "text": item.source.surface(t), "factors": dict(t.factors)}
                for t in item.source.tokens
            ],
            "engines": {name: describe(found[0]) for name, found in item.outputs.items()},
            "combiner": describe(piece.combined[0]) if piece.combined else None,
        }


Option = tuple[Hypothesis, Rendered]


def _best_combinations(options: Sequence[Sequence[Option]], nbest: int) -> list[list[Option]]:
    """The `nbest` ways to take one option for each sentence, by their summed scores."""
    if nbest == 1:
        return [[found[0] for found in options]]
    beam: list[tuple[float, list[Option]]] = [(0.0, [])]
    for found in options:
        grown = ((score + o[0].score, chosen, o) for score, chosen in beam for o in found)
        best = heapq.nlargest(nbest, grown, key=lambda entry: entry[0])
        beam = [(score, [*chosen, option]) for score, chosen, option in best]
    return [chosen for _, chosen in beam]


def _splice(line: str, pieces: Sequence[Piece], texts: Sequence[str]) -> str:
    parts, done = [], 0
    for piece, text in zip(pieces, texts, strict=True):
        parts += [line[done : piece.start], text]
        done = piece.end
    return "".join([*parts, line[done:]])


def _links(pieces: Sequence[Piece], texts: Sequence[Rendered]) -> tuple[Link, ...]:
    links, shift = [], 0
    for piece, rendered in zip(pieces, texts, strict=True):
        tokens, here = piece.proposals.source.tokens, piece.start + shift
        lent = linked_sources(piece.proposals.source.words, piece.proposals.outputs)
        for source, target in alignment_of(piece.ranked[0], lent):
            start, end = rendered.offsets[target]
            token = tokens[source]
            links.append(
                Link(piece.start + token.start, piece.start + token.end, here + start, here + end)
            )
        shift += len(rendered.text) - (piece.end - piece.start)
    return tuple(links)

"""Combines lines of finished text, which need no config, corpus or source."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from hybridmt.combine import selection
from hybridmt.combine.confusion import Fluency, Lattice, Path
from hybridmt.combine.inputs import Row
from hybridmt.combine.render import Renderer
from hybridmt.combine.segment import MAX_TOKENS, Offer, Segment, shares
from hybridmt.combine.surface import Written, read
from hybridmt.combine.weights import Weights
from hybridmt.datatypes import Words

COMBINERS = ("confusion", "mbr", "lm")
_CANDIDATES = 5


class Parsed(NamedTuple):
    """A row's non-empty texts, as offers and as written. `too_long` ones cannot be aligned."""

    offers: list[Offer]
    lines: list[Written]
    source: Words | None
    too_long: bool


class Combined(NamedTuple):
    """The result for one line. `details` is what `--json` prints."""

    text: str
    too_long: bool = False
    details: dict[str, Any] | None = None


class _Choice(NamedTuple):
    """Ranked paths, the pieces of each one's text, and the network of the best."""

    paths: Sequence[Path]
    pieces: Sequence[Sequence[str]]
    network: dict[str, Any]


def parse(row: Row, language: str) -> Parsed:
    """Split a row's texts. A minority that runs over the length limit is taken to be looping."""
    known = {text: read(text, language) for text in {t for texts in row.outputs for t in texts}}
    pairs = []
    for system, texts in enumerate(row.outputs):
        lines = [known[text] for text in texts if known[text].words]
        votes = zip(lines, shares(len(lines)), strict=True)
        pairs += [(Offer(system, line.words, share), line) for line, share in votes]
    source = None if row.source is None else read(row.source, language).words
    if source == () and len({offer.system for offer, _ in pairs}) < len(row.outputs):
        pairs = []  # the source is blank, and a system saw that
    short = [pair for pair in pairs if len(pair[0].words) <= MAX_TOKENS]
    too_long = bool(pairs) and 2 * len(short) <= len(pairs)
    kept = pairs if too_long else short
    return Parsed([offer for offer, _ in kept], [line for _, line in kept], source, too_long)


class LineCombiner:
    """Applies one of `COMBINERS` to rows whose outputs are in the order of `weights.systems`."""

    def __init__(
        self, language: str, weights: Weights, models: Mapping[str, Fluency], use: str = "confusion"
    ) -> None:
        self._language, self._weights, self._models, self._use = language, weights, models, use
        self._systems = list(weights.systems)
        mean = sum(weights.systems.values()) / len(self._systems)
        self._trust = [trust / mean + 1e-6 for trust in weights.systems.values()]

    def combine(self, row: Row, explain: bool = False) -> Combined:
        """One line out. It depends on no other row."""
        parsed = parse(row, self._language)
        if not parsed.offers:
            choice = _Choice([], [[]], {"backbone": None, "slots": []})
        elif paths := self._select(parsed):
            pieces = [parsed.lines[path.backbone].pieces for path in paths]
            choice = _Choice(paths, pieces, self._chain(parsed, paths[0]) if explain else {})
        else:
            choice = self._decode(parsed, explain)
        texts = [_text(parsed, *pair) for pair in zip(choice.paths, choice.pieces, strict=False)]
        too_long = parsed.too_long and self._use == "confusion" and not self._weights.only
        details = self._details(row, parsed, choice, texts) if explain else None
        return Combined(texts[0] if texts else "", too_long, details)

    def lattice(self, parsed: Parsed) -> Lattice:
        """The joined networks of a row that has offers and is not too long."""
        segment = Segment(parsed.offers, self._trust, parsed.source)
        return Lattice(segment, self._systems, self._models, self._weights.preferences)

    def _select(self, parsed: Parsed) -> list[Path]:
        """Whole hypotheses, ranked; none if the row is for the confusion network."""
        if self._use == "lm":
            return selection.by_fluency(parsed.offers, self._models)[:_CANDIDATES]
        if self._use == "confusion":
            for index, offer in enumerate(parsed.offers):
                if self._systems[offer.system] == self._weights.only:
                    return [Path(offer.words, {}, 0.0, index)]
            if not parsed.too_long:
                return []
        texts = [line.text for line in parsed.lines]
        return selection.by_risk(parsed.offers, texts, self._trust)[:_CANDIDATES]

    def _decode(self, parsed: Parsed, explain: bool) -> _Choice:
        lattice = self.lattice(parsed)
        paths = lattice.decode(self._weights.features, _CANDIDATES if explain else 1)
        renderer = Renderer(parsed.lines, lattice.segment.weights.tolist(), self._weights.marks)
        pieces = [renderer.pieces(path, lattice.grid(path)) for path in paths]
        return _Choice(paths, pieces, lattice.explain(paths[0]) if explain else {})

    def _chain(self, parsed: Parsed, path: Path) -> dict[str, Any]:
        """A selected hypothesis as a network of one arc a slot, backed by all who have the word."""
        voters = [(o.system, set(o.words), self._trust[o.system] * o.share) for o in parsed.offers]
        total = sum(weight for _, _, weight in voters)
        slots = []
        for word in path.words:
            backers = [(system, weight) for system, words, weight in voters if word in words]
            arc = {
                "word": word,
                "systems": [*dict.fromkeys(self._systems[system] for system, _ in backers)],
                "confidence": round(sum(weight for _, weight in backers) / total, 4),
                "chosen": True,
            }
            slots.append({"arcs": [arc]})
        return {"backbone": self._systems[parsed.offers[path.backbone].system], "slots": slots}

    def _details(
        self, row: Row, parsed: Parsed, choice: _Choice, texts: Sequence[str]
    ) -> dict[str, Any]:
        slots = choice.network["slots"]
        won = [arc for slot in slots for arc in slot["arcs"] if arc["chosen"] and arc["word"]]
        pieces = choice.pieces[0]
        words = [
            {"form": form, "start": end - len(form), "end": end}
            | {"systems": arc["systems"], "confidence": arc["confidence"]}
            for arc, form, end in zip(
                won, map(str.lstrip, pieces), accumulate(map(len, pieces)), strict=True
            )
        ]
        candidates = [
            {"text": text, "score": path.score, "features": path.features}
            | {"origin": self._systems[parsed.offers[path.backbone].system]}
            for path, text in zip(choice.paths, texts, strict=True)
        ]
        return {
            "source": row.source,
            "translation": texts[0] if texts else "",
            "engines": {
                name: best for name, (best, *_) in zip(self._systems, row.outputs, strict=True)
            },
            "candidates": candidates,
            "words": words,
            "network": choice.network,
        }


def _text(parsed: Parsed, path: Path, pieces: Sequence[str]) -> str:
    """The pieces, and any white space that ends the backbone."""
    backbone = parsed.lines[path.backbone].text
    return "".join(pieces) + backbone[len(backbone.rstrip()) :]

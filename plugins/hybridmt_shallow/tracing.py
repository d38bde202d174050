"""What `--json` shows of a sentence: the readings that the parser kept and the rules that fired."""

from collections.abc import Iterator, Sequence
from typing import Any

from hybridmt import Sentence
from hybridmt_shallow.chaingraph import Bundle, Derivation
from hybridmt_shallow.nodes import Node
from hybridmt_shallow.synthesis import morphological
from hybridmt_shallow.units import Unit


class Trace:
    """Collects the edges that the clean-up left. Positions count the sentence's tokens."""

    def __init__(self, sentence: Sentence, units: Sequence[Unit]) -> None:
        self._words, self._units = sentence.words, units
        self._readings: list[dict[str, None]] = [{} for _ in units]
        self._phrases: list[dict[str, Any]] = []

    def add(
        self,
        bundle: Bundle,
        derivations: Sequence[Derivation],
        trees: Sequence[Node],
        fired: Sequence[str],
    ) -> None:
        """Note one span's analyses and the transfer rules that they set off."""
        for tree in trees:
            self._note(tree)
        parsed = [name for derivation in derivations for name in _rule_names(derivation)]
        if parsed or fired:
            rules = {"grammar": list(dict.fromkeys(parsed)), "transfer": list(dict.fromkeys(fired))}
            self._phrases.append(self._span(bundle.start, bundle.stop) | rules)

    def json(self) -> dict[str, Any]:
        """The trace."""
        words = [
            self._span(place, place + 1) | {"readings": list(readings)}
            for place, readings in enumerate(self._readings)
        ]
        return {"words": words, "phrases": self._phrases}

    def _note(self, node: Node) -> None:
        for reading in node.readings:
            features = [f"{name}={value}" for name, value in morphological(reading)]
            text = " ".join([reading.text("lemma"), reading.text("pos"), *features])
            self._readings[node.unit][text + " (guessed)" * ("guessed" in reading)] = None
        for child in node.children:
            self._note(child)

    def _span(self, first: int, last: int) -> dict[str, Any]:
        start, stop = self._units[first].start, self._units[last - 1].stop
        return {"start": start, "stop": stop, "text": " ".join(self._words[start:stop])}


def _rule_names(derivation: Derivation) -> Iterator[str]:
    for part in derivation.parts:
        yield from _rule_names(part)
    if derivation.rule:
        yield derivation.rule.name

"""Inflects the target side of an expression as a whole."""

from collections.abc import Collection, Iterator

from hybridmt import Morphology, Reading, Words
from hybridmt_terms.matching import Match, allows, word_class
from hybridmt_terms.rules import HEAD, Features, Grammar, head_of


class Inflector:
    """The head takes each cell of its paradigm, agreeing words follow, and the rest stay."""

    def __init__(self, grammar: Grammar, morphology: Morphology) -> None:
        self._grammar, self._morphology = grammar, morphology

    def cells(self, match: Match) -> list[Features]:
        """The cells that the rule allows the head; none for an expression that never changes."""
        place = head_of(match.pattern)
        if place is None:
            return []
        cells = self._grammar.cells.get(word_class(match.readings[place]), [])
        return [cell for cell in cells if allows(cell, match.pattern[place].features)]

    def carried(self, match: Match) -> Features:
        """The head's features that a translation keeps."""
        features = match.head.features if match.head else ()
        return tuple(item for item in features if item[0] in self._grammar.carried)

    def forms(self, match: Match, wanted: Collection[Features]) -> Iterator[tuple[Features, Words]]:
        """The expression in each cell that fits one of `wanted`, or in all cells if none does."""
        cells = self.cells(match)
        fitting = [cell for cell in cells if any(allows(cell, other) for other in wanted)]
        for cell in fitting or cells:
            if words := self._inflect(match, cell):
                yield cell, words

    def citation(self, match: Match) -> tuple[Features, Words] | None:
        """The first form that keeps the carried features, such as the nominative of a plural."""
        return next(self.forms(match, [self.carried(match)]), None)

    def _inflect(self, match: Match, cell: Features) -> Words:
        assert match.head is not None
        varying = {name for c in self._grammar.cells[word_class(match.head)] for name, _ in c}
        head, agreed = _changed(match.head, varying, cell), self._grammar.agreed
        shared = tuple(item for item in head.features if item[0] in agreed)
        words = list(match.words)
        for place, (element, reading) in enumerate(zip(match.pattern, match.readings, strict=True)):
            if element.role:
                wanted = head if element.role == HEAD else _changed(reading, agreed, shared)
                [forms] = self._morphology.generate([wanted])
                if not forms:
                    return ()
                words[place] = _spelled_like(words[place], forms)
        return tuple(" ".join(words).split())


def _changed(reading: Reading, dropped: Collection[str], added: Features) -> Reading:
    kept = [item for item in reading.features if item[0] not in dropped]
    return reading._replace(features=tuple(sorted([*kept, *added])))


def _spelled_like(written: str, forms: tuple[str, ...]) -> str:
    """Of rival forms the corpus's own wins, and a capital stays."""
    if written in forms or written.lower() in forms:
        return written
    return forms[0][0].upper() + forms[0][1:] if written[0].isupper() else forms[0]

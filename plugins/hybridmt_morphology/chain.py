"""Morphology `chain`: several morphologies, asked in turn."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from pydantic import Field

from hybridmt import Choice, Context, Morphology, Options, Reading
from hybridmt_morphology.readings import unique

Question = TypeVar("Question")
Answer = TypeVar("Answer")


class ChainOptions(Options):
    """With `merge` all of them answer, and otherwise the first that knows."""

    of: tuple[Choice, ...] = Field(min_length=1)
    merge: bool = False


class Chain(Morphology):
    """A guess counts only when no member knows the word."""

    options_model = ChainOptions

    def __init__(self, options: ChainOptions, context: Context) -> None:
        super().__init__(options, context)
        self._members = [context.morphology(choice, context.language) for choice in options.of]

    def analyse(self, forms: Sequence[str]) -> list[tuple[Reading, ...]]:
        """The members' readings, in their order."""
        found = self._ask([member.analyse for member in self._members], forms, _is_known)
        return [tuple(r for r in readings if not r.guessed) or readings for readings in found]

    def generate(self, readings: Sequence[Reading]) -> list[tuple[str, ...]]:
        """The members' forms, in their order."""
        return self._ask([member.generate for member in self._members], readings, bool)

    def tag(self, sentences: Sequence[Sequence[str]]) -> list[list[Reading | None]]:
        """Each word's reading from the first member that knows it."""
        result = self._members[0].tag(sentences)
        for member in self._members[1:]:
            gaps = [i for i, row in enumerate(result) if any(not r or r.guessed for r in row)]
            for i, row in zip(gaps, member.tag([sentences[i] for i in gaps]), strict=True):
                result[i] = list(map(_better, result[i], row))
        return result

    def _ask(
        self,
        members: Sequence[Callable[[Sequence[Question]], list[tuple[Answer, ...]]]],
        questions: Sequence[Question],
        settled: Callable[[tuple[Answer, ...]], bool],
    ) -> list[tuple[Answer, ...]]:
        answers: list[tuple[Answer, ...]] = [()] * len(questions)
        for ask in members:
            rest = [
                i for i, found in enumerate(answers) if self.options.merge or not settled(found)
            ]
            for i, more in zip(rest, ask([questions[i] for i in rest]), strict=True):
                answers[i] = unique(answers[i] + more)
        return answers


def _is_known(readings: tuple[Reading, ...]) -> bool:
    return any(not reading.guessed for reading in readings)


def _better(first: Reading | None, second: Reading | None) -> Reading | None:
    return second if first is None or (first.guessed and second and not second.guessed) else first

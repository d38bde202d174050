"""What the wrappers of systems that take and give finished text share."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Annotated

from pydantic import Field

from hybridmt import Engine, Hypothesis, Sentence, Words

Seconds = Annotated[float, Field(gt=0, le=86_400)]
Scored = list[tuple[str, float]]
"""The translations of one text with their scores, best first."""


class TextEngine(Engine):
    """Sends sentences as text, with masks written `[X1X]`, and tokenises what comes back."""

    general = True

    @abstractmethod
    def translate_texts(self, texts: Sequence[str]) -> list[Scored]:
        """The outside system's translations of each text."""

    def translate(
        self, sentences: Sequence[Sentence], nbest: int = 1, explain: bool = False
    ) -> list[list[Hypothesis]]:
        """Each distinct text is sent once."""
        texts = [self.context.source_text(sentence) for sentence in sentences]
        sent = [text for text in dict.fromkeys(texts) if text.strip()]
        answers = dict(zip(sent, self.translate_texts(sent) if sent else [], strict=True))
        return [
            distinct(self._read(answers.get(text, []), text, sentence, explain), nbest)
            for text, sentence in zip(texts, sentences, strict=True)
        ]

    def _read(self, found: Scored, sent: str, source: Sentence, explain: bool) -> list[Hypothesis]:
        return [
            replace(
                self.context.read_translation(text, source),
                score=score,
                trace={"sent": sent, "received": text} if explain else {},
            )
            for text, score in found
        ]


def distinct(hypotheses: Iterable[Hypothesis], nbest: int) -> list[Hypothesis]:
    """The first `nbest` that have words, and differ in them."""
    first: dict[Words, Hypothesis] = {}
    for hypothesis in hypotheses:
        if hypothesis.words:
            first.setdefault(hypothesis.words, hypothesis)
    return list(first.values())[:nbest]

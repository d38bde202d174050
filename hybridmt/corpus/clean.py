"""Splits and tokenises raw pairs, and drops those that would teach the wrong thing."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from hybridmt.config import DataOptions
from hybridmt.corpus.pairs import Pair, RawPair
from hybridmt.datatypes import Sentence, is_mask
from hybridmt.files import write_table
from hybridmt.text.sentences import split_sentences
from hybridmt.text.tokens import tokenise

_RATIO_SLACK = 2  # added to both lengths, since one word often needs several
_UNTRANSLATED_WORDS = 6  # Shorter texts are often rightly the same in both languages.


class Cleaner:
    """Remembers what it has passed, so that a pair in dev never reaches train."""

    def __init__(self, languages: tuple[str, str], options: DataOptions) -> None:
        self._languages, self._options = languages, options
        self._seen: set[tuple[str, str]] = set()
        self._dropped: list[tuple[str, RawPair]] = []

    def clean(self, pairs: Iterable[RawPair]) -> Iterator[Pair]:
        """The good pairs, sentence by sentence where both sides split alike."""
        for raw in pairs:
            for texts in self._split(raw):
                source, target = map(tokenise, texts, self._languages)
                if reason := self._fault(source, target):
                    self._dropped.append((reason, RawPair(*texts, raw.origin)))
                else:
                    self._seen.add(texts)
                    yield source, target

    def summary(self) -> str:
        """How many pairs were dropped for each reason."""
        counts = Counter(reason for reason, _ in self._dropped)
        return ", ".join(f"{count:,} {reason}" for reason, count in counts.most_common()) or "none"

    def write_report(self, path: Path) -> None:
        """One row for each dropped pair: reason, origin, source and target, as JSON strings."""
        rows = (
            [reason, *(json.dumps(text, ensure_ascii=False) for text in (origin, source, target))]
            for reason, (source, target, origin) in self._dropped
        )
        write_table(path, "dropped-pairs", 1, rows)

    def _split(self, raw: RawPair) -> list[tuple[str, str]]:
        sources, targets = (
            [text[start:end] for start, end in split_sentences(text, language)]
            for text, language in zip(raw[:2], self._languages, strict=True)
        )
        if len(sources) == len(targets) > 1:
            pairs = list(zip(sources, targets, strict=True))
            if all(0.5 < (len(source) + 10) / (len(target) + 10) < 2 for source, target in pairs):
                return pairs
        return [(" ".join(sources), " ".join(targets))]

    def _fault(self, source: Sentence, target: Sentence) -> str | None:
        short, long = sorted((len(source.tokens), len(target.tokens)))
        if not short:
            return "empty"
        if (source.text, target.text) in self._seen:
            return "repeated"
        if long > self._options.max_length:
            return "too long"
        if long + _RATIO_SLACK > self._options.max_ratio * (short + _RATIO_SLACK):
            return "unequal in length"
        if source.text == target.text and long >= _UNTRANSLATED_WORDS:
            return "untranslated"
        if _placeholders(source) != _placeholders(target):
            return "unequal in placeholders"
        return None


def _placeholders(sentence: Sentence) -> list[str]:
    spans = (sentence.surface(token) for token in sentence.tokens if is_mask(token.form))
    return sorted(span for span in spans if span[0] in "%{$")

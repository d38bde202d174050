"""Statistical post-editing: Skadiņš (2011), section 3.1.

A phrase-based model translates from the first engine's output, the draft, into the language of the
human translations. It costs one draft and one phrase-based search for each sentence.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from math import log1p
from typing import Any

from pydantic import Field

from hybridmt import Alignment, Context, Engine, Hypothesis, Options, Sentence, Words, is_mask
from hybridmt_smt.phrases import (
    Decoder,
    Derivation,
    IndexSettings,
    Limits,
    Phrase,
    PhraseIndex,
    Query,
)
from hybridmt_smt.postedit import training

# No view of word beginnings: a word that the drafts lack is likelier right than its neighbour is.
_SETTINGS = IndexSettings(views=("form", "lower"), max_length=6)
_WEIGHTS = {"kept": -3.0, "kept_seen": -1.5, "hint": -5.0, "hint_score": 3.0}


class PostEditOptions(Options):
    """`engine` is the name in the config of the engine to correct."""

    engine: str
    sentences: int = Field(default=50_000, ge=1)
    distortion_limit: int = Field(default=3, ge=0, le=63)
    pop_limit: int = Field(default=100, ge=1, le=100_000)


class PostEditor(Engine):
    """Any word of the draft may also stay as it is, and an approved draft is never touched."""

    options_model = PostEditOptions
    options: PostEditOptions

    def __init__(self, options: PostEditOptions, context: Context) -> None:
        super().__init__(options, context)
        self._first = first = context.engine(options.engine)
        self.whole_lines, self.general = first.whole_lines, first.general
        limit = options.sentences
        inputs = [training.FORMAT, context.train, context.enrichment, limit]
        folder = context.step(
            "drafts",
            [*inputs, context.fingerprint_of(first)],
            lambda out: training.write_drafts(first, context, limit, out),
        )
        models = context.language_models("surface", "class", "suffix")
        corpus = cache(lambda: training.read_drafts(folder))
        self._index = PhraseIndex(context, "edit-index", folder, corpus, models, _SETTINGS)
        limits = Limits(options.distortion_limit, options.pop_limit, options.pop_limit // 2 + 1)
        self._decoder = Decoder([self._index], models, _WEIGHTS, limits=limits)
        self.weights = self._decoder.weights
        self._dev: dict[str, list[Hypothesis]] = {}

    def translate(
        self, sentences: Sequence[Sentence], nbest: int = 1, explain: bool = False
    ) -> list[list[Hypothesis]]:
        """A sentence that the first engine leaves out has no translation here either."""
        drafts = (
            self._dev_drafts(sentences) if self.context.tuning else self._first.translate(sentences)
        )
        results = [found[:1] if found and found[0].words else [] for found in drafts]
        waiting = [i for i, found in enumerate(results) if found and not found[0].approved]
        queries = [self._query(sentences[i], drafts[i][0].words) for i in waiting]
        for i, edited in zip(
            waiting, self._decoder.decode(queries, self.weights, nbest), strict=True
        ):
            results[i] = [_hypothesis(best, drafts[i][0], explain) for best in edited if best.words]
        return results

    def _dev_drafts(self, sentences: Sequence[Sentence]) -> list[list[Hypothesis]]:
        """Tuning changes no draft, so each is made once."""
        new = [sentence for sentence in sentences if sentence.text not in self._dev]
        self._dev.update(zip([s.text for s in new], self._first.translate(new), strict=True))
        return [self._dev[sentence.text] for sentence in sentences]

    def _query(self, source: Sentence, draft: Words) -> Query:
        kept = [Phrase(i, i + 1, (w,), self._keeping(w), ((0, 0),)) for i, w in enumerate(draft)]
        return Query(draft, phrases=[*kept, *_hints(source, draft)])

    def _keeping(self, word: str) -> dict[str, float]:
        """The more often the drafts had a word, the more the learned edits know of it."""
        if is_mask(word) or word[0].isdecimal():
            return {}
        return {"kept": 1, "kept_seen": log1p(self._index.frequency(word, "form"))}


def _hints(source: Sentence, draft: Words) -> Iterator[Phrase]:
    """The enrichers' hints for the source words that the draft leaves untranslated."""
    for hint in source.hints:
        words = source.words[hint.start : hint.stop]
        links = tuple((0, j) for j in range(len(hint.words)))
        for start in range(len(draft)):
            if draft[start : start + len(words)] == words:
                features = {"hint": 1, "hint_score": hint.score}
                yield Phrase(start, start + len(words), hint.words, features, links)


def _hypothesis(edited: Derivation, draft: Hypothesis, explain: bool) -> Hypothesis:
    trace: dict[str, Any] = {}
    if explain:
        trace = {"draft": " ".join(draft.words), "edits": list(_edits(edited, draft.words))}
    links = _composed(draft.alignment, edited.alignment)
    result = Hypothesis(edited.words, edited.features, edited.score, "", links, trace)
    return replace(result, written=draft.written) if edited.words == draft.words else result


def _edits(edited: Derivation, draft: Words) -> Iterator[list[str]]:
    done = 0
    for start, stop, length in edited.segments:
        before, after = draft[start:stop], edited.words[done : done + length]
        done += length
        if before != after:
            yield [" ".join(before), " ".join(after)]


def _composed(to_draft: Alignment, from_draft: Alignment) -> Alignment:
    targets: dict[int, list[int]] = {}
    for middle, target in from_draft:
        targets.setdefault(middle, []).append(target)
    return tuple(sorted({(i, j) for i, middle in to_draft for j in targets.get(middle, ())}))

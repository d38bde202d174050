"""Finds the user's terms in a sentence and binds their translations."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Literal

from hybridmt import (
    Context,
    Enricher,
    InputError,
    InputPath,
    Options,
    Sentence,
    Term,
    base_language,
    is_mask,
)
from hybridmt_glossary.reading import Entry, read_glossary, read_list

_PIECE = re.compile(r"[^\W\d_\u2e80-\u9fff]+|\S")  # No token is smaller than this.
_WORD = re.compile(r"[^\W\d_]+")


class GlossaryOptions(Options):
    """With `match = "lemma"` a term also matches its inflected forms, unless they have entries."""

    files: tuple[InputPath, ...] = ()
    do_not_translate: tuple[InputPath, ...] = ()
    encoding: str | None = None
    match: Literal["form", "lemma"] = "form"


class Glossary(Enricher):
    """Takes the longest terms first, on whole tokens, in time linear in the sentence.

    A term in lower case matches in any case, and its rendering follows the text's capitals. A term
    with capitals matches as written, or in capitals throughout.
    """

    options_model = GlossaryOptions
    options: GlossaryOptions
    in_tuning = False

    def __init__(self, options: GlossaryOptions, context: Context) -> None:
        super().__init__(options, context)
        self._forms: dict[str, list[Entry]] = {}
        self._lemmas: dict[str, list[Entry]] = {}
        self._longest: dict[str, int] = {}
        for path in options.files:
            self._add(read_glossary(path, (context.source, context.target), options.encoding))
        for path in options.do_not_translate:
            self._add(read_list(path, options.encoding))

    def _add(self, entries: Iterable[Entry]) -> None:
        """A later file's entries for a term replace those of an earlier one."""
        added: dict[str, list[Entry]] = {}
        for entry in entries:
            added.setdefault(_key(entry.source), []).append(entry)
        for key, found in added.items():
            sources = {entry.source for entry in found}
            earlier = [entry for entry in self._forms.get(key, ()) if entry.source not in sources]
            self._forms[key] = [*found, *earlier]
            if self.options.match == "lemma" and found[0].target is not None:
                lemma = self._lemmatised(key)
                self._lemmas[lemma] = found if lemma == key else self._lemmas.get(lemma, found)
            first = self._lemmatised(_first(key))
            self._longest[first] = max(self._longest.get(first, 0), len(_PIECE.findall(key)))

    def _lemmatised(self, key: str) -> str:
        if self.options.match == "form":
            return key
        from simplemma import lemmatize

        language = base_language(self.context.source)
        try:
            return _WORD.sub(lambda word: lemmatize(word[0], language).lower(), key)
        except ValueError as error:
            raise InputError(
                f"the glossary has no lemmas for '{language}'. Set its `match` to \"form\"."
            ) from error

    def suggest(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        # Of overlapping terms the first holds, so the user's come before other enrichers'.
        return [
            replace(sentence, terms=(*terms, *sentence.terms))
            if (terms := self._terms(sentence))
            else sentence
            for sentence in sentences
        ]

    def _terms(self, sentence: Sentence) -> list[Term]:
        found = sorted(self._matches(sentence), key=lambda term: term.start - term.stop)
        taken: set[int] = set()
        terms: list[Term] = []
        for term in found:
            if taken.isdisjoint(span := range(term.start, term.stop)):
                taken.update(span)
                terms += _around_masks(term, sentence)
        return sorted(terms)

    def _matches(self, sentence: Sentence) -> Iterator[Term]:
        tokens = sentence.tokens
        for start, token in enumerate(tokens):
            longest = self._longest.get(self._lemmatised(_first(_key(sentence.surface(token)))), 0)
            for stop in range(start + 1, min(len(tokens), start + longest) + 1):
                text = sentence.text[token.start : tokens[stop - 1].end]
                if renderings := self._renderings(text):
                    yield Term(start, stop, renderings)

    def _renderings(self, text: str) -> tuple[str, ...]:
        key, written = _key(text), _plain(text)
        entries = self._forms.get(key, [])
        fitting = [entry for entry in entries if _plain(entry.source) == written] or [
            entry for entry in entries if _fits(entry, written)
        ]
        if not entries and self._lemmas:
            inflected = self._lemmas.get(self._lemmatised(key), [])
            fitting = [e for e in inflected if e.source.islower() or written[0].isupper()]
        return tuple(dict.fromkeys(_cased(entry, text) for entry in fitting))


def _plain(text: str) -> str:
    return " ".join(text.replace("’", "'").split())


def _key(text: str) -> str:
    return _plain(text).lower()


def _first(key: str) -> str:
    found = _PIECE.match(key)
    return found[0] if found else ""


def _fits(entry: Entry, written: str) -> bool:
    """Whether the text differs from the term only by the capitals of its place or style."""
    term = _plain(entry.source)
    return term.islower() or written in (term.upper(), term[0].upper() + term[1:])


def _cased(entry: Entry, text: str) -> str:
    if entry.target is None:
        return text
    if text.isupper() and len(text) > 1 and not entry.source.isupper():
        return entry.target.upper()
    capital = text[0].isupper() and not entry.source[0].isupper()
    if capital and entry.target.split()[0].islower():
        return entry.target[0].title() + entry.target[1:]
    return entry.target


def _around_masks(term: Term, sentence: Sentence) -> Iterator[Term]:
    """A protected span cannot be part of a term, but a name that holds one still stays whole."""
    tokens, span = sentence.tokens, range(term.start, term.stop)
    if not any(is_mask(tokens[index].form) for index in span):
        yield term
    elif term.renderings == (sentence.text[tokens[span[0]].start : tokens[span[-1]].end],):
        for masked, group in groupby(span, lambda index: is_mask(tokens[index].form)):
            run = list(group)
            if not masked:
                text = sentence.text[tokens[run[0]].start : tokens[run[-1]].end]
                yield Term(run[0], run[-1] + 1, (text,))

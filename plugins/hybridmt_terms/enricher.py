"""A dictionary of multiword expressions obtained from the corpus: Skadiņš (2011), section 4.4."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from math import log
from pathlib import Path

from hybridmt import Context, Enricher, Hint, Sentence, Words
from hybridmt_terms import lexicon
from hybridmt_terms.expressions import Expressions
from hybridmt_terms.lexicon import Entry
from hybridmt_terms.mining import read_usage
from hybridmt_terms.options import TermsOptions, resources
from hybridmt_terms.rules import read_grammar

ORIGIN = "terms"
_LEAST_PROBABILITY = 0.01


class Terms(Enricher):
    """Offers each expression's translation in the forms that fit; the engines' models choose."""

    options_model = TermsOptions
    options: TermsOptions

    def __init__(self, options: TermsOptions, context: Context) -> None:
        super().__init__(options, context)
        chosen = resources(options, context)
        self._grammar = read_grammar(chosen.rules if chosen else ())
        self._inputs: list[object] = [lexicon.FORMAT, self.version]
        self._expressions: Expressions | None = None
        if chosen:
            source = context.morphology(chosen.source, context.source)
            target = context.morphology(chosen.target, context.target)
            self._inputs += [chosen.rules, *map(context.fingerprint_of, (source, target))]
            self._expressions = Expressions(self._grammar, source, target)
        self._mined = self._mine()
        entries = self._chosen()
        if self._expressions:
            usage = read_usage(self._mined) if self._mined else {}
            self._expressions.load((entry for entry in entries if entry.rule), usage)
        self._fixed: dict[str, list[Words]] = {}
        for entry in entries:
            if not entry.rule:
                self._fixed.setdefault(entry.key, []).append(tuple(entry.target.split()))
        self._lengths = sorted({key.count(" ") + 1 for key in self._fixed})

    def _mine(self) -> Path | None:
        expressions = self._expressions
        if not (self.options.mine and expressions):
            return None
        train = self.context.train
        return self.context.step(
            "expressions", [self._inputs, train], lambda out: expressions.miner.mine(train, out)
        )

    def _chosen(self) -> list[Entry]:
        """The user's entries, and the likely mined ones whose source the user has not taken."""
        options = self.options
        own = list(chain.from_iterable(map(self._read, options.entries)))
        taken = {entry.key for entry in own}
        return [entry for entry in own if entry.target] + [
            entry
            for entry in (lexicon.read_entries(self._mined) if self._mined else ())
            if entry.seen >= options.min_count
            and entry.probability >= options.min_probability
            and entry.key not in taken
        ]

    def _read(self, path: Path) -> list[Entry]:
        context, encoding = self.context, self.options.encoding
        key_of = self._expressions.key_of if self._expressions else lambda *_: None
        rows = lexicon.user_entries(path, encoding, context, self._grammar, key_of)
        truecasing = context.train if context.has_corpus else None
        inputs = [self._inputs, context.source, context.target, truecasing, path, encoding]
        folder = context.step("own-expressions", inputs, lambda o: lexicon.write_entries(o, rows))
        return lexicon.read_entries(folder)

    def mined(self, min_count: int = 1) -> Iterator[Entry]:
        """All mined entries, most frequent first, with targets as a dictionary would list them."""
        for entry in lexicon.read_entries(self._mined) if self._mined else ():
            if self._expressions and entry.seen >= min_count:
                yield entry._replace(target=" ".join(self._expressions.citation(entry)))

    def suggest(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        """Add the likeliest `hints` forms for each span."""
        return [replace(s, hints=(*s.hints, *self._hints(s.words))) for s in sentences]

    def _hints(self, words: Words) -> Iterator[Hint]:
        spans: dict[tuple[int, int], dict[Words, float]] = {}
        inflected = self._expressions.find(words) if self._expressions else ()
        for start, stop, form, probability in chain(self._find_fixed(words), inflected):
            forms = spans.setdefault((start, stop), {})
            forms[form] = max(probability, forms.get(form, 0))
        for (start, stop), forms in sorted(spans.items()):
            for form in sorted(forms, key=forms.__getitem__, reverse=True)[: self.options.hints]:
                if forms[form] >= _LEAST_PROBABILITY:
                    yield Hint(start, stop, form, log(forms[form]), ORIGIN)

    def _find_fixed(self, words: Words) -> Iterator[tuple[int, int, Words, float]]:
        for length in self._lengths:
            for start in range(len(words) - length + 1):
                for form in self._fixed.get(" ".join(words[start : start + length]).lower(), ()):
                    yield start, start + length, form, 1.0

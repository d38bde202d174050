"""Analysis and generation with paradigm tables."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from pydantic import ValidationError

from hybridmt import Context, InputError, InputPath, Options, Reading, base_language
from hybridmt_morphology.paradigms.index import Index, build_index
from hybridmt_morphology.paradigms.lexicon import Lexeme, Lexicon
from hybridmt_morphology.paradigms.syntax import read_grammar
from hybridmt_morphology.paradigms.tables import Change, Table
from hybridmt_morphology.paradigms.words import WordLists
from hybridmt_morphology.readings import (
    NOUNS,
    Features,
    WordMorphology,
    fit,
    same_class,
    select,
    spellings,
    unique,
)

_SHIPPED = "package:hybridmt_cs_sk/morphology/{}.txt"
_LONGEST_WORD = 60
_GUESSES_TRIED = 6
_GUESSES_KEPT = 3
_MARGIN = 1.0
"""How far behind the best guess another may score."""
_SUPPORTED = 2.0
"""The score from which the lists vouch for a lemma that they do not name."""


class ParadigmOptions(Options):
    """Later `tables` add to earlier ones, and replace what those say of a lemma."""

    tables: tuple[InputPath, ...] = ()
    hunspell: InputPath | None = None
    lists: bool = True
    guess: bool = True


class _Match(NamedTuple):
    weight: float
    lexeme: Lexeme
    tags: list[Features]
    guessed: bool = False


class Paradigms(WordMorphology):
    """Listed words, then lemmas of the word lists, then guesses from the ending."""

    options_model = ParadigmOptions
    version = 4

    def __init__(self, options: ParadigmOptions, context: Context) -> None:
        super().__init__(options, context)
        self._grammar, files = read_grammar(options.tables or _shipped(context.language).tables)
        self._words = WordLists(context, options.lists, options.hunspell)
        self._lexicon = Lexicon(self._grammar, self._words)
        hunspell = self._words.hunspell and self._words.hunspell.folder
        self._index = Index(
            context.step(
                f"paradigms-{context.language}",
                [self.version, files, self._words.folder, hunspell],
                lambda to: build_index(to, self._grammar, self._lexicon, self._words.sample()),
            )
        )
        self._places = lru_cache(65536)(_places)

    def close(self) -> None:
        """Close the files."""
        self._words.close()
        self._index.close()

    def readings_of(self, form: str) -> tuple[Reading, ...]:
        """The readings of known lemmas, or else the best guesses."""
        if not form.isalpha() or len(form) > _LONGEST_WORD:
            return ()
        bases = [base for spelling in spellings(form) for base in self._unprefixed(spelling)]
        matches = [match for base, changes in bases for match in self._known(base, changes)]
        if not matches and self.options.guess and not form.isupper():
            matches = self._guesses(bases)
        matches.sort(key=lambda match: -match.weight)
        return unique(
            Reading(lexeme.lemma, lexeme.pos, features, guessed)
            for _, lexeme, tags, guessed in matches
            for features in tags
            if not self._is_prefixed(lexeme, matches)
        )

    def _unprefixed(self, form: str) -> list[tuple[str, tuple[Change, ...]]]:
        """The form, and what is left of it without its prefixes, outermost first."""
        bases: list[tuple[str, tuple[Change, ...]]] = [(form, ())]
        for change in reversed(self._grammar.prefixes):
            bases += [
                (base.removeprefix(change.prefix), (change, *changes))
                for base, changes in bases
                if base.startswith(change.prefix) and len(base) > len(change.prefix) + 1
            ]
        return bases

    def _is_prefixed(self, lexeme: Lexeme, matches: list[_Match]) -> bool:
        """Whether a lemma of the lists is only a prefixed form of another that matches."""
        if lexeme.lemma in self._grammar.listed:
            return False
        bases = {base for base, changes in self._unprefixed(lexeme.lemma) if changes}
        return any(m.lexeme.lemma in bases and m.lexeme.zipf >= lexeme.zipf - 1 for m in matches)

    def _known(self, form: str, changes: tuple[Change, ...]) -> Iterator[_Match]:
        listed = self._index.listed(form)
        for rank, lemma in enumerate(listed):
            for lexeme in self._lexicon.lexemes(lemma):
                if tags := _tags(lexeme, form, changes):
                    yield _Match(100 - rank - 50 * len(changes), lexeme, tags)
        word = self._words.find([form.lower()]).get(form.lower())
        named = set(word.lemmas) if word else set()
        # A function word is too common for any rare lemma that happens to spell it.
        proposed = [] if listed else list(self._index.propose(form))
        known = named | self._words.lemmas_among(proposed)
        lexemes = [x for lemma in sorted(known) for x in self._lexicon.lexemes(lemma)]
        for lexeme in lexemes + self._derived(form, [x for x in proposed if x not in known]):
            if lexeme.lemma not in self._grammar.listed and (tags := _tags(lexeme, form, changes)):
                bonus = (lexeme.lemma in named) + (lexeme.lemma == form) / 2
                yield _Match(lexeme.zipf + bonus, lexeme, tags)

    def _derived(self, form: str, lemmas: list[str]) -> list[Lexeme]:
        """Lexemes of productive paradigms, whose lemmas need only be attested words."""
        productive = self._grammar.productive
        shaped = [lemma for p in productive for lemma in lemmas if p.stem(lemma) is not None]
        attested = sorted(self._words.find(shaped))
        return [
            x for w in attested for x in self._lexicon.having(form, w) if x.paradigm in productive
        ]

    def _guesses(self, bases: list[tuple[str, tuple[Change, ...]]]) -> list[_Match]:
        matches = []
        for form, changes in bases:
            proposed = self._index.propose(form)
            seen = self._words.find(lemma.lower() for lemma in proposed)
            weights = {x: weight + 3 * (x.lower() in seen) for x, weight in proposed.items()}
            for lemma in sorted(weights, key=lambda x: (-weights[x], x))[:_GUESSES_TRIED]:
                for lexeme in self._lexicon.having(form, lemma) if len(lemma) > 2 else ():
                    fits = _is_name(lexeme) == lemma[0].isupper() or bases[0][0].islower()
                    if fits and (tags := _tags(lexeme, form, changes)):
                        bonus = len(changes) + lemma[0].isupper()
                        weight = lexeme.score + proposed[lemma] / 2 + bonus
                        matches.append(_Match(weight, lexeme, tags, lexeme.score < _SUPPORTED))
        matches.sort(key=lambda match: -match.weight)
        return [m for m in matches[:_GUESSES_KEPT] if m.weight >= matches[0].weight - _MARGIN]

    def forms_of(self, reading: Reading) -> tuple[str, ...]:
        """The forms of the lemma's best paradigm in that part of speech."""
        lexemes, features = self._choose(reading), reading.features
        pos = reading.pos if reading.lemma in self._grammar.listed else ""
        forms = self._inflect(lexemes, pos, features)
        for change in self._grammar.fallbacks:
            if not forms and change.before in features:
                features = change.apply(features)
                forms = self._inflect(lexemes, pos, features)
        return forms

    def _choose(self, reading: Reading) -> list[Lexeme]:
        lemma = reading.lemma
        if lemma in self._grammar.listed:
            return self._lexicon.lexemes(lemma)
        if not lemma.isalpha() or len(lemma) > _LONGEST_WORD:
            return []
        if not self.options.guess and not self._words.lemmas_among([lemma]):
            return []
        candidates = self._lexicon.candidates(lemma)
        kin = [x for x in candidates if same_class(reading.pos, x.pos)]
        if not kin and reading.pos in NOUNS:  # such as vedoucí, which declines as an adjective
            kin = [x for x in candidates if x.pos == "ADJ"]

        def agrees(lexeme: Lexeme) -> bool:
            return fit(reading.features, lexeme.paradigm.features) is not None

        best = sorted(kin, key=lambda lexeme: -lexeme.score - agrees(lexeme))[:1]
        homonyms = [x for x in self._lexicon.lexemes(lemma) if same_class(reading.pos, x.pos)]
        return list(filter(agrees, homonyms)) or best

    def _inflect(self, lexemes: list[Lexeme], pos: str, features: Features) -> tuple[str, ...]:
        forms = (form for x in lexemes for form in x.inflected(self._places(x.paradigm, features)))
        if found := select(Reading("", pos, features), forms):
            return found
        for change in reversed(self._grammar.prefixes):
            if change.after in features:
                plain = self._inflect(lexemes, pos, change.undo(features))
                return tuple(change.prefix + form for form in plain)
        return ()


def _places(paradigm: Table, wanted: Features) -> list[tuple[int, Features]]:
    """The cells of a paradigm that do not contradict the wanted features."""
    return [
        (index, features)
        for index, cell in enumerate(paradigm.cells)
        for features in cell.tags
        if fit(wanted, features, paradigm.pos in NOUNS) is not None
    ]


def _is_name(lexeme: Lexeme) -> bool:
    """Whether a guess for a capitalised word keeps the capital."""
    return lexeme.pos in NOUNS or ("Poss", "Yes") in lexeme.paradigm.features


def _tags(lexeme: Lexeme, form: str, changes: tuple[Change, ...]) -> list[Features]:
    tags = list(lexeme.tags_of(form))
    for change in changes:
        tags = [change.apply(features) for features in tags if change.before in features]
    return tags


def _shipped(language: str) -> ParadigmOptions:
    try:
        path = _SHIPPED.format(base_language(language))
        return ParadigmOptions.model_validate({"tables": [path]})
    except ValidationError as error:
        raise InputError(
            f"no paradigms are shipped for '{language}'. Name your own files in `tables`."
        ) from error

"""Morphology `simplemma`: lemmas without tags."""

from collections import defaultdict
from functools import cached_property
from importlib.metadata import version

from simplemma.strategies import DefaultStrategy
from simplemma.strategies.dictionaries.dictionary_factory import (
    SUPPORTED_LANGUAGES,
    DefaultDictionaryFactory,
)

from hybridmt import Context, InputError, Options, Reading, base_language, unknown_name
from hybridmt_morphology.readings import WordMorphology


class Simplemma(WordMorphology):
    """Marks no feature, so a reading generates every form of its lemma."""

    def __init__(self, options: Options, context: Context) -> None:
        super().__init__(options, context)
        self._language = base_language(context.language)
        if self._language not in SUPPORTED_LANGUAGES:
            problem = unknown_name("language", self._language, SUPPORTED_LANGUAGES)
            raise InputError(f"simplemma: {problem}")
        context.depend_on(version("simplemma"))
        self._dictionaries = DefaultDictionaryFactory()
        self._strategy = DefaultStrategy(dictionary_factory=self._dictionaries)

    def readings_of(self, form: str) -> tuple[Reading, ...]:
        """The lemma that simplemma finds, if any."""
        lemma = self._strategy.get_lemma(form, self._language) if form.isalpha() else None
        return (Reading(lemma, "X"),) if lemma else ()

    def forms_of(self, reading: Reading) -> tuple[str, ...]:
        """The lemma's forms, itself first."""
        forms = self._forms.get(reading.lemma, ())
        return tuple(sorted(forms, key=lambda form: (form != reading.lemma, form)))

    @cached_property
    def _forms(self) -> dict[str, list[str]]:
        forms = defaultdict(list)
        for form, lemma in self._dictionaries.get_dictionary(self._language).items():
            forms[lemma].append(form)
        return forms

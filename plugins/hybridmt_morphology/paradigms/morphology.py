"""The morphology `paradigms`: its options, and what it builds and loads."""

from pydantic import ValidationError

from hybridmt import Context, InputError, InputPath, Options, Reading, base_language
from hybridmt_morphology.paradigms.analysis import Analyser
from hybridmt_morphology.paradigms.generation import Generator
from hybridmt_morphology.paradigms.index import Index, build_index
from hybridmt_morphology.paradigms.lexicon import Lexicon
from hybridmt_morphology.paradigms.syntax import read_grammar
from hybridmt_morphology.paradigms.words import WordLists
from hybridmt_morphology.readings import WordMorphology

_SHIPPED = "package:hybridmt_cs_sk/morphology/{}.txt"


class ParadigmOptions(Options):
    """Later `tables` add to earlier ones, and replace what those say of a lemma."""

    tables: tuple[InputPath, ...] = ()
    hunspell: InputPath | None = None
    lists: bool = True
    guess: bool = True


class Paradigms(WordMorphology):
    """Analyses and generates with paradigm tables."""

    options_model = ParadigmOptions
    version = 4

    def __init__(self, options: ParadigmOptions, context: Context) -> None:
        super().__init__(options, context)
        grammar, files = read_grammar(options.tables or _shipped(context.language).tables)
        words = self._words = WordLists(context, options.lists, options.hunspell)
        lexicon = Lexicon(grammar, words)
        folder = context.step(
            f"paradigms-{context.language}",
            [self.version, files, words.folder, words.hunspell and words.hunspell.folder],
            lambda to: build_index(to, grammar, lexicon, words.sample()),
        )
        self._index = Index(folder)
        self._analyser = Analyser(grammar, words, lexicon, self._index, options.guess)
        self._generator = Generator(grammar, words, lexicon, options.guess)

    def readings_of(self, form: str) -> tuple[Reading, ...]:
        """The readings of known lemmas, or else the best guesses."""
        return self._analyser.readings_of(form)

    def forms_of(self, reading: Reading) -> tuple[str, ...]:
        """The forms of the lemma's best paradigm in that part of speech."""
        return self._generator.forms_of(reading)

    def close(self) -> None:
        """Close the files."""
        self._words.close()
        self._index.close()


def _shipped(language: str) -> ParadigmOptions:
    try:
        path = _SHIPPED.format(base_language(language))
        return ParadigmOptions.model_validate({"tables": [path]})
    except ValidationError as error:
        raise InputError(
            f"no paradigms are shipped for '{language}'. Name your own files in `tables`."
        ) from error

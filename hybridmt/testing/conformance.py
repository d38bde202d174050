"""What every engine must do, as tests to inherit."""

import multiprocessing
import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path

import pytest

from hybridmt.datatypes import Hypothesis
from hybridmt.system import System
from hybridmt.testing.cases import CASES, LEAKS, UNTRANSLATABLE, Case
from hybridmt.translator import Translator, open_system

_FORK_TIMEOUT = 120


class EngineConformance:
    """Subclass it as `TestSomething`, with a class-scoped fixture `config` that gives a path.

    `phrases` are two phrases of the source language, in lower case and without punctuation, of
    which the system changes the first. Several engines in the config are tested combined.
    `plugins` are modules or objects with hooks that are not installed.
    """

    phrases: tuple[str, str] = ("open the file", "close the window")
    plugins: Sequence[object] = ()

    @pytest.fixture(scope="class")
    @classmethod
    def system(cls, config: str | Path) -> System:
        """The parts of the system under test."""
        return open_system(config, plugins=cls.plugins)

    @pytest.fixture(scope="class")
    @classmethod
    def translator(cls, system: System) -> Iterator[Translator]:
        """The system under test. Any failure of an engine is an error."""
        with Translator(system, strict=True) as translator:
            yield translator

    def fill(self, line: str) -> str:
        """`<A>` and `<B>` become the phrases with a capital, and `<b>` the second one as it is."""
        first, second = self.phrases
        words = {"<A>": first.capitalize(), "<B>": second.capitalize(), "<b>": second}
        return re.sub("<[ABb]>", lambda found: words[found[0]], line)

    @property
    def lines(self) -> list[str]:
        """A batch with all kinds of line."""
        return [self.fill("<A>"), *(self.fill(case.line) for case in CASES), *UNTRANSLATABLE]

    def test_it_translates(self, translator: Translator) -> None:
        [result] = translator.results([self.fill("<A>")])
        assert result.engines, "no engine had a translation"
        assert result.text != result.source

    @pytest.mark.parametrize("case", CASES, ids=[case.kind for case in CASES])
    def test_protected_text_and_spacing(self, translator: Translator, case: Case) -> None:
        [result] = translator.results([self.fill(case.line)])
        for text in (result.text, *result.engines.values()):
            assert [part for part in case.once if text.count(part) != 1] == [], text
            assert [part for part in (*case.never, *LEAKS) if part in text] == [], text

    def test_a_repeated_placeholder_is_kept_each_time(self, translator: Translator) -> None:
        [text] = translator.translate([self.fill("<A> %s, <b> %s %s.")])
        assert text.count("%s") == 3

    def test_lines_without_words_stay_as_they_are(self, translator: Translator) -> None:
        assert translator.translate(UNTRANSLATABLE) == list(UNTRANSLATABLE)

    def test_indentation_and_trailing_space_stay(self, translator: Translator) -> None:
        plain, spaced = translator.translate([self.fill("<A>"), self.fill("\t  <A> ")])
        assert spaced == f"\t  {plain} "

    def test_decomposed_accents_change_nothing(self, translator: Translator) -> None:
        line = self.fill("<A> café")
        forms = [unicodedata.normalize("NFC", line), unicodedata.normalize("NFD", line)]
        assert translator.translate(forms[:1]) == translator.translate(forms[1:])

    def test_a_line_does_not_depend_on_its_batch(self, translator: Translator) -> None:
        together = translator.translate(self.lines)
        assert translator.translate(self.lines[::-1]) == together[::-1]
        assert [translator.translate([line])[0] for line in self.lines[:4]] == together[:4]

    def test_a_forked_worker_gives_the_same(self, translator: Translator) -> None:
        lines = self.lines[:4]
        expected = translator.translate(lines)
        fork = multiprocessing.get_context("fork")
        receiver, sender = fork.Pipe(duplex=False)
        worker = fork.Process(target=lambda: sender.send(translator.translate(lines)))
        worker.start()
        sender.close()
        try:
            assert receiver.poll(_FORK_TIMEOUT), "the engine hangs after a fork"
            assert receiver.recv() == expected
        finally:
            worker.kill()
            worker.join()
        assert translator.translate(lines) == expected

    @pytest.mark.usefixtures("translator")
    def test_hypotheses_are_well_formed(self, system: System) -> None:
        sentences = system.prepare([self.fill("<A>"), self.fill("<A> %s, <b> 12.")])
        for name in system.engine_names:
            engine = system.engine(name).part
            assert engine.translate([]) == []
            lists = engine.translate(sentences, 3, explain=True)
            assert len(lists) == len(sentences)
            for sentence, found in zip(sentences, lists, strict=True):
                _check_list(found, len(sentence.tokens))


def _check_list(found: Sequence[Hypothesis], source_length: int) -> None:
    assert len(found) <= 3, "more hypotheses than were asked for"
    assert len({hypothesis.words for hypothesis in found}) == len(found), "a hypothesis is doubled"
    scores = [hypothesis.score for hypothesis in found if not hypothesis.approved]
    assert scores == sorted(scores, reverse=True), "the best hypothesis must come first"
    for hypothesis in found:
        words = hypothesis.words
        assert words == tuple(" ".join(words).split()), "`words` is a tuple of tokens"
        assert all(0 <= s < source_length and 0 <= t < len(words) for s, t in hypothesis.alignment)

"""Engine `moses`: drives moses, moses2 or `hybridmt decode`, which loads the model once."""

import re
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from pydantic import Field

from hybridmt import (
    Context,
    Engine,
    EngineError,
    Hypothesis,
    InputError,
    InputPath,
    Options,
    Process,
    Sentence,
    unknown_name,
)
from hybridmt.files import read_lines, read_text
from hybridmt_wrappers.moses_format import (
    FENCE,
    Entry,
    Word,
    input_line,
    parse_entry,
    source_words,
    to_hypothesis,
)
from hybridmt_wrappers.program import CommandLine
from hybridmt_wrappers.text_engine import Seconds, distinct

_BUILT_IN = (sys.executable, "-m", "hybridmt", "decode")


class MosesOptions(Options):
    """`factors` names the model's input factors in order: `form`, then those of enrichers."""

    ini: InputPath
    command: CommandLine | None = None
    factors: tuple[str, ...] = Field(default=("form",), min_length=1)
    truecase_model: InputPath | None = None
    lowercase: bool = False
    split_hyphens: bool = False
    markup: bool = True
    nbest: int = Field(default=20, ge=1)
    timeout: Seconds = 60
    start_timeout: Seconds = 600


class MosesEngine(Engine):
    """An n-best list has no end mark, so each batch is followed by a sentence of one mask."""

    options_model = MosesOptions
    general = True

    def __init__(self, options: MosesOptions, context: Context) -> None:
        super().__init__(options, context)
        ini = re.sub(r"#.*", "", read_text(options.ini))
        _check_input_factors(ini, options, context)
        self._output_factors = _count_output_factors(ini) if options.markup else 0
        self._usual_case = _read_truecase_model(options.truecase_model)
        self._process = Process(
            self._command_line(),
            timeout=options.timeout,
            start_timeout=options.start_timeout,
            cwd=options.ini.parent,
        )

    def translate(
        self, sentences: Sequence[Sentence], nbest: int = 1, explain: bool = False
    ) -> list[list[Hypothesis]]:
        """Moses's n-best lists, with its features and scores."""
        sources = [self._words(sentence) for sentence in sentences]
        fence = [Word((FENCE,) * len(self.options.factors), True, range(0))]
        lines = [input_line(words, self._output_factors) for words in (*sources, fence)]
        lists, results = self._decode(lines), []
        for sentence, words, line, entries in zip(sentences, sources, lines, lists, strict=False):
            found = distinct((to_hypothesis(entry, words, sentence) for entry in entries), nbest)
            results.append([replace(h, trace={"sent": line}) for h in found] if explain else found)
        return results

    def close(self) -> None:
        """Stop the decoder."""
        self._process.close()

    def _command_line(self) -> list[str]:
        options = self.options
        command = [*(options.command or _BUILT_IN), "-f", str(options.ini)]
        # moses2 crashes on `-` as the list's name, and refuses the flag for alignments.
        is_moses2 = any(Path(word).name.startswith("moses2") for word in options.command or ())
        command += ["-n-best-list", "/dev/stdout" if is_moses2 else "-"]
        command += [str(options.nbest), "distinct"]
        command += [] if is_moses2 else ["-print-alignment-info-in-n-best"]
        if self._output_factors:
            command += ["-xml-input", "exclusive"]
        if self._output_factors > 1:  # Moses crashes on markup that leaves out a factor
            command += ["-output-factors", *map(str, range(self._output_factors))]
        return command

    def _words(self, sentence: Sentence) -> list[Word]:
        tokens = list(sentence.tokens)
        first = next((token for token in tokens if token.form[0].isalpha()), None)
        if self.options.lowercase:
            tokens = [token._replace(form=token.form.lower()) for token in tokens]
        elif first and (usual := self._usual_case.get(first.form.lower())):
            tokens[tokens.index(first)] = first._replace(form=usual)
        cased = sentence.with_tokens(tokens)
        return source_words(cased, self.options.factors, self.options.split_hyphens)

    def _decode(self, lines: list[str]) -> list[list[Entry]]:
        """The entries for each line but the last, placed by their numbers."""
        replies = self._process.ask_until(lines, lambda line: FENCE in line and "|||" in line)
        size = len(lines) - 1
        try:
            *entries, fence = filter(None, map(parse_entry, replies))
            lists: dict[int, list[Entry]] = {
                n: [] for n in range(fence.number - size, fence.number)
            }
            for entry in entries:
                lists[entry.number].append(entry)
        except (ValueError, KeyError) as error:
            self.close()
            raise EngineError(
                f"the decoder's n-best list is unreadable or out of step ({error}). "
                "Check that `command` runs moses, moses2 or `hybridmt decode`."
            ) from error
        return list(lists.values())


def _check_input_factors(ini: str, options: MosesOptions, context: Context) -> None:
    offered = ("form", *context.factors)
    for name in options.factors:
        if name not in offered:
            problem = unknown_name("factor", name, offered)
            raise InputError(f"engine '{context.name}': {problem} Or add an enricher that has it.")
    section = re.search(r"\[input-factors\]([^\[]*)", ini)
    wanted = len(section[1].split()) if section else 1
    if wanted != len(options.factors):
        raise InputError(
            f"{options.ini} has {wanted} input factors, but `factors` names "
            f'{len(options.factors)}. List them in order, as in factors = ["form", "lemma"].'
        )


def _count_output_factors(ini: str) -> int:
    lists = re.findall(r"\boutput-factor=([\d,]+)", ini)
    return 1 + max((int(n) for found in lists for n in re.findall(r"\d+", found)), default=0)


def _read_truecase_model(path: Path | None) -> dict[str, str]:
    """Each line of train-truecaser.perl's model starts with a word's usual form."""
    forms = [line.split()[0] for line in read_lines(path) if line.strip()] if path else []
    return {form.lower(): form for form in forms}

"""A user's phrase tables, dictionaries and overrides (Skadiņš 2011, section 3.4)."""

from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path

from hybridmt import Context, InputError, Sentence, Words
from hybridmt.files import escape_moses, read_delimited, read_lines
from hybridmt.lm import LanguageModel
from hybridmt_smt.phrases import PhraseTable, TableFiles, TableSettings
from hybridmt_smt.source import LOWER_CASE

_VERSION = 1
Models = Mapping[str, LanguageModel]


def phrase_table(name: str, path: Path, models: Models, context: Context) -> PhraseTable:
    """A table in Moses's format, with as many scores as its first line has."""
    first = next((line for line in read_lines(path) if line.strip()), "")
    scores = len([*first.split("|||"), "", ""][2].split())
    files = TableFiles(path, max(1, scores), plain=True)
    return PhraseTable(context, f"table_{name}", files, models, TableSettings(counted=True))


def dictionary(name: str, path: Path, models: Models, context: Context) -> PhraseTable:
    """A table of two columns. A word's translations share its probability, and so in reverse."""

    def build(folder: Path) -> None:
        entries = list(dict.fromkeys(_entries(path, context)))
        sources, targets = (Counter(entry[side] for entry in entries) for side in (0, 1))
        with (folder / "table.txt").open("w", encoding="utf-8", newline="\n") as file:
            for source, target in entries:
                links = " ".join(f"{i}-{j}" for i in range(len(source)) for j in range(len(target)))
                scores = f"{1 / targets[target]} {1 / sources[source]}"
                phrases = (escape_moses(" ".join(words)) for words in (source, target))
                print(*phrases, scores, links, sep=" ||| ", file=file)

    folder = context.step(f"dictionary {name}", [_VERSION, path, context.train], build)
    files, settings = TableFiles(folder / "table.txt", 2, plain=True), TableSettings(LOWER_CASE)
    return PhraseTable(
        context, f"dictionary_{name}", files, models, settings._replace(counted=True)
    )


class Overrides:
    """Entries that win over all that is learned. Of several for one phrase, the models choose."""

    def __init__(self, path: Path | None, context: Context) -> None:
        self._targets: dict[Words, list[Words]] = {}
        for source, target in _entries(path, context) if path else ():
            self._targets.setdefault(source, []).append(target)
        self._longest = max(map(len, self._targets), default=0)

    def matches(self, sentence: Sentence) -> Iterator[tuple[int, int, Words]]:
        """The start, stop and target of the longest entries, from left to right."""
        words, start = tuple([word.lower() for word in sentence.words]), 0
        while self._longest and start < len(words):
            stops = range(min(len(words), start + self._longest), start, -1)
            stop = next((end for end in stops if words[start:end] in self._targets), start + 1)
            yield from ((start, stop, t) for t in self._targets.get(words[start:stop], ()))
            start = stop


def _entries(path: Path, context: Context) -> Iterator[tuple[Words, Words]]:
    """The source in lower case, and the target in the case in which it is written."""
    for line, (source, target) in read_delimited(path, languages=(context.source, context.target)):
        if not source or not target:
            raise InputError.at(path, line, "an entry needs a source and a target. Add the other.")
        key, rendering = context.tokenise(source, "source"), context.tokenise(target, "target")
        words = (rendering.surface(t) if t.form.isalpha() else t.form for t in rendering.tokens)
        if key.tokens and rendering.tokens:
            yield tuple([word.lower() for word in key.words]), tuple(words)

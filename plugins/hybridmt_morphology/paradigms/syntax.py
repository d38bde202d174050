"""Reads paradigm files, which docs/morphology.md describes."""

import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TypeVar

from hybridmt import InputError, unknown_name
from hybridmt.files import read_lines
from hybridmt_morphology.paradigms.tables import (
    BOUNDARY,
    Cell,
    Change,
    Ending,
    Entry,
    Grammar,
    Rule,
    Step,
    Table,
    merge,
)
from hybridmt_morphology.readings import Features, parse_features

HEADER = "# hybridmt paradigms 1"
T = TypeVar("T")


def read_grammar(paths: Iterable[Path]) -> tuple[Grammar, list[Path]]:
    """What the files say together, and every file that was read."""
    reader = _Reader()
    for path in paths:
        reader.read(path)
    return reader.grammar, reader.files


def _look_up(kind: str, name: str, known: Mapping[str, T]) -> T:
    if name not in known:
        raise ValueError(unknown_name(kind, name, known))
    return known[name]


class _Reader:
    def __init__(self) -> None:
        self.grammar = Grammar()
        self.files: list[Path] = []
        self._tags: dict[str, Features] = {}
        self._slots: dict[str, list[list[Features]]] = {}
        self._classes: dict[str, str] = {}
        self._tables: dict[str, Table] = {}
        self._open: Table | None = None
        self._origins: dict[str, Path] = {}
        self._file = Path()
        self._statements: dict[str, tuple[str, Callable[..., None]]] = {
            "include": ("FILE", self._include),
            "tag": ("NAME FEATURES", self._tag),
            "slots": ("NAME TAGS...", self._slot_list),
            "letters": ("NAME LETTERS", self._classes.__setitem__),
            "alternation": ("NAME RULE...", self._alternation),
            "spelling": ("RULE...", self._spelling),
            "prefix": ("TEXT TAG TAG", self._prefix),
            "fallback": ("TAG TAG", self._fallback),
            "table": ("NAME", self._table),
            "paradigm": ("NAME POS SHAPE PRIOR", self._paradigm),
            "lexeme": ("LEMMA POS", self._lexeme),
            "like": ("PARADIGM LEMMA...", self._like),
            "productive": ("PARADIGM", self._productive),
            "words": ("POS WORD...", self._words),
        }

    def read(self, path: Path) -> None:
        if path.resolve() in self.files:
            return
        lines = read_lines(path)
        if next(lines, "").strip() != HEADER:
            raise InputError.at(path, 1, f"this is not a paradigm file. Start it with '{HEADER}'.")
        self.files.append(path.resolve())
        self._open = None
        for number, line in enumerate(lines, 2):
            self._file = path
            try:
                if fields := line.partition("#")[0].split():
                    self._line(*fields)
            except re.error as error:
                problem = f"bad regular expression: {error}. Correct it."
                raise InputError.at(path, number, problem) from error
            except ValueError as error:
                raise InputError.at(path, number, str(error)) from error

    def _line(self, first: str, *rest: str) -> None:
        if first.endswith(":"):
            self._row(first.removesuffix(":"), rest)
            return
        usage, handle = _look_up("statement", first, self._statements)
        expected = len(usage.split())
        if len(rest) < expected or (len(rest) > expected and not usage.endswith("...")):
            raise ValueError(f"write it as '{first} {usage}'.")
        self._open = None
        handle(*rest)

    def _include(self, name: str) -> None:
        path = self._file.parent / name
        if not path.is_file():
            raise ValueError(f"cannot read {path}. Give a path from this file's folder.")
        self.read(path)

    def _tag(self, name: str, text: str) -> None:
        if not re.fullmatch(r"[^|=,]+=[^|=,]+(\|[^|=,]+=[^|=,]+)*", text):
            raise ValueError("write the features like Animacy=Anim|Gender=Masc.")
        self._tags[name] = parse_features(text)[0]

    def _slot_list(self, name: str, *slots: str) -> None:
        self._slots[name] = [self._expand(slot) for slot in slots]

    def _expand(self, expression: str) -> list[Features]:
        """`sg.nom,acc+pl.gen`: a dot joins, a comma gives a choice, and a plus adds more."""
        result: list[Features] = []
        for term in expression.split("+"):
            found: list[Features] = [()]
            for choice in filter(None, term.split(".")):
                tags = [_look_up("tag", name, self._tags) for name in choice.split(",")]
                found = [merge(features, tag) for features in found for tag in tags]
            result += found
        return result

    def _pattern(self, text: str) -> str:
        return re.sub(
            r"\{([^\W\d]\w*)\}",
            lambda name: f"[{_look_up('letters', name[1], self._classes)}]",
            text,
        )

    def _rules(self, texts: Iterable[str], template: str) -> list[Rule]:
        rules = []
        for text in texts:
            pattern, arrow, replacement = text.rpartition(">")
            if not arrow or not pattern:
                raise ValueError(f"'{text}' is not a rule. Write it like k>c.")
            rules.append(
                Rule(re.compile(template % self._pattern(pattern), re.MULTILINE), replacement)
            )
            try:
                rules[-1].pattern.sub(replacement, "")
            except IndexError as error:
                raise re.error(str(error)) from error
        return rules

    def _alternation(self, name: str, *rules: str) -> None:
        self.grammar.alternations[name] = self._rules(rules, "(?:%s)$")

    def _spelling(self, *rules: str) -> None:
        self.grammar.spelling += self._rules(rules, "%s")

    def _change(self, before: str, after: str, prefix: str = "") -> Change:
        old, new = (_look_up("tag", name, self._tags) for name in (before, after))
        if len(old) != 1 or len(new) != 1 or old[0][0] != new[0][0]:
            raise ValueError("give two tags that are values of one feature.")
        return Change(old[0], new[0], prefix)

    def _prefix(self, text: str, before: str, after: str) -> None:
        self.grammar.prefixes.append(self._change(before, after, text))

    def _fallback(self, before: str, after: str) -> None:
        self.grammar.fallbacks.append(self._change(before, after))

    def _table(self, name: str) -> None:
        self._define(Table(name))

    def _define(self, table: Table) -> None:
        if table.name in self._tables:
            raise ValueError(f"there is a table '{table.name}' already. Choose another name.")
        self._open = self._tables[table.name] = table

    def _head(self, name: str, head: str) -> Table:
        pos, _, tags = head.partition(".")
        features = self._expand(tags)
        if len(features) > 1:
            raise ValueError("a choice of tags cannot stand here. Put it in a row.")
        return Table(name, pos, features[0])

    def _paradigm(self, name: str, head: str, shape: str, prior: str) -> None:
        table = self._head(name, head)
        table.shape = re.compile(f"(?:{self._pattern(shape)})$", re.IGNORECASE)
        if table.shape.groups != 1:
            raise ValueError("put the lemma's ending, even if empty, in the shape's only group.")
        plain = re.search(r"\((\w+)\)$", shape)
        if plain and "|" not in re.sub(r"\([^()]*\)", "", shape):
            table.tail = plain[1].lower()
        if prior != "listed":
            if not re.fullmatch(r"[-+]?\d+(\.\d+)?", prior):
                raise ValueError(f"'{prior}' is not a prior. Give a number or 'listed'.")
            table.prior = float(prior)
            self.grammar.paradigms.append(table)
        self._define(table)

    def _list(self, lemma: str, table: Table) -> None:
        """A later file replaces what an earlier one says of a lemma."""
        if self._origins.get(lemma) != self._file:
            self._origins[lemma], self.grammar.listed[lemma] = self._file, []
        self.grammar.listed[lemma].append(table)

    def _lexeme(self, lemma: str, head: str) -> None:
        self._open = self._head(lemma, head)
        self._list(lemma, self._open)

    def _named(self, name: str) -> Table:
        return _look_up("paradigm", name, {k: t for k, t in self._tables.items() if t.shape})

    def _productive(self, name: str) -> None:
        self.grammar.productive.append(self._named(name))

    def _like(self, name: str, *lemmas: str) -> None:
        paradigm = self._named(name)
        for lemma in lemmas:
            if paradigm.stem(lemma) is None:
                raise ValueError(f"'{lemma}' lacks the shape of '{name}'. Choose another paradigm.")
            self._list(lemma, paradigm)

    def _words(self, head: str, *words: str) -> None:
        pos, _, expression = head.partition(".")
        tags = tuple(self._expand(expression))
        for word in words:
            lemma = word.partition("/")[0]
            self._list(lemma, Table(lemma, pos, entries=[Entry(Cell(self._endings(word), tags))]))

    def _row(self, head: str, cells: tuple[str, ...]) -> None:
        if self._open is None:
            raise ValueError("this row is in no table. Put it under a table, paradigm or lexeme.")
        name, _, rest = head.partition(".")
        if name in self._slots:
            slots, extra = self._slots[name], self._expand(rest)
            if len(cells) != len(slots):
                raise ValueError(f"'{name}' has {len(slots)} slots. Give a cell or - for each.")
        else:
            slots, extra = [self._expand(head)] * len(cells), [()]
        for slot, text in zip(slots, cells, strict=True):
            if text != "-":
                tags = tuple(merge(first, second) for first in slot for second in extra)
                self._open.entries.append(self._entry(text, tags))

    def _entry(self, text: str, tags: tuple[Features, ...]) -> Entry:
        endings, _, name = text.removesuffix("?").partition("@")
        continuation = _look_up("table", name, self._tables) if name else None
        if continuation is self._open:
            raise ValueError(f"'{name}' goes on in itself. Name an earlier table.")
        return Entry(Cell(self._endings(endings), tags, text.endswith("?")), continuation)

    def _endings(self, text: str) -> tuple[Ending, ...]:
        endings = []
        for rival in text.split("/"):
            *names, letters = rival.split(":")
            for name in names:
                _look_up("alternation", name, self.grammar.alternations)
            added = "" if letters in ("0", "") else BOUNDARY + letters.replace("_", " ")
            endings.append((Step(tuple(names), added),))
        return tuple(endings)

"""A hunspell dictionary as a list of lemmas, each expanded by its suffix rules on demand."""

import codecs
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from hybridmt import Context, InputError
from hybridmt.files import open_binary, read_lines
from hybridmt_morphology.database import Tables, write_tables

_VERSION = 1
_Rule = tuple[re.Pattern[str], int, str, list[str]]
"""The condition, how many letters to strip, what to add, and the flags that may follow."""


class Hunspell:
    """Prefix rules and compounds are left to the paradigms."""

    def __init__(self, context: Context, path: Path) -> None:
        affixes = path.with_suffix(".aff")
        if path.suffix != ".dic" or not affixes.is_file():
            raise InputError(
                f"{path} is not a .dic file with its .aff beside it. Name such a file."
            )
        self.folder = context.step(
            "hunspell", [_VERSION, path, affixes], lambda folder: _build(folder, path, affixes)
        )
        self._database = Tables(self.folder / "hunspell.sqlite")
        self._rules = cache(self._read_rules)

    def lemmas_among(self, candidates: Sequence[str]) -> set[str]:
        """Those candidates that have an entry with suffixes."""
        return {word for word, flags in self._database.find("entries", candidates).items() if flags}

    def forms(self, lemma: str) -> set[str]:
        """All that the lemma's entries spell."""
        flags = self._database.get("entries", lemma)
        return set() if flags is None else {lemma, *self._expand(lemma, flags.split(), 2)}

    def close(self) -> None:
        """Close the file."""
        self._database.close()

    def _expand(self, word: str, flags: list[str], depth: int) -> Iterator[str]:
        for flag in flags if depth else ():
            for condition, strip, add, further in self._rules(flag, word[-1:]):
                if condition.search(word):
                    yield (form := word[: len(word) - strip] + add)
                    yield from self._expand(form, further, depth - 1)

    def _read_rules(self, flag: str, last: str) -> list[_Rule]:
        rows = (line.split("\t") for line in self._database.get("rules", flag).split("\n"))
        return [
            (re.compile(f"{condition}$(?<={re.escape(strip)})"), len(strip), add, further.split())
            for strip, add, condition, further in rows
            if strip[-1:] in ("", last)
        ]


class _Affixes:
    """The parts of an .aff file that suffixes need."""

    def __init__(self, path: Path) -> None:
        self.encoding = _encoding(path)
        self.rules: dict[str, list[tuple[str, str, str, str]]] = defaultdict(list)
        self._style = ""
        self._aliases: list[str] = []  # the first is the table's length
        for number, line in enumerate(read_lines(path, self.encoding), 1):
            match line.split():
                case ["FLAG", style, *_]:
                    self._style = style
                case ["AF", flags, *_]:
                    self._aliases.append(flags)
                case ["SFX", _, "Y" | "N", count, *_] if count.isdecimal():
                    pass
                case ["SFX", flag, strip, add, *rest]:
                    add, _, further = add.partition("/")
                    strip, add = ("" if text == "0" else text for text in (strip, add))
                    condition = _condition(rest[0] if rest else ".", path, number)
                    self.rules[flag].append((strip, add, condition, further))

    def flags(self, text: str) -> str:
        """The suffix flags in an entry's field, apart."""
        if text.isdecimal() and int(text) < len(self._aliases):
            text = self._aliases[int(text)]
        flags = re.findall({"long": "..", "num": r"\d+"}.get(self._style, "."), text)
        return " ".join(flag for flag in flags if flag in self.rules)


def _encoding(path: Path) -> str:
    with open_binary(path) as file:
        declared = re.search(rb"(?m)^(?:\xef\xbb\xbf)?SET\s+(?:microsoft-)?([\w-]+)", file.read())
    name = declared[1].decode() if declared else "iso8859-1"
    try:
        return codecs.lookup(name).name
    except LookupError as error:
        raise InputError(f"{path}: unknown encoding '{name}'. Convert it to UTF-8.") from error


def _condition(text: str, path: Path, number: int) -> str:
    if not re.fullmatch(r"(?:[^\[\]^]|\[\^?[^\[\]^]+\])+", text):
        raise InputError.at(path, number, f"'{text}' is not a suffix condition. Correct it.")
    return re.sub(r"[^\[\]^.]", lambda letter: re.escape(letter[0]), text)


def _build(folder: Path, path: Path, affix_path: Path) -> None:
    affixes = _Affixes(affix_path)
    flags_of = cache(affixes.flags)
    entries: dict[str, str] = {}
    for line in read_lines(path, affixes.encoding):
        word, _, flags = next(iter(line.split()), "").partition("/")
        if word.isalpha():
            entries[word] = f"{entries.get(word, '')} {flags_of(flags)}".strip()
    rules = [
        (flag, "\n".join("\t".join([*rule[:3], flags_of(rule[3])]) for rule in found))
        for flag, found in sorted(affixes.rules.items())
    ]
    write_tables(folder / "hunspell.sqlite", {"entries": sorted(entries.items()), "rules": rules})

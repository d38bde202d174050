"""Apertium's bilingual dictionaries, as `.dix` source or as a compiled `.autobil.bin`."""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from hybridmt import Context, InputError, Process
from hybridmt.files import read_table, read_xml, write_table
from hybridmt_shallow.structures import Changes, Structure
from hybridmt_shallow.synthesis import TAG_VALUES, TAGS

if TYPE_CHECKING:
    from lxml.etree import _Element

_VERSION = 1
_RESERVED = re.compile(r"[\\\[\]{}^$/@<>]")
_UNIT = re.compile(r"((?:\\.|[^<\\])*)((?:<[^>]*>)*)(.*)", re.DOTALL)
_MOST_EXPANSIONS, _DEEPEST = 1000, 20


class Equivalent(NamedTuple):
    """A target lemma, with its tags and what they say in the morphologies' features."""

    lemma: str
    changes: Changes


class CompiledBidix:
    """Looks up readings that have Apertium's tags, through `lt-proc`."""

    def __init__(self, path: Path) -> None:
        self._process = Process(["lt-proc", "-b", "-z", str(path)], separator="\0")

    def lookup(self, reading: Structure) -> list[Equivalent]:
        """The reading's equivalents, in the dictionary's order."""
        if TAGS not in reading:
            return []
        lemma = _RESERVED.sub(r"\\\g<0>", reading.text("lemma"))
        [reply] = self._process.ask([f"^{lemma}{reading.text(TAGS)}$"])
        units = re.split(r"(?<!\\)/", reply.strip().removesuffix("$"))[1:]
        return [_equivalent(unit) for unit in units if unit and unit[0] not in "@*"]

    def close(self) -> None:
        """Stop `lt-proc`."""
        self._process.close()


class SourceBidix:
    """Looks up a lemma with its tags, or the lemma alone if the morphology is not Apertium's."""

    def __init__(self, path: Path, reverse: bool, context: Context) -> None:
        def build(folder: Path) -> None:
            write_table(folder / "bidix.tsv", "bidix", 1, _read_dix(path, reverse))

        folder = context.step("bilingual dix", [_VERSION, path, reverse], build)
        self._pairs: dict[str, list[list[str]]] = {}
        for _, (lemma, *rest) in read_table(folder / "bidix.tsv", "bidix", 1):
            self._pairs.setdefault(lemma, []).append(rest)

    def lookup(self, reading: Structure) -> list[Equivalent]:
        """The reading's equivalents; the tags after those of an entry carry over."""
        pairs, tags = self._pairs.get(reading.text("lemma"), []), reading.text(TAGS)
        if not tags:
            lemmas = (partner.replace("#", "") for _, partner, _ in pairs)
            return [Equivalent(lemma, ()) for lemma in dict.fromkeys(lemmas)]
        return [
            _equivalent(partner + partner_tags + tags.removeprefix(own))
            for own, partner, partner_tags in pairs
            if tags.startswith(own)
        ]

    def close(self) -> None:
        """Nothing is held."""


def _split(unit: str) -> tuple[str, str]:
    """The lemma, with its invariable part, and the tags."""
    found = _UNIT.fullmatch(unit)
    assert found is not None
    return re.sub(r"\\(.)", r"\1", found[1] + found[3]), found[2]


def _equivalent(unit: str) -> Equivalent:
    lemma, tags = _split(unit)
    settled = [
        (name, value)
        for name, values in TAG_VALUES.items()
        for value, tag in values.items()
        if f"<{tag}>" in tags
    ]
    return Equivalent(lemma, ((TAGS, tags), *settled))


def _read_dix(path: Path, reverse: bool) -> Iterator[tuple[str, str, str, str]]:
    root = read_xml(path)
    if root.tag != "dictionary":
        raise InputError.at(path, 1, "expected <dictionary>. Give Apertium's bilingual .dix.")
    paradigms = {paradigm.get("n"): paradigm for paradigm in root.iter("pardef")}

    def expand(entry: "_Element", depth: int) -> list[tuple[str, str]]:
        if entry.get("r") == ("LR" if reverse else "RL") or entry.get("i") == "yes":
            return []
        pairs = [("", "")]
        for part in entry:
            if part.tag != "par":
                pieces = _sides(part)
            elif part.get("n") in paradigms and depth < _DEEPEST:
                pieces = [p for e in paradigms[part.get("n")] for p in expand(e, depth + 1)]
            else:
                problem = f"paradigm '{part.get('n')}' is undefined or contains itself. Correct it."
                raise InputError.at(path, part.sourceline or 1, problem)  # type: ignore[arg-type]
            joined = ((a + c, b + d) for a, b in pairs for c, d in pieces)
            pairs = list(islice(joined, _MOST_EXPANSIONS))
        return pairs

    for entry in root.iterfind("section/e"):
        for pair in expand(entry, 0):
            source, target = map(_split, pair[::-1] if reverse else pair)
            if source[0] and target[0]:
                yield *source, *target


def _sides(part: "_Element") -> list[tuple[str, str]]:
    """The left and right text of `<p>` or `<i>`. A regular expression has none."""
    if part.tag == "p" and len(part) == 2:
        return [(_text(part[0]), _text(part[1]))]
    return [(_text(part), _text(part))] if part.tag in ("i", "ig") else []


def _text(element: "_Element") -> str:
    marks = {"b": " ", "g": "#", "j": "+", "s": f"<{element.get('n')}>"}
    pieces = [marks.get(element.tag, ""), (element.text or "").strip()]
    pieces += [_text(child) + (child.tail or "").strip() for child in element]
    return re.sub(r"\s", " ", "".join(pieces))

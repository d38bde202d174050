"""Reads a monolingual .dix file into stems and the paradigms that end them."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from hybridmt import InputError
from hybridmt.files import read_xml
from hybridmt_morphology.apertium.units import escape

_MAX_EXPANSION = 1_000_000
_SYMBOLS = {"b": " ", "j": "+", "g": "#"}


class Pair(NamedTuple):
    """Part of a form and of its lexical unit, and the ways in which it may be used."""

    form: str
    unit: str
    analyses: bool = True
    generates: bool = True

    def then(self, other: "Pair") -> "Pair":
        """This pair followed by another."""
        return Pair(
            self.form + other.form,
            self.unit + other.unit,
            self.analyses and other.analyses,
            self.generates and other.generates,
        )


class DixReader:
    """An entry's last paradigm is left unexpanded, which keeps a large dictionary small."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self.paradigms: dict[str, list[Pair]] = {"": [Pair("", "")]}
        self.stems: list[tuple[Pair, str]] = []
        root = self._parse()
        for definition in root.iterfind("pardefs/pardef"):
            self.paradigms[definition.get("n", "")] = [
                pair for entry in definition.iterfind("e") for pair in self._expand(entry, [*entry])
            ]
        for entry in root.iterfind("section/e"):
            parts, name = list(entry), ""
            if parts and parts[-1].tag == "par":
                name = self._name(parts.pop())
            self.stems += [(pair, name) for pair in self._expand(entry, parts)]

    def _parse(self) -> etree._Element:
        root = read_xml(self._path)
        if root.tag != "dictionary":
            raise self._error(root, "this is not an Apertium dictionary. Name a .dix file.")
        if (tag := root.find("section/e/p/l/s")) is not None:
            raise self._error(
                tag, "a form has tags, as in a bilingual .dix. Name a monolingual one."
            )
        return root

    def _error(self, element: etree._Element, problem: str) -> InputError:
        return InputError.at(self._path, int(str(element.sourceline)), problem)

    def _name(self, reference: etree._Element) -> str:
        name = reference.get("n", "")
        if name not in self.paradigms:
            raise self._error(reference, f"no paradigm '{name}' comes before this. Define it.")
        return name

    def _expand(self, entry: etree._Element, parts: list[etree._Element]) -> list[Pair]:
        if entry.get("i") == "yes":
            return []
        variant = entry.get("v") or entry.get("alt")
        pairs = [Pair("", "", entry.get("r") != "RL", entry.get("r") != "LR" and not variant)]
        for part in parts:
            choices = self._choices(part)
            if len(pairs) * len(choices) > _MAX_EXPANSION:
                raise self._error(
                    part, "this entry has too many forms. Compile it for `lttoolbox`."
                )
            pairs = [pair.then(choice) for pair in pairs for choice in choices]
        return pairs

    def _choices(self, part: etree._Element) -> list[Pair]:
        if part.tag == "par":
            return self.paradigms[self._name(part)]
        if part.tag == "re":
            return []
        left, right = (part, part) if part.tag in ("i", "ig") else (part.find("l"), part.find("r"))
        if left is None or right is None:
            raise self._error(
                part, "expected <i>, <par>, <re>, or <p> with <l> and <r>. Correct it."
            )
        unit = ("#" if part.tag == "ig" else "") + "".join(_pieces(right, True))
        return [Pair("".join(_pieces(left, False)), unit)]


def _pieces(element: etree._Element, lexical: bool) -> Iterator[str]:
    quote = escape if lexical else str
    yield quote(element.text or "")
    for child in element:
        if child.tag == "s":
            yield f"<{child.get('n')}>"
        elif lexical or child.tag == "b":
            yield _SYMBOLS.get(child.tag, "")
        yield from _pieces(child, lexical)
        yield quote(child.tail or "")

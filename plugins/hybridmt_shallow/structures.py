"""Typed feature structures and their unification (Homola and Kuboň 2009, section 2.1)."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import TypeAlias

from hybridmt import Reading, is_mask

Value: TypeAlias = "str | frozenset[str] | Structure"
"""An atom, a set of atoms of which one holds, or an embedded structure."""
Changes: TypeAlias = tuple[tuple[str, "Value | None"], ...]
"""Values to write, in order; `None` deletes."""
WORD_ATTRIBUTES = frozenset(
    ["type", "cat", "form", "lemma", "pos", "guessed", "capital", "initial", "rank", "subrank"]
)
"""What a word's structure holds besides its morphology's features."""


class Structure(dict[str, Value]):
    """An attribute-value matrix, never changed once made. An absent attribute is underspecified."""

    __slots__ = ("_hash",)
    _hash: int

    def __hash__(self) -> int:  # type: ignore[override]
        if not (known := getattr(self, "_hash", 0)):
            known = self._hash = hash(frozenset(self.items()))
        return known

    def changed(self, changes: Mapping[str, "Value | None"]) -> "Structure":
        """A copy with these values; `None` deletes an attribute."""
        if not changes:
            return self
        copy = Structure(self)
        for name, value in changes.items():
            if value is None:
                copy.pop(name, None)
            else:
                copy[name] = value
        return copy

    def text(self, name: str) -> str:
        """An attribute as Universal Dependencies writes it; empty if absent or embedded."""
        value = self.get(name, "")
        if isinstance(value, str):
            return value
        return ",".join(sorted(value)) if isinstance(value, frozenset) else ""

    def texts(self) -> dict[str, str]:
        """Every attribute that is not embedded, as text."""
        return {name: text for name in self if (text := self.text(name))}


def atoms(values: Iterable[str]) -> Value:
    """The value that is any of `values`."""
    found = frozenset(values)
    return next(iter(found)) if len(found) == 1 else found


def unify(left: Value, right: Value) -> "Value | None":
    """The most general value that both describe, or `None` if they conflict."""
    if left == right:
        return left
    if isinstance(left, Structure) and isinstance(right, Structure):
        merged = {**left, **right}
        for name in left.keys() & right.keys():
            if (value := unify(left[name], right[name])) is None:
                return None
            merged[name] = value
        return Structure(merged)
    if isinstance(left, Structure) or isinstance(right, Structure):
        return None
    shared = _as_set(left) & _as_set(right)
    return atoms(shared) if shared else None


def _as_set(value: str | frozenset[str]) -> frozenset[str]:
    return frozenset([value]) if isinstance(value, str) else value


def feature_values(features: Iterable[tuple[str, str]]) -> dict[str, Value]:
    """A reading's features, with `Masc,Neut` as a set."""
    return {name: atoms(text.split(",")) if "," in text else text for name, text in features}


def word_structures(form: str, readings: Iterable[Reading]) -> tuple[Structure, ...]:
    """A structure for each reading. A word without any gets a part of speech from its shape."""
    structures = []
    ranks: dict[tuple[str, str], int] = {}
    counts: Counter[int] = Counter()
    for lemma, pos, features, guessed in dict.fromkeys(readings) or [Reading(form, _shape(form))]:
        values = feature_values(features)
        values.update(type="word", form=form, lemma=lemma, pos=pos, cat=pos)
        values["initial"] = form[0].lower()
        if form[0].isupper():
            values["capital"] = "1"
        if guessed:
            values["guessed"] = "1"
        if rank := ranks.setdefault((lemma, pos), len(ranks)):
            values["rank"] = str(rank)
        if counts[rank]:
            values["subrank"] = str(counts[rank])
        counts[rank] += 1
        structures.append(Structure(values))
    return tuple(structures)


def _shape(form: str) -> str:
    if is_mask(form):
        return "SYM"
    if form[0].isdecimal():
        return "NUM"
    return "X" if any(map(str.isalnum, form)) else "PUNCT"

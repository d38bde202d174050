"""Morphology `dix`: an Apertium monolingual dictionary, without lttoolbox."""

import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain
from pathlib import Path
from typing import Any

from hybridmt import Context, InputPath, Options, Reading
from hybridmt_morphology.apertium.units import NEXT, TAGS, escape, read_next, read_unit
from hybridmt_morphology.database import Tables, write_tables
from hybridmt_morphology.readings import (
    Inflected,
    WordMorphology,
    parse_features,
    select,
    spellings,
    unique,
)

_LONGEST = 200
_Pair = tuple[str, str]


class DixOptions(Options):
    """`prefixes` are first parts of compounds that stand for features of the second part."""

    path: InputPath
    prefixes: dict[str, str] = {"ne<adv>": "Polarity=Neg", "nej<adv>": "Degree=Sup"}


class Dix(WordMorphology):
    """Looks up every split of a word into a stem and an ending of that stem's paradigm."""

    options_model = DixOptions
    options: DixOptions

    def __init__(self, options: DixOptions, context: Context) -> None:
        super().__init__(options, context)
        inputs = [self.version, options.path, sorted(options.prefixes)]
        folder = context.step("dix", inputs, self._build)
        self._database = Tables(folder / "dix.sqlite")
        self._endings = lru_cache(4096)(self._read_endings)
        self._paradigm = lru_cache(4096)(self._inflect)
        self._folded = {
            name for text in options.prefixes.values() for name, _ in parse_features(text)[0]
        }

    def readings_of(self, form: str) -> tuple[Reading, ...]:
        """The readings in the dictionary's order."""
        if part := read_next(form):
            return (part,)
        units = (
            start + end
            for spelling in spellings(form)
            for stem, (start, paradigm) in self._stems("forms", spelling)
            for end in self._endings(paradigm)[0].get(spelling[len(stem) :], ())
        )
        return unique(filter(None, map(self._reading, units)))

    def forms_of(self, reading: Reading) -> tuple[str, ...]:
        """The forms with the reading's `Tags` and `Next`, or else with its UD features."""
        features = dict(reading.features)
        if TAGS in features:
            kept = {TAGS, NEXT, *self._folded}
            reading = Reading(reading.lemma, "", tuple(p for p in features.items() if p[0] in kept))
        forms = self._paradigm(reading.lemma).get(features.get(NEXT), ())
        return select(reading, forms)

    def close(self) -> None:
        """Close the file."""
        self._database.close()

    def _inflect(self, lemma: str) -> dict[str | None, list[Inflected]]:
        """A lemma's forms, by the clitics that they carry."""
        forms: dict[str | None, list[Inflected]] = defaultdict(list)
        head = escape(lemma.partition("#")[0])
        for key, (stem, start, paradigm) in self._stems("lemmas", head):
            endings = self._endings(paradigm)[1]
            # A stem with a tag or a queue holds the whole lemma; else the ending adds the rest.
            whole = key == head and key != self._unprefixed(start)[0]
            rows = chain(*endings.values()) if whole else endings.get(head[len(key) :], ())
            for ending, end in rows:
                reading = self._reading(start + end)
                if reading and reading.lemma == lemma:
                    forms[dict(reading.features).get(NEXT)].append((stem + ending, reading))
        return forms

    def _stems(self, table: str, word: str) -> Iterator[tuple[str, list[str]]]:
        starts = [word[:size] for size in range(len(word) + 1)] if len(word) <= _LONGEST else []
        for start, rows in sorted(self._database.find(table, starts).items(), reverse=True):
            yield from ((start, row) for row in json.loads(rows))

    def _read_endings(self, paradigm: str) -> tuple[dict[str, list[str]], dict[str, list[_Pair]]]:
        """The units of each ending, and the (ending, unit) pairs for each end of a lemma."""
        rows = json.loads(self._database.get("paradigms", paradigm))
        units, pairs = defaultdict(list), defaultdict(list)
        for ending, unit, analyses, generates in rows:
            if analyses:
                units[ending].append(unit)
            if generates:
                pairs[_head(unit)].append((ending, unit))
        return units, pairs

    def _unprefixed(self, unit: str) -> tuple[str, str]:
        """The unit without the parts that `prefixes` names, and their features."""
        features = ""
        while (first := unit.partition("+"))[1] and first[0] in self.options.prefixes:
            unit, features = first[2], f"{features}|{self.options.prefixes[first[0]]}"
        return unit, features

    def _reading(self, unit: str) -> Reading | None:
        unit, added = self._unprefixed(unit)
        reading = read_unit(unit)
        if reading and added:
            features = dict(reading.features + parse_features(added)[0])
            return reading._replace(features=tuple(sorted(features.items())))
        return reading

    def _build(self, folder: Path) -> None:
        from hybridmt_morphology.apertium.dix_reader import DixReader

        dictionary = DixReader(self.options.path)
        forms, lemmas = defaultdict(list), defaultdict(list)
        for pair, paradigm in dictionary.stems:
            if pair.analyses:
                forms[_nfc(pair.form)].append([pair.unit, paradigm])
            if pair.generates:
                start = _head(self._unprefixed(pair.unit)[0])
                lemmas[_nfc(start)].append([pair.form, pair.unit, paradigm])
        tables: dict[str, Any] = {
            "forms": forms,
            "lemmas": lemmas,
            "paradigms": dictionary.paradigms,
        }
        write_tables(folder / "dix.sqlite", {name: _rows(t) for name, t in tables.items()})


def _head(unit: str) -> str:
    """What comes before the first tag or queue."""
    return re.split(r"(?<!\\)[<#]", unit, maxsplit=1)[0]


def _nfc(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _rows(table: dict[str, object]) -> Iterator[tuple[str, str]]:
    encode = json.JSONEncoder(ensure_ascii=False).encode
    return ((key, _nfc(encode(table[key]))) for key in sorted(table))

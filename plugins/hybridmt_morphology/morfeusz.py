"""Morphology `morfeusz`: Polish through morfeusz2, with its tags turned into UD's."""

from collections.abc import Callable
from functools import lru_cache
from itertools import product

import morfeusz2

from hybridmt import Context, InputError, Options, Reading, base_language
from hybridmt_morphology.readings import (
    Features,
    WordMorphology,
    parse_features,
    select,
    unique,
)

_FINITE = "VERB Mood=Ind|VerbForm=Fin"
# The first field of a tag. Of a form's readings, those of an earlier class come first.
_CLASSES = {
    "interp": "PUNCT",
    "prep": "ADP",
    "conj": "CCONJ",
    "comp": "SCONJ",
    "ppron12": "PRON PronType=Prs",
    "ppron3": "PRON PronType=Prs",
    "siebie": "PRON PronType=Prs|Reflex=Yes",
    "part": "PART",
    "bedzie": f"{_FINITE}|Tense=Fut",
    "fin": f"{_FINITE}|Tense=Pres",
    "praet": f"{_FINITE}|Tense=Past",
    "winien": f"{_FINITE}|Tense=Pres",
    "pred": f"{_FINITE}|Tense=Pres|VerbType=Quasi",
    "cond": "VERB Mood=Cnd|VerbForm=Fin",
    "inf": "VERB VerbForm=Inf",
    "num": "NUM",
    "adv": "ADV",
    "adj": "ADJ",
    "subst": "NOUN",
    "ppas": "ADJ VerbForm=Part|Voice=Pass",
    "pact": "ADJ VerbForm=Part|Voice=Act",
    "ger": "NOUN VerbForm=Vnoun",
    "imps": f"{_FINITE}|Person=0|Tense=Past",
    "impt": "VERB Mood=Imp|VerbForm=Fin",
    "pcon": "VERB Tense=Pres|VerbForm=Conv",
    "pant": "VERB Tense=Past|VerbForm=Conv",
    "aglt": "AUX Variant=Clitic",
    "depr": "NOUN Polite=Depr",
    "adjc": "ADJ Variant=Short",
    "adjp": "ADJ PrepCase=Pre",
    "adja": "ADJ Hyph=Yes",
    "pacta": "ADJ Hyph=Yes",
    "numcomp": "NUM Hyph=Yes",
    "dig": "NUM NumForm=Digit",
    "romandig": "NUM NumForm=Roman",
    "brev": "X Abbr=Yes",
    "interj": "INTJ",
    "frag": "X",
}
_RANKS = {name: rank for rank, name in enumerate(_CLASSES)}
_VALUES = {
    **{case: f"Case={case.title()}" for case in ("nom", "gen", "dat", "acc", "loc", "voc")},
    "inst": "Case=Ins",
    "sg": "Number=Sing",
    "pl": "Number=Plur",
    "m1": "Animacy=Hum|Gender=Masc",
    "m2": "Animacy=Nhum|Gender=Masc",
    "m3": "Animacy=Inan|Gender=Masc",
    "f": "Gender=Fem",
    "n": "Gender=Neut",
    "pri": "Person=1",
    "sec": "Person=2",
    "ter": "Person=3",
    "pos": "Degree=Pos",
    "com": "Degree=Cmp",
    "sup": "Degree=Sup",
    "perf": "Aspect=Perf",
    "imperf": "Aspect=Imp",
    "aff": "Polarity=Pos",
    "neg": "Polarity=Neg",
    "akc": "Variant=Long",
    "nakc": "Variant=Short",
    "wok": "Variant=Long",
    "nwok": "Variant=Short",
    "praep": "PrepCase=Pre",
    "npraep": "PrepCase=Npr",
}
_UNUSUAL = ("daw.", "przest.", "rzad.", "arch.", "gwar.", "reg.", "niepopr.", "char.", "pot.")
_COMMON_NOUN = "nazwa_pospolita"

Interpretation = tuple[str, str, str, list[str], list[str]]
"""Form, lemma, tag, kinds of name and usage labels."""

Cell = tuple[str, bool, bool, bool]
"""A form's tag, and whether it is unusual, differs in case from its lemma, and is a name."""

Chooser = Callable[[str, Features], tuple[int, ...]]
"""Gives the places of the cells that fit a part of speech and features."""


class Morfeusz(WordMorphology):
    """Analyses and generates with the SGJP dictionary. A past form such as `zrobiłem` is whole."""

    def __init__(self, options: Options, context: Context) -> None:
        super().__init__(options, context)
        if base_language(context.language) != "pl":
            raise InputError(
                f"morfeusz knows only Polish, not '{context.language}'. Choose another morphology."
            )
        context.depend_on(morfeusz2.__version__)
        self._morfeusz = morfeusz2.Morfeusz(praet="composite")
        self._paradigm = lru_cache(4096)(self._inflect)

    def readings_of(self, form: str) -> tuple[Reading, ...]:
        """The readings that cover the whole form."""
        if not _is_word(form):
            return ()
        whole = [found for _, _, found in self._morfeusz.analyse(form) if found[0] == form]
        ranked = _ranked(tuple(map(_cell, whole)))
        return unique(Reading(_bare(whole[at][1]), pos, features) for at, pos, features in ranked)

    def forms_of(self, reading: Reading) -> tuple[str, ...]:
        """The fitting forms of every homonym of the lemma."""
        forms, choose = self._paradigm(reading.lemma)
        return unique([forms[place] for place in choose(reading.pos, reading.features)])

    def _inflect(self, lemma: str) -> tuple[tuple[str, ...], Chooser]:
        found = self._morfeusz.generate(lemma) if _is_word(lemma) else []
        return tuple([form for form, *_ in found]), _chooser(tuple(map(_cell, found)))


def _is_word(text: str) -> bool:
    return bool(text) and text.isprintable() and " " not in text and "\ufffd" not in text


def _bare(lemma: str) -> str:
    return lemma.partition(":")[0] or lemma


def _cell(found: Interpretation) -> Cell:
    form, lemma, tag, names, labels = found
    capital = lemma[:1].isupper()
    unusual = bool(labels) and any(mark in label for label in labels for mark in _UNUSUAL)
    name = capital and bool(names) and _COMMON_NOUN not in names[0]
    return tag, unusual, capital != form[:1].isupper(), name


@lru_cache(maxsize=512)
def _chooser(cells: tuple[Cell, ...]) -> Chooser:
    """Many lemmas have the same cells, so a request is matched once for all of them."""
    places = [(str(place), _reading(pos, features)) for place, pos, features in _ranked(cells)]

    @lru_cache(maxsize=256)
    def choose(pos: str, features: Features) -> tuple[int, ...]:
        return tuple(map(int, select(Reading("", pos, features), places)))

    return choose


@lru_cache(maxsize=4096)
def _reading(pos: str, features: Features) -> Reading:
    return Reading("", pos, features)


def _ranked(cells: tuple[Cell, ...]) -> list[tuple[int, str, Features]]:
    """The place of a cell with each of its parts of speech and features, likeliest first."""
    found = [
        ((unusual, other_case, rank), place, "PROPN" if name and pos == "NOUN" else pos, features)
        for place, (tag, unusual, other_case, name) in enumerate(cells)
        for rank, pos, features in _expand(tag)
    ]
    return [item[1:] for item in sorted(found, key=lambda item: item[0])]


@lru_cache(maxsize=4096)
def _expand(tag: str) -> list[tuple[tuple[bool, int], str, Features]]:
    """The rank, part of speech and features of each tag that one like `subst:sg:nom.voc` joins."""
    first, *fields = tag.split(":")
    if first not in _CLASSES:
        return []
    pos, _, fixed = _CLASSES[first].partition(" ")
    found = []
    for values in product(*(field.split(".") for field in fields)):
        text = "|".join([*(_VALUES[value] for value in values if value in _VALUES), fixed])
        found.append((("voc" in values, _RANKS[first]), pos, parse_features(text)[0]))
    return found

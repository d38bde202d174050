"""Morphology `morfeusz`: Polish through morfeusz2, with its tags turned into UD's."""

from collections.abc import Iterator
from functools import lru_cache

import morfeusz2

from hybridmt import Context, InputError, Options, Reading, base_language
from hybridmt_morphology.readings import (
    Inflected,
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


class Morfeusz(WordMorphology):
    """Analyses and generates with the SGJP dictionary. A past form such as `zrobiłem` is whole."""

    def __init__(self, options: Options, context: Context) -> None:
        super().__init__(options, context)
        if base_language(context.language) != "pl":
            raise InputError(
                f"morfeusz knows only Polish, not '{context.language}'. Choose another morphology."
            )
        context.depend_on(morfeusz2.__version__)
        self._morfeusz = morfeusz2.Morfeusz(praet="composite", expand_tags=True)
        self._paradigm = lru_cache(4096)(self._inflect)

    def readings_of(self, form: str) -> tuple[Reading, ...]:
        """The readings that cover the whole form."""
        if not _is_word(form):
            return ()
        whole = [found for _, _, found in self._morfeusz.analyse(form) if found[0] == form]
        return unique(reading for _, reading in _convert(whole))

    def forms_of(self, reading: Reading) -> tuple[str, ...]:
        """The fitting forms of every homonym of the lemma."""
        return select(reading, self._paradigm(reading.lemma))

    def _inflect(self, lemma: str) -> list[Inflected]:
        return list(_convert(self._morfeusz.generate(lemma))) if _is_word(lemma) else []


def _is_word(text: str) -> bool:
    return bool(text) and text.isprintable() and " " not in text and "\ufffd" not in text


def _convert(found: list[Interpretation]) -> Iterator[Inflected]:
    for form, lemma, tag, names, _ in sorted(found, key=_rank):
        if tag.partition(":")[0] in _CLASSES:
            pos, features = _tag(tag)
            if pos == "NOUN" and names and _COMMON_NOUN not in names[0] and lemma[:1].isupper():
                pos = "PROPN"
            bare = lemma.partition(":")[0] or lemma
            yield form, Reading(bare, pos, parse_features(features)[0])


def _rank(found: Interpretation) -> tuple[bool, bool, bool, int]:
    form, lemma, tag, _, labels = found
    unusual = bool(labels) and any(mark in label for label in labels for mark in _UNUSUAL)
    other_case = lemma[:1].isupper() != form[:1].isupper()
    return unusual, other_case, ":voc" in tag, _RANKS.get(tag.partition(":")[0], 0)


@lru_cache(maxsize=4096)
def _tag(tag: str) -> tuple[str, str]:
    first, *fields = tag.split(":")
    pos, _, features = _CLASSES[first].partition(" ")
    return pos, "|".join([*(_VALUES[field] for field in fields if field in _VALUES), features])

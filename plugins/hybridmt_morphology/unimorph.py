"""Reads UniMorph tables, with their features turned into UD's."""

import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from hybridmt import InputError
from hybridmt.files import read_lines

_POS = {
    **{name: name for name in ("ADJ", "ADV", "ADP", "AUX", "DET", "NUM", "PART", "INTJ", "PROPN")},
    **dict.fromkeys(("V", "V.PTCP", "V.CVB", "V.MSDR"), "VERB"),
    "N": "NOUN",
    "PRO": "PRON",
    "ART": "DET",
    "CONJ": "CCONJ",
    "COMP": "SCONJ",
}
_VALUES = {
    "Case": "NOM=Nom GEN=Gen DAT=Dat ACC=Acc VOC=Voc INS=Ins LOC=Loc ESS=Loc ABL=Abl ERG=Erg "
    "ABS=Abs PRT=Par COM=Com TRANS=Tra FRML=Ess PRIV=Abe IN+ESS=Ine IN+ALL=Ill IN+ABL=Ela "
    "AT+ESS=Ade AT+ALL=All AT+ABL=Abl",
    "Number": "SG=Sing PL=Plur DU=Dual",
    "Gender": "MASC=Masc FEM=Fem NEUT=Neut",
    "Animacy": "ANIM=Anim INAN=Inan HUM=Hum NHUM=Nhum",
    "Person": "0=0 1=1 2=2 3=3",
    "Tense": "PRS=Pres PST=Past FUT=Fut",
    "Mood": "IND=Ind IMP=Imp COND=Cnd SBJV=Sub OPT=Opt POT=Pot QUOT=Qot",
    "Aspect": "PFV=Perf IPFV=Imp PROG=Prog HAB=Hab",
    "Voice": "ACT=Act PASS=Pass MID=Mid",
    "VerbForm": "NFIN=Inf FIN=Fin V.PTCP=Part V.CVB=Conv V.MSDR=Vnoun SUP=Sup",
    "Degree": "CMPR=Cmp SPRL=Sup",
    "Definite": "DEF=Def INDF=Ind",
    "Polarity": "POS=Pos NEG=Neg",
    "Polite": "FORM=Form INFM=Infm",
    "Reflex": "REFL=Yes",
}
_FEATURES = {
    tag: (name, value)
    for name, pairs in _VALUES.items()
    for tag, value in (pair.split("=") for pair in pairs.split())
}


def read_unimorph(path: Path) -> Iterator[tuple[str, str, str, str]]:
    """Each row's form, lemma, part of speech and features, the last as CoNLL-U writes them."""
    for number, line in enumerate(read_lines(path), 1):
        if line.strip() and not line.startswith("#"):
            cells = [cell.strip() for cell in line.strip().split("\t")]
            if len(cells) < 3 or not all(cells[:3]) or not re.match(r"[A-Z0-9]+\b", cells[2]):
                problem = "expected a lemma, a form and tags like N;GEN;SG, with tabs. Correct it."
                raise InputError.at(path, number, problem)
            yield cells[1], cells[0], *_convert(cells[2])


@lru_cache(maxsize=8192)
def _convert(text: str) -> tuple[str, str]:
    tags = re.findall(r"[^;,|()\s]+", text)
    values: dict[str, list[str]] = {}
    for tag in tags:
        for part in [tag] if tag in _FEATURES else re.split(r"[+/]", tag):
            if part not in _POS or part in _FEATURES:
                name, value = _FEATURES.get(part, (part, "Yes"))
                values.setdefault(name, []).append(value)
    pos = next((_POS[tag] for tag in tags if tag in _POS), "X")
    return pos, "|".join(f"{name}={','.join(found)}" for name, found in sorted(values.items()))

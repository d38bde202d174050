"""Apertium's lexical units, such as `casa<n><f><pl>`, as readings and back."""

import re
from functools import lru_cache

from hybridmt import Reading
from hybridmt_morphology.readings import Features, parse_features

TAGS, NEXT = "Tags", "Next"

_POS = {
    "n": "NOUN",
    "np": "PROPN",
    "adj": "ADJ",
    "adv": "ADV",
    "preadv": "ADV",
    "vblex": "VERB",
    "vbmod": "AUX",
    "vbser": "AUX",
    "vbhaver": "AUX",
    "vaux": "AUX",
    "det": "DET",
    "detnt": "DET",
    "predet": "DET",
    "prn": "PRON",
    "rel": "PRON",
    "pr": "ADP",
    "post": "ADP",
    "num": "NUM",
    "cnjcoo": "CCONJ",
    "cnjsub": "SCONJ",
    "cnjadv": "SCONJ",
    "part": "PART",
    "ij": "INTJ",
    "percent": "SYM",
    **dict.fromkeys(("sent", "cm", "lpar", "rpar", "lquest", "guio", "apos"), "PUNCT"),
    **dict.fromkeys(("lquot", "rquot", "quot"), "PUNCT"),
}
_FEATURES = {
    **{tag: f"Case={tag.title()}" for tag in ("nom", "gen", "dat", "acc", "voc", "loc", "ins")},
    "sg": "Number=Sing",
    "pl": "Number=Plur",
    "du": "Number=Dual",
    "m": "Gender=Masc",
    "ma": "Animacy=Anim|Gender=Masc",
    "mi": "Animacy=Inan|Gender=Masc",
    "f": "Gender=Fem",
    "nt": "Gender=Neut",
    "ut": "Gender=Com",
    "p1": "Person=1",
    "p2": "Person=2",
    "p3": "Person=3",
    "def": "Definite=Def",
    "comp": "Degree=Cmp",
    "sup": "Degree=Sup",
    "perf": "Aspect=Perf",
    "impf": "Aspect=Imp",
    "imperf": "Aspect=Imp",
    "inf": "VerbForm=Inf",
    "infps": "VerbForm=Inf",
    "ger": "VerbForm=Ger",
    "tgv": "VerbForm=Conv",
    "supn": "VerbForm=Sup",
    "pp": "VerbForm=Part|Voice=Pass",
    "pprs": "Tense=Pres|VerbForm=Part",
    "pass": "Voice=Pass",
    "psv": "Voice=Pass",
    "pasv": "Voice=Pass",
    "actv": "Voice=Act",
    "imp": "Mood=Imp|VerbForm=Fin",
    "cni": "Mood=Cnd|VerbForm=Fin",
    "past": "Tense=Past",
    **{
        tag: f"Mood={mood}|Tense={tense}|VerbForm=Fin"
        for mood, tenses in {
            "Ind": {"pres": "Pres", "pri": "Pres", "pii": "Imp", "ifi": "Past", "pmp": "Pqp"}
            | {"fut": "Fut", "fti": "Fut"},
            "Sub": {"prs": "Pres", "pis": "Imp", "fts": "Fut"},
        }.items()
        for tag, tense in tenses.items()
    },
    "dem": "PronType=Dem",
    "itg": "PronType=Int",
    "rel": "PronType=Rel",
    "pos": "Poss=Yes",
    "ref": "Reflex=Yes",
    "ord": "NumType=Ord",
    "acr": "Abbr=Yes",
    "abbr": "Abbr=Yes",
}
_TEXT = r"(?:\\.|[^\\<])*"
_UNIT = re.compile(rf"({_TEXT})((?:<[^<>]+>)+)(#(?:\\.|[^\\+])*)?(?:\+(.+))?", re.DOTALL)
_QUEUE = re.compile(r"(?<=>)#[^<>]*$")
_RESERVED = re.compile(r"[\\\[\]{}^$/@<>*#+~]")


def escape(text: str) -> str:
    """Text as it stands in Apertium's stream."""
    return _RESERVED.sub(r"\\\g<0>", text)


def unescape(text: str) -> str:
    """The reverse of `escape`."""
    return re.sub(r"\\(.)", r"\1", text) if "\\" in text else text


def read_unit(text: str) -> Reading | None:
    """The first part of a unit, with the others in `Next`; None if the text is no unit."""
    found = _UNIT.fullmatch(text)
    if not found:
        return None
    lemma, tags, queue, rest = found.groups("")
    if last := _QUEUE.search(rest):  # it follows the clitics, but belongs to the verb
        queue, rest = queue + last[0], rest[: last.start()]
    pos, features = _read_tags(tags)
    if rest:
        features = tuple(sorted([*features, (NEXT, f"^{rest}$")]))
    return Reading(unescape(lemma + queue), pos, features)


def read_next(form: str) -> Reading | None:
    """The reading that a value of `Next` stands for; None for an ordinary form."""
    return read_unit(form[1:-1]) if form.startswith("^") and form.endswith(">$") else None


def write_unit(reading: Reading) -> str | None:
    """The unit that a generator takes; None unless the reading has well-formed `Tags`."""
    features = dict(reading.features)
    tags, rest = features.get(TAGS, ""), features.get(NEXT, "")[1:-1]
    if not re.fullmatch(r"(<[\w.-]+>)+", tags):
        return None
    if not re.fullmatch(r"(?:\\.|<[\w.-]+>|[^\\\[\]{}^$/@<>])*", rest):
        return None
    lemma, mark, queue = reading.lemma.partition("#")
    return f"{escape(lemma)}{tags}{'+' if rest else ''}{rest}{mark}{escape(queue)}"


@lru_cache(maxsize=16384)
def _read_tags(text: str) -> tuple[str, Features]:
    tags = text[1:-1].split("><")
    pos, values = _POS.get(tags[0], "X"), {TAGS: text}
    for index, tag in enumerate(tags):
        if tag == "loc" and pos == "PROPN" and index == 1:  # a place name, not a case
            continue
        if tag == "ind":
            values |= {"PronType": "Ind"} if pos == "PRON" else {"Definite": "Ind"}
        elif tag in _FEATURES:
            values.update(parse_features(_FEATURES[tag])[0])
    return pos, tuple(sorted(values.items()))

"""Small systems without a corpus, over a model-written morphology with the paper's tags."""

import itertools
import json

import pytest

from hybridmt import Component, Morphology, Reading, Translator, hookimpl

CASES = ("nom", "gen", "dat", "acc", "voc", "loc", "ins")
# The soft adjective's 27 readings: gender and number, or "pl" for every gender, then cases.
SOFT = {"anim sg": "nom voc", "masc sg": "nom acc voc", "neut sg": "nom acc voc"}
SOFT |= {"fem sg": " ".join(CASES)} | {
    f"{g} pl": "nom acc voc" for g in ("anim", "masc", "fem", "neut")
}

# form, lemma, part of speech, features; "nom/acc" stands for two readings
SOURCE = """
louka louka n gender=fem number=sg case=nom
louce louka n gender=fem number=sg case=dat/loc
starý starý a gender=masc number=sg case=nom/acc/voc
staré starý a gender=masc/fem number=pl case=nom/acc
staré starý a gender=fem number=sg case=gen/dat/loc
hrad hrad n gender=masc number=sg case=nom/acc
hrady hrad n gender=masc number=pl case=nom/acc/ins
hradu hrad n gender=masc number=sg case=gen/dat
stojí stát verb vform=fin tense=pres person=3 number=sg/pl
na na prep case=acc/loc
ve v prep case=acc/loc
u u-1 prep case=gen
kopci kopec n gender=masc number=sg case=dat/loc
kopci kopec n gender=masc number=pl case=ins
velký velký a gender=masc number=sg case=nom
strom strom n gender=masc number=sg case=nom
dodal dodat verb vform=lpart person=3 gender=masc number=sg
dodat dodat verb vform=inf
bude být verb vform=fin tense=fut person=3 gender=masc number=sg
babička babička n gender=fem number=sg case=nom
babičce babička n gender=fem number=sg case=dat
zahradní zahradní a gender=fem number=sg case=nom
jahoda jahoda n gender=fem number=sg case=nom
společnost společnost n gender=fem number=sg case=nom/acc
zprávě zpráva n gender=fem number=sg case=dat/loc
uvedla uvést verb vform=lpart gender=neut number=pl
uvedla uvést verb vform=lpart gender=fem number=sg
kůň kůň n gender=masc number=sg case=nom
hvězdě hvězda n gender=fem number=sg case=dat
""" + "".join(
    "jarní jarní a gender={} number={} ".format(*key.split()) + f"case={cases.replace(' ', '/')}\n"
    for key, cases in SOFT.items()
)
TARGET = """
jarný jarný a gender=masc/anim number=sg case=nom
jarná jarný a gender=fem number=sg case=nom
jarnej jarný a gender=fem number=sg case=gen/dat/loc
lúka lúka n gender=fem number=sg case=nom
lúke lúka n gender=fem number=sg case=dat/loc
голем голем a gender=masc number=sg
големо голем a gender=neut number=sg
дрво дрво n gender=neut number=sg
pri pri prep case=loc
gradu grad n gender=masc number=sg case=loc
grada grad n gender=masc number=sg case=gen
dodal dodati verb vform=lpart gender=masc number=sg
dodati dodati verb vform=inf
je biti verb vform=fin tense=pres person=3 number=sg
bo biti verb vform=fin tense=fut person=3 number=sg
stará starý a gender=fem number=sg case=nom
starej starý a gender=fem number=sg case=dat
mama mama n gender=fem number=sg case=nom
mame mama n gender=fem number=sg case=dat
truskawka truskawka n gender=fem number=sg case=nom
spoločnosť spoločnosť n gender=fem number=sg case=nom/acc
správe správa n gender=fem number=sg case=dat/loc
uviedli uviesť verb vform=lpart number=pl
uviedla uviesť verb vform=lpart gender=fem number=sg
"""
DICTIONARY = """
jarní|jarný
louka|lúka
velký|голем
strom|дрво|gender=neut;
hrad|grad
dodat|dodati
být|biti
hvězda|zvezda
společnost|spoločnosť
zpráva|správa
uvést|uviesť
v|v
"""
# The second rule is the paper's own text, with the noun's pattern inside the shackle's.
GRAMMAR = """
(adjective
  ( ((type word) (pos a) (gender $g) (number $n) (case $c)) ((type shackle))
    ((type word) (pos n) (has_prep -) (gender $g) (number $n) (case $c)) )
  ( $3 ((adj $1)) ))
(
  ( ((type word) (pos prep) (case $case))
    ((type shackle) ((type word) (pos n) (case $case))) )
  ( $3 ((prep $1) (has_prep 1)) )
)
(subject (((pos n) (case nom) (number $n)) ((pos verb) (vform fin) (number $n) (subj -)))
  ($2 ((subj $1))))
(future (((lemma být) (tense fut)) ((vform inf))) ($2 ((aux $1))))
"""
CORPUS = '[data]\ntrain = [{ source = "text", target = "text" }]\ndev_size = 0'


def rows(table):
    for form, lemma, pos, *features in map(str.split, table.strip().splitlines()):
        names, values = zip(*(feature.split("=") for feature in sorted(features)), strict=True)
        for choice in itertools.product(*(value.split("/") for value in values)):
            yield form, Reading(lemma, pos, tuple(zip(names, choice, strict=True)))


class Table(Morphology):
    def __init__(self, options, context):
        super().__init__(options, context)
        self.rows = list(rows(SOURCE if context.language == "cs" else TARGET))

    def analyse(self, forms):
        return [tuple(r for form, r in self.rows if form == wanted.lower()) for wanted in forms]

    def generate(self, readings):
        def fits(own, wanted):
            asked = dict(wanted.features)
            return own[:2] == wanted[:2] and all(asked.get(n, v) == v for n, v in own.features)

        return [tuple(form for form, r in self.rows if fits(r, wanted)) for wanted in readings]


class Plugin:
    @hookimpl
    def hybridmt_morphologies(self):
        yield Component("table", Table)


@pytest.fixture
def plugin():
    return Plugin()


@pytest.fixture
def shallow(tmp_path, plugin):
    """`shallow(transfer="...")` loads a system. `text` is target text for a language model."""

    def load(grammar=GRAMMAR, transfer="", dictionary=DICTIONARY, user="", text="", **options):
        files = {"grammar": grammar, "transfer": transfer}
        files |= {"dictionaries": dictionary, "user_dictionaries": user}
        for name, content in (files | {"text": text}).items():
            (tmp_path / name).write_text(content, encoding="utf-8")
        options |= {name: [name] for name in files} | {
            "language_models": ["surface"] * bool(text),
            "learn": [],
        }
        lines = ['source = "cs"', 'target = "sk"', CORPUS * bool(text)]
        lines += ["[engines.shallow]", 'source_morphology = "table"', 'target_morphology = "table"']
        lines += [f"{k} = {json.dumps(v)}".replace('":', '" =') for k, v in options.items()]
        (tmp_path / "system.toml").write_text("\n".join(lines), encoding="utf-8")
        return Translator.load(tmp_path / "system.toml", strict=True, plugins=[plugin])

    return load


@pytest.fixture
def traced():
    """`traced(translator, text)` gives the engine's trace, as `--json` prints it."""

    def trace(translator, text):
        [result] = translator.results([text], explain=True)
        [sentence] = json.loads(json.dumps(result.to_json()))["sentences"]
        return sentence["engines"]["shallow"]["trace"]

    return trace

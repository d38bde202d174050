"""The syntax of grammars, transfer rules and dictionaries, and their errors."""

import gzip

import pytest

from hybridmt import HybridMTError, InputError

BIDIX = """<dictionary>
<pardefs><pardef n="noun"><e><p><l><s n="n"/></l><r><s n="n"/></r></p></e></pardef></pardefs>
<section id="main" type="standard">
<e><p><l>louka</l><r>lúka</r></p><par n="noun"/></e>
<e r="RL"><p><l>hrad<s n="n"/></l><r>grad<s n="n"/></r></p></e>
<!-- a comment --><e><p><l>kůň<s n="n"/></l><r>starý<b/>kôň<s n="n"/></r></p></e>
<e><re>[0-9]+</re><i><s n="num"/></i></e>
</section></dictionary>"""


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("grammar", "\n  (a (((pos n)))", r":2:3: this '\(' is never closed"),
        ("grammar", "(a (((pos n))) ($1)))", r":1:21: this '\)' closes nothing"),
        ("grammar", '(a (((form "x))) ($1))', ":1:12: this string does not end"),
        ("grammar", "(a (((pos n)) ((type shackle)) ((pos n))) ($2))", r":1:44: .*\$1, \$3"),
        ("grammar", "(a (((pos n))) ($1 ((case $c))))", r":1:27: no pattern .* binds \$c"),
        ("grammar", "(a (((pos))) ($1))", ":1:6: expected an attribute with its value"),
        ("grammar", "(a (((pos n))) ($1 ((self $1))))", ":1:21: the head cannot be embedded"),
        ("grammar", "(type a b) (type b a)", ":1:12: .*in a circle"),
        ("grammar", "(format 2)", ":1:1: only format 1"),
        ("grammar", "(" * 5000, ":1:50: lists are nested"),
        ("transfer", "(decomb)", ":1:1: .*Did you mean 'decomp'"),
        ("transfer", "(decomp\n (copydwn (case)))", ":2:2: .*Did you mean 'copydown'"),
        ("transfer", "(decomp (copyup (case)))", ":1:9: copyup needs a child"),
        ("transfer", "(preproc (newChild ((pos n))))", ":1:10: a new child needs a lemma"),
        ("transfer", "(preproc (newChild ((lemma a) (reorder x))))", ":1:10: reorder takes"),
        ("transfer", "(preproc (name idle))", "rule 'idle' does nothing"),
        ("transfer", '(postgen "(" "a" "b")', ":1:1: bad regular expression"),
        ("transfer", r'(postgen "a" "b" "\1")', ":1:1: bad regular expression"),
        ("dictionary", "a|b\nstrom drevo", r"dictionaries:2: expected source\|target"),
        ("dictionary", "a|b|neut", ":1: 'neut' is not a list of features"),
        ("dictionary", "a|b|||nan", ":1: 'nan' is not a weight"),
        ("user", "# hybridmt dictionary 2", "user_dictionaries:1: only"),
    ],
)
def test_a_fault_is_reported_with_its_place(shallow, file, text, message):
    with pytest.raises(InputError, match=message):
        shallow(**{file: text})


@pytest.mark.parametrize(
    "files",
    [
        {"grammar": "(again (((pos n))) ($1 ((seen 1))))"},
        {"grammar": "(to (((pos n))) ($1 ((pos x)))) (again (((pos x))) ($1 ((pos n))))"},
        {"transfer": "(preproc (name again) (head= ((pos n))) (newChild ((lemma a) (pos n))))"},
        {"transfer": "(decomp (name again) (recursive 1) (child= ()) (newChild ((lemma a))))"},
    ],
)
def test_a_rule_that_loops_is_named(shallow, files):
    with pytest.raises(HybridMTError, match=r":1:\d+: rule 'again' loops"):
        shallow(**files).translate(["starý hrad"])


def test_entries_by_form_condition_and_weight(shallow):
    dictionary = '"louce"|na lúke\nlouka|a|||1\nlouka|b|||5\nhrad|c||case=dat;\nkůň|""\n'
    sources = ["louce", "louka", "hrad", "hradu", "louka kůň"]
    assert shallow(dictionary=dictionary).translate(sources) == ["na lúke", "b", "hrad", "c", "b"]


def test_the_users_entries_win(shallow):
    system = shallow(user='louka|paša\n"velký strom"|dub\nstrom|ker\n', text="lúka\n" * 9)
    [result] = system.results(["Louka, velký strom a strom"], nbest=5)
    assert [candidate.text for candidate in result.candidates] == ["Paša, dub a ker"]


def test_postgeneration_respells_and_contracts(shallow):
    rules = r'(postgen "v" "([vg].*)" "vo \1") (postgen "na" "lúke" "nalúke") (postgen "grada" "x")'
    sources = ["ve hrad", "ve louce", "Na louce", "ve ve ve hrad", "hradu"]
    expected = ["vo grad", "v lúke", "Nalúke", "vo vo vo grad", "x"]
    assert shallow(transfer=rules, grammar="").translate(sources) == expected


def test_a_rule_moves_a_child_and_takes_features_from_a_translated_one(shallow):
    grammar = "(((( pos n)) ((vform lpart) (gender fem))) ($2 ((subj $1))))"
    rules = "(decomp (child= ((gfunc subj))) (copyup (number)) (rewriteChild ((reorder 1))))"
    system = shallow(grammar, rules, "louka|ľudia|number=pl;\nuvést|uviesť")
    assert system.translate(["louka uvedla"]) == ["uviedli ľudia"]


def test_a_bilingual_dix_serves_any_morphology(shallow, tmp_path):
    (tmp_path / "b.dix.gz").write_bytes(gzip.compress(BIDIX.encode()))
    system = shallow(dictionary="", apertium=[{"path": "b.dix.gz"}])
    assert system.translate(["louce", "hrad", "kůň"]) == ["lúke", "hrad", "starý kôň"]
    (tmp_path / "r.dix").write_text(BIDIX.replace("grad", "strom").replace("hrad", "дрво"))
    system = shallow(dictionary="", apertium=[{"path": "r.dix", "reverse": True}])
    assert system.translate(["strom"]) == ["дрво"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<dictionary>\n<e>", "b.dix:2: this is not well-formed XML"),
        (BIDIX.replace('f n="noun"', 'f n="x"'), "b.dix:4: paradigm 'noun'"),
    ],
)
def test_a_broken_dix_is_reported(shallow, tmp_path, text, message):
    (tmp_path / "b.dix").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        shallow(apertium=[{"path": "b.dix"}])

"""The examples of Homola and Kuboň, with their rules as they print them."""

PREPOSITION = """(
preproc
(head= ((type word) (pos n)))
(hasChildren (prep))
(child= ((type word) (lemma u-1) (case gen)))
(lexChild ((lemma pri) (case loc)))
(copyup (case))
)"""
AUXILIARY = """(
preproc
(head= ((type word) (pos verb) (vform lpart) (person 3)
(number $number)))
(noChildren (aux))
(newChild ((gfunc aux) (reorder -9) (lemma být) (pos verb)
(vform fin)
(tense pres) (person 3) (number $number)))
)"""
AGREEMENT = """(
decomp
(recursive 1)
(head= ((type word) (pos n)))
(child= ((type word) (pos a)))
(copydown (gender case number))
)"""
FUTURE = """(
decomp
(head= ((type word) (pos verb) (vform inf)))
(child= ((type word) (lemma být) (vform fin) (tense fut)
(gender $gender) (number $number)))
(rewriteHead ((vform lpart) (gender $gender) (number $number)))
)"""
MULTIWORDS = """
(decomp (head= ((lemma babička))) (newChild ((lemma starý) (pos a) (reorder -1))))
(preproc (head= ((lemma jahoda))) (child= ((lemma zahradní)))
  (removeChild) (rewriteHead ((lemma zahradníjahoda))))
"""


def readings(trace):
    return {word["text"]: word["readings"] for word in trace["words"]}


def test_agreement_cuts_the_readings_of_jarni(shallow, traced):
    system = shallow()
    assert len(readings(traced(system, "jarní"))["jarní"]) == 27
    kept = readings(traced(system, "jarní louka"))["jarní"]
    assert kept == ["jarní a case=nom gender=fem number=sg"]
    assert system.translate(["jarní louka", "jarní louce"]) == ["jarná lúka", "jarnej lúke"]


def test_the_subject_settles_the_case_of_stary_hrad(shallow, traced):
    trace = traced(shallow(), "starý hrad stojí na kopci")
    assert readings(trace) == {
        "starý": ["starý a case=nom gender=masc number=sg"],
        "hrad": ["hrad n case=nom gender=masc number=sg"],
        "stojí": ["stát verb number=sg person=3 tense=pres vform=fin"],
        "na": ["na prep case=loc"],
        "kopci": ["kopec n case=loc gender=masc has_prep=1 number=sg"],
    }
    phrases = [(phrase["text"], phrase["grammar"]) for phrase in trace["phrases"]]
    assert phrases == [("starý hrad stojí", ["adjective", "subject"]), ("na kopci", ["line 6"])]


def test_the_shackle_removes_the_readings_that_no_rule_used(shallow, traced):
    kept = readings(traced(shallow(), "staré hrady"))
    assert kept["hrady"] == [f"hrad n case={c} gender=masc number=pl" for c in ("nom", "acc")]
    assert len(kept["staré"]) == 2


def test_overlapping_phrases_leave_the_paths_with_the_fewest_used_edges(shallow, traced):
    grammar = "(left (((pos a)) ((pos n))) ($2 ((pos x)))) (right (((pos n)) ((pos verb))) ($2))"
    trace = traced(shallow(grammar), "starý hrad stojí")
    assert [phrase["text"] for phrase in trace["phrases"]] == ["starý hrad", "hrad stojí"]


def test_the_adjective_follows_the_gender_of_strom(shallow):
    assert shallow().translate(["velký strom"]) == ["голем дрво"]
    assert shallow(transfer=AGREEMENT).translate(["velký strom"]) == ["големо дрво"]


def test_a_preposition_changes_its_case(shallow, traced):
    system = shallow(transfer=PREPOSITION)
    assert system.translate(["u hradu", "hradu"]) == ["pri gradu", "grada"]
    assert traced(system, "u hradu")["phrases"][0]["transfer"] == ["line 1"]


def test_a_participle_gets_its_auxiliary(shallow):
    assert shallow(transfer=AUXILIARY).translate(["kůň dodal"]) == ["kůň je dodal"]


def test_the_future_takes_a_participle(shallow):
    assert shallow(transfer=FUTURE).translate(["bude dodat", "dodat"]) == ["bo dodal", "dodati"]


def test_rules_add_and_remove_the_words_of_multiword_expressions(shallow):
    dictionary = "babička|mama\nzahradníjahoda|truskawka\n"
    system = shallow(transfer=MULTIWORDS + AGREEMENT, dictionary=dictionary)
    assert system.translate(["babička", "babičce"]) == ["stará mama", "starej mame"]
    assert system.translate(["zahradní jahoda", "jahoda"]) == ["truskawka", "jahoda"]


def test_the_ranker_chooses_uviedla(shallow):
    subjects = ("vláda", "banka", "firma", "polícia", "komisia", "agentúra")
    text = "".join(f"{subject} v správe uviedla\n" for subject in subjects) + "mestá uviedli údaje"
    [result] = shallow(text=text).results(["Společnost ve zprávě uvedla"], nbest=5)
    assert [candidate.text for candidate in result.candidates] == [
        "Spoločnosť v správe uviedla",
        "Spoločnosť v správe uviedli",
    ]
    first = shallow(text=text, readings="first", grammar="")
    assert first.translate(["společnost uvedla"]) == ["spoločnosť uviedli"]


def test_an_unknown_word_stays_and_a_word_without_a_form_is_its_lemma(shallow):
    assert shallow().translate(["xyzzy kopci hvězdě"]) == ["xyzzy kopci zvezda"]

"""Form lists, simplemma and chains."""

import pytest

from hybridmt import InputError

UNIMORPH = "ryba\tryby\tN;GEN;SG\nryba\tryby\tN;NOM/ACC;PL\n\nryba\trybou\tN;INS;SG\n"
UNIMORPH += "dát\tdám\tV;IND;FUT;1;SG\ndát\tnedám\tV;IND;FUT;1;SG;NEG\n"
CONLLU = """# text = Ženu ženu ženu dala
1\tŽenu\thnát\tVERB\t_\tNumber=Sing|Person=1\t0\troot\t_\t_
2-3\tženuženu\t_\t_\t_\t_\t_\t_\t_\t_
2\tženu\tžena\tNOUN\t_\tCase=Acc\t1\tobj\t_\t_
3\tženu\tžena\tNOUN\t_\tCase=Acc\t1\tobj\t_\t_
4\tdala\tdát\tVERB\t_\tGender=Fem,Neut\t1\tconj\t_\t_
"""


def test_unimorph(ask, write):
    forms = ask("forms", "cs", files=[write("ces", UNIMORPH)])
    assert forms.values("Ryby", "Case") == {"Gen", "Nom", "Acc"}
    assert forms.forms("ryba", "NOUN", "Case=Ins|Gender=Fem") == ("rybou",)
    assert forms.forms("ryba", "NOUN", "Case=Dat") == forms.forms("ryba", "VERB") == ()
    assert forms.forms("dát", "VERB", "Person=1") == ("dám",)
    assert forms.forms("dát", "VERB", "Polarity=Neg") == ("nedám",)


def test_a_treebank_ranks_by_frequency(ask, write):
    saved = CONLLU.replace("\n", "\r\n").encode("utf-16")
    forms = ask("forms", "cs", files=[write("treebank", saved)])
    assert forms.lemmas("ženu") == ["žena", "hnát"]
    assert forms.values("dala", "Gender") == {"Fem", "Neut"}
    assert forms.readings("ženuženu") == ()


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (UNIMORPH + "ryba rybu N;ACC;SG\n", ":7: expected a lemma"),
        (CONLLU + "5\tdala\tdát\n", ":7: expected CoNLL-U"),
        ("\n", "lists no form"),
    ],
)
def test_bad_files(ask, write, text, problem):
    with pytest.raises(InputError, match=problem):
        ask("forms", "cs", files=[write("bad", text)])


def test_simplemma(ask):
    english = ask("simplemma", "en-GB")
    assert english.lemmas("mice") == ["mouse"]
    assert english.readings("⟦1⟧") == english.readings("") == ()
    assert "mice" in english.forms("mouse", "X")
    with pytest.raises(InputError, match="unknown language 'yo'"):
        ask("simplemma", "yo")


@pytest.mark.parametrize(("merge", "lemmas"), [(False, ["ryba"]), (True, ["ryba", "ryb"])])
def test_a_chain_asks_in_turn(ask, write, merge, lemmas):
    texts = {"first": UNIMORPH, "second": "ryb\tryby\tN;PL\nkos\tkosi\tN;PL\n"}
    members = [{"use": "forms", "files": [write(name, text)]} for name, text in texts.items()]
    chain = ask("chain", "cs", of=members, merge=merge)
    assert chain.lemmas("ryby") == lemmas
    assert chain.forms("kos", "NOUN") == ("kosi",)
    assert [r and r.lemma for r in chain.part.tag([["ryby", "kosi", "x"]])[0]] == [
        "ryba",
        "kos",
        None,
    ]


def test_knowledge_later_in_a_chain_beats_a_guess(ask, write):
    tables = write("t", "# hybridmt paradigms 1\nparadigm dub NOUN () 0\n  : 0 y\n")
    guesser = {"use": "paradigms", "tables": [tables], "lists": False}
    chain = ask("chain", "cs", of=[guesser, {"use": "forms", "files": [write("f", UNIMORPH)]}])
    assert chain.lemmas("ryby") == ["ryba"]
    assert "hrad" in chain.lemmas("hrady")
    assert chain.part.tag([["ryby"]])[0][0].lemma == "ryba"

"""Users' trees, alignments, rules and dictionaries. All the samples are model-written."""

import gzip
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import InputError
from hybridmt_assembler.dictionaries import read_dictionary
from hybridmt_assembler.notation import format_rule, parse_rule
from hybridmt_assembler.rules import Rule, escape
from hybridmt_assembler.treebanks import read_trees

SENTENCE = "ich ziehe das grüne Stromkabel ab"


def conllu(*words):
    rows = (
        f"{number}\t{form}\t_\t{pos}\t_\t{features}\t{head}\t{'dep' if head else 'root'}\t_\t_\n"
        for number, (form, pos, features, head) in enumerate(words, 1)
    )
    return "# sent_id = 1\n" + "".join(rows) + "\n"


def learned(translator):
    return {format_rule(r, counted=False) for r in translator.engine("assembler").learned_rules()}


def test_conllu_gives_phrases_with_government_and_agreement(workshop):
    features = "Case=Ins|Gender=Masc|Number=Sing"
    trees = conllu(
        ("z", "ADP", "_", 3), ("nowym", "ADJ", features, 3), ("plikiem", "NOUN", features, 0)
    )
    files = {"s": "mit neuer Datei\n", "t": trees, "a": "0-0 1-1 2-2\n"}
    rules = learned(workshop.load('annotated = [{source="s", trees="t", alignments=["a"]}]', files))
    assert {
        "PP: mit [NP(Case=Ins)] -> z [1]",
        "NP: [ADJ*] [NOUN*] -> [1] [2]",
        "NP(Case=Ins,Number=Sing,Gender=Masc): [ADJ*] Datei -> [1] plikiem",
    } <= rules


def test_crossing_dependencies_still_cover_the_sentence_in_order(tmp_path):
    path = tmp_path / "crossing.conllu"
    path.write_text(
        conllu(*((w, "NOUN", "_", h) for w, h in zip("abcd", [3, 0, 2, 1], strict=True)))
    )

    def leaves(tree):
        return [i for child in tree.children for i in leaves(child)] or [tree.start]

    [parsed] = read_trees(path)
    assert leaves(parsed.tree) == [0, 1, 2, 3]


def test_several_alignments_of_a_sentence_all_give_rules(workshop):
    files = {
        "s": "neue PDF-Datei\n",
        "t": "nowy plik\n",
        "a": "0-0 1-1 ||| 1-1\n",
        "b": "0-1 1-0\n",
    }
    options = 'annotated = [{ source = "s", target = "t", alignments = ["a", "b"] }]'
    assert {
        "X: neue -> nowy",
        "X: neue ->",
        "X: neue -> plik",
        "X: PDF @-@ Datei -> plik",
    } <= learned(workshop.load(options, files))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("paper.trees", "(S (A a))\n\n(S (A b)\n", "paper.trees:3: this tree lacks 1 ')'"),
        ("paper.trees", "(S (A a))\n(S (A b)))\n", "paper.trees:2: ')' is outside any tree"),
        ("paper.trees", "(S (A a))\n(S (A))\n", "paper.trees:2: a bracket has no word"),
        ("paper.trees", "(A " * 999, "paper.trees:1: this tree is over"),
        ("paper.trees", "(S (A a))\n", "paper.de:2: this file has 2 sentences"),
        ("paper.trees", "1\ta\t_\n", "paper.trees:1: expected CoNLL-U"),
        ("paper.trees", conllu(("a", "X", "_", 0), ("b", "X", "_", 7)), "trees:3: the head '7'"),
        ("paper.trees", conllu(("a", "X", "_", 2), ("b", "X", "_", 1)), "trees:2: this word's"),
        ("paper.links", "0-0\n1-0 2-3\n", "paper.links:2: the link 2-3 is out of range"),
        ("paper.links", "0-0 1:1\n1-0\n", "paper.links:1: '1:1' is not a link"),
        ("paper.links", "0-0\n", "paper.links:2: this file has 1 sentences"),
        ("my.rules", "# mine\nDatei plik\n", "my.rules:2: a rule needs one '->'"),
        ("my.rules", "das [NP] -> [2]\n", "my.rules:1: the body does not match"),
        ("my.rules", "das [NP -> [1]\n", "my.rules:1: the slot '[NP' is not closed"),
        ("my.rules", "[NP] -> w [1]\n", "my.rules:1: a lone slot"),
        ("my.rules", "N(Case): a -> b\n", "my.rules:1: 'N(Case)' is not a label"),
        ("my.rules", "N(case=Gen): a -> b\n", "my.rules:1: unknown feature 'case'"),
        ("my.rules", "# hybridmt rules 2\n", "my.rules:1: only '# hybridmt rules 1'"),
    ],
)
def test_a_fault_is_reported_with_its_line(workshop, name, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        workshop.paper('rules = ["my.rules"]', {"my.rules": ""} | {name: text})


WORDS = st.lists(
    st.text("a[]1\\@->:#!", min_size=1, max_size=3).map(escape), min_size=1, max_size=3
)


@given(WORDS, WORDS)
def test_any_words_survive_the_notation(source, target):
    rule = Rule(" ".join([*source, "[]"]), " ".join(["[1]", *target]), "PP N*(Case=A|B)", 3, -1.25)
    assert parse_rule(format_rule(rule)) == rule


def test_exported_rules_import_to_the_same_store(workshop, cli):
    original = list(workshop.paper().engine("assembler").learned_rules())
    cli("rules", "-c", workshop.config, "-o", workshop.folder / "all.rules")
    chosen = cli("rules", "-c", workshop.config, "--word", "der", "--kind", "discard").stdout
    assert [line.partition(" @")[0] for line in chosen.splitlines()[1:]] == ["X: der ->"]
    imported = workshop.load('imports = ["all.rules"]')
    assert list(imported.engine("assembler").learned_rules()) == original
    assert imported.translate([SENTENCE]) == ["odłączam zielony kabel zasilania"]


@pytest.mark.parametrize(
    ("rules", "text", "expected"),
    [
        (
            "A: rote -> czerwony",
            "ich ziehe das rote Stromkabel ab",
            "odłączam czerwony kabel zasilania",
        ),
        ("Knopf -> guzik", "der grüne Knopf leuchtet", "zielony guzik świeci"),
        ("der [A] Knopf -> przycisk [1]", "der grüne Knopf leuchtet", "przycisk zielony świeci"),
        ("der [V] Knopf -> przycisk [1]", "der grüne Knopf leuchtet", "zielony przycisk świeci"),
        ("USB-Stick -> pendrive", "der USB-Stick leuchtet", "pendrive świeci"),
        ("!ban Knopf -> przycisk", "der grüne Knopf leuchtet", "zielony Knopf świeci"),
        ("[] und [] oder [] -> [3] [2] [1]", "a und b oder c", "c b a"),
        ("A: [B] -> [1]\nB: [A] -> [1]", "der grüne Knopf", "zielony przycisk"),
    ],
)
def test_a_user_adds_corrects_and_bans_rules(workshop, rules, text, expected):
    translator = workshop.paper('rules = ["my.rules"]', {"my.rules": rules})
    assert translator.translate([text]) == [expected]


def test_a_ban_applies_without_a_rebuild_and_lets_the_next_rule_in(workshop):
    files = {
        "all.rules": "ab und zu -> x @9\nab und zu -> y @2\n",
        "my.rules": "!ban ab und zu -> x\n",
    }
    options = 'imports = ["all.rules"]\nrule_limit = 1\n'
    plain, banned = workshop.load(options, files), workshop.load(options + 'rules = ["my.rules"]')
    assert (plain.translate(["ab und zu"]), banned.translate(["ab und zu"])) == (["x"], ["y"])
    assert plain.engine("assembler").folder == banned.engine("assembler").folder


def test_a_dictionary_phrase_fits_in_any_case_and_is_banned_as_it_is_written(workshop):
    files = {"d.tsv": "guten tag\tdzień dobry\n", "my.rules": "!ban guten Tag -> dzień dobry\n"}
    [best] = workshop.assemble(workshop.load('dictionaries = ["d.tsv"]', files), "guten Tag")
    assert best.trace["derivation"][0]["rule"] == "X: guten Tag -> dzień dobry"
    banned = workshop.load('dictionaries = ["d.tsv"]\nrules = ["my.rules"]')
    assert banned.translate(["guten Tag"]) == ["guten Tag"]


def test_freedict_tei_is_read_without_its_examples(tmp_path):
    path = tmp_path / "deu-pol.tei"
    path.write_text(
        '<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><entry><form><orth>Haus</orth></form>'
        '<sense><cit type="trans"><quote>dom</quote><quote>budynek (duży)</quote></cit>'
        '<cit type="example"><quote>zu Haus</quote><cit type="trans"><quote>w domu</quote></cit>'
        "</cit></sense></entry></body></text></TEI>",
        encoding="utf-8",
    )
    assert list(read_dictionary(path, ("de", "pl"))) == [("Haus", "dom"), ("Haus", "budynek")]


def test_freedict_dictd_is_read_without_its_definitions(tmp_path):
    article = (
        "Bank /baŋk/ <n, fem>\n1. ławka, ława 2.\nein Sitz\n 3.\nnoch einer\n2. bank\nein Haus\n"
    )
    content = b"about\n" + article.encode().ljust(128)
    (tmp_path / "d.dict.dz").write_bytes(gzip.compress(content))
    index = tmp_path / "d.index"
    index.write_text("00databaseinfo\tA\tG\nbank\tG\tCA\n")
    entries = list(read_dictionary(index, ("de", "pl")))
    assert entries == [("Bank", "ławka"), ("Bank", "ława"), ("Bank", "bank")]
    index.write_text("bank\tG\tCA\nbett\tZZ\tB\n")
    with pytest.raises(InputError, match=r"d\.index:2: this is no entry"):
        list(read_dictionary(index, ("de", "pl")))


def test_an_engine_without_any_rules_says_so(workshop):
    with pytest.raises(InputError, match="nothing to take rules from"):
        workshop.load("")


def test_a_udpipe_model_parses_the_target(workshop):
    treebank = "".join(
        conllu(("z", "ADP", "_", 3), ("nowym", "ADJ", "_", 3), (noun, "NOUN", "_", 0))
        for noun in ["plikiem", "oknem", "hasłem", "kontem"] * 4
    )
    files = {
        "s": "mit neuer Datei\n",
        "t": "z nowym plikiem\n",
        "a": "0-0 1-1 2-2\n",
        "ud": treebank,
    }
    translator = workshop.load(
        'annotated = [{ source = "s", target = "t", alignments = ["a"] }]\n'
        'parser = { use = "udpipe", train = ["ud"], iterations = 5 }',
        files,
    )
    assert "PP: mit [NP] -> z [1]" in learned(translator)

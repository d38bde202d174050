from math import exp

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import InputError, Translator, load_enricher
from hybridmt_terms.mining import phrase_pairs

BOOTS = "A-N-9: ADJ1 NOUN2[Number=Plur] -> ADJ1~ NOUN2*[Number=Sing]\n"


def hints(config, text):
    with load_enricher(config, "terms") as terms:
        [sentence] = terms.suggest([terms.context.tokenise(text, "source")])
    return {" ".join(hint.words): hint for hint in sentence.hints}


def test_the_thesis_examples_are_mined_and_nothing_else(latvian):
    with load_enricher(latvian(), "terms") as terms:
        assert [(*entry[:3], entry.seen) for entry in terms.mined()] == [
            ("number of errors", "kļūdu skaits", "N-of-N", 2),
            ("get a cold", "saaukstēties", "V-DET-N", 1),
            ("have lunch", "ēst pusdienas", "V-N", 1),
            ("take a swim", "izpeldēties", "take-a-N", 1),
            ("talk around", "runāt apkārt", "V-ADV", 1),
            ("training data", "treniņa dati", "N-N", 1),
        ]


@pytest.mark.parametrize(
    ("text", "forms"),
    [
        ("with training data", [f"treniņa dat{e}" for e in ("i", "u", "iem", "us", "os")]),
        ("she took a swim", ["izpeldēties", "izpeldas", "izpeldējās", "izpeldēsies"]),
        ("he talks around", [f"runā{e} apkārt" for e in ("t", "", "ja", "s")]),
        ("number of error", []),
    ],
)
def test_only_the_head_inflects(latvian, text, forms):
    assert sorted(hints(latvian(), text)) == sorted(forms)


def test_forms_share_the_entrys_probability(latvian):
    found = hints(latvian("hints = 20"), "the numbers of errors")
    assert found["kļūdu skaitiem"][:2] == (1, 4)
    assert sum(exp(hint.score) for hint in found.values()) == pytest.approx(2 / 3)
    assert len(hints(latvian("hints = 2"), "number of errors")) == 2


@pytest.mark.parametrize("option", ["min_count = 2", "min_probability = 0.6", "mine = false"])
def test_thresholds_leave_out_an_expression_seen_once(latvian, option):
    assert hints(latvian(option), "training data") == {}


def test_a_users_rule_fixes_the_number_and_the_adjective_agrees(latvian):
    files = {"my.txt": "inflect NOUN Case=Nom,Dat Number=Sing,Plur\nagree Case Number\n" + BOOTS}
    files["my.tsv"] = "clever boots\tslīpēts zellis\tA-N-9\n"
    config = latvian("rules = ['my.txt']\nentries = ['my.tsv']", **files)
    assert sorted(hints(config, "clever boots")) == ["slīpētam zellim", "slīpēts zellis"]


def test_a_users_entries_replace_add_and_remove(latvian):
    table = (
        "number of errors\tkļūdu dati\ntraining data\t\nraining cats and dogs\tlīst kā pa Jāņiem\n"
    )
    config = latvian("entries = ['my.tsv']", **{"my.tsv": table})
    assert {form.split()[1][:3] for form in hints(config, "numbers of errors")} == {"dat"}
    assert hints(config, "training data") == {}
    assert list(hints(config, "it is raining cats and dogs")) == ["līst kā pa Jāņiem"]


def test_an_entry_that_does_not_fit_its_rule_stays_uninflected(latvian, caplog):
    config = latvian("entries = ['my.tsv']", **{"my.tsv": "clever boots\tgudrinieks\tA-N\n"})
    assert list(hints(config, "clever boots")) == ["gudrinieks"]
    assert "my.tsv:1: rule 'A-N' does not fit" in caplog.text


def test_an_unknown_rule_is_an_error_at_its_line(latvian):
    config = latvian("entries = ['my.tsv']", **{"my.tsv": "a b\tc d\tN-N\ne f\tg h\tN-off-N\n"})
    with pytest.raises(InputError, match=r"my.tsv.*2.*N-off-N.*N-of-N"):
        hints(config, "a")


def test_rules_without_a_target_morphology_are_an_error(latvian):
    config = latvian("rules = ['my.txt']", **{"my.txt": BOOTS})
    config.write_text(config.read_text().replace("target_morphology", "source_morphology"))
    with pytest.raises(InputError, match="target_morphology"):
        hints(config, "a")


def test_polish_expressions_inflect_with_the_shipped_rules(tmp_path):
    (tmp_path / "my.tsv").write_text("Festplatte\tdysk twardy\nneue Ebene\tnowa warstwa\n")
    config = tmp_path / "c.toml"
    config.write_text(
        'source = "de"\ntarget = "pl"\n[engines.memory]\n'
        "[enrichers.terms]\nmine = false\nhints = 20\nentries = ['my.tsv']"
    )
    found = hints(config, "mit neuen Ebenen auf Festplatten")
    assert {"nowymi warstwami", "nowej warstwie", "dyskach twardych"} <= found.keys()
    assert "nowa warstwie" not in found


FORMS = """\
uživatelské uživatelský ADJ Nom
uživatelským uživatelský ADJ Ins
jméno jméno NOUN Nom
jménem jméno NOUN Ins
meno meno NOUN Nom
menom meno NOUN Ins
používateľa používateľ NOUN Gen"""
MORPHOLOGIES = "".join(
    f"{side}_morphology = {{ use = 'forms', files = ['forms.conllu'] }}\n"
    for side in ("source", "target")
)


@pytest.mark.parametrize("engine", ["smt", "assembler", "superlink", "shallow"])
def test_each_engine_uses_a_multiword_hint_in_the_sources_case(toy_config, engine):
    config = toy_config(
        f"[tuning]\nrounds = 0\n[engines.{engine}]\n{MORPHOLOGIES * (engine == 'shallow')}"
        f"[enrichers.terms]\n{MORPHOLOGIES}entries = ['my.tsv']"
    )
    row = "1\t{}\t{}\t{}\t_\tCase={}|Gender=Neut|Number=Sing\t0\troot\t_\t_\n\n"
    rows = (row.format(*line.split()) for line in FORMS.splitlines())
    config.with_name("forms.conllu").write_text("".join(rows))
    config.with_name("my.tsv").write_text("uživatelské jméno\tmeno používateľa\n")
    with Translator.load(config) as translator:
        [result] = translator.results(["Otevřít uživatelským jménem"], nbest=10)
    assert "Otvoriť menom používateľa" in [candidate.text for candidate in result.candidates]
    assert list(hints(config, "uživatelským jménem")) == ["menom používateľa"]


@given(st.sets(st.tuples(st.integers(0, 4), st.integers(0, 4))))
def test_phrase_pairs_are_exactly_the_consistent_ones(links):
    words, sizes = tuple("01234"), {(1, 2), (2, 2), (3, 1)}
    expected = [
        (words[i : i + m], words[j : j + n])
        for m, n in sizes
        for i in range(6 - m)
        for j in range(6 - n)
        if all((i <= s < i + m) == (j <= t < j + n) for s, t in links)
        and {j, j + n - 1} <= {t for _, t in links}
    ]
    found = phrase_pairs(words, words, tuple(sorted(links)), sizes)
    assert sorted(pair[:2] for pair in found) == sorted(expected)

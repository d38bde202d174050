from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import Hint, Hypothesis, Term
from hybridmt.text.case import Truecaser
from hybridmt.text.processor import TextProcessor
from hybridmt.text.repair import repair
from hybridmt.text.terms import choose_renderings, hide_terms
from hybridmt.text.tokens import tokenise


def truecaser(language, *texts):
    return Truecaser.learn(language, (tokenise(text, language) for text in texts))


TEXT = TextProcessor(
    "cs",
    "sk",
    {
        "source": truecaser("cs", "lze uložit soubor jako PDF i tady, kde je Praha"),
        "target": truecaser("sk", "dá sa uložiť súbor ako PDF"),
    },
)


def render(source, words):
    sentence = TEXT.tokenise(source, "source")
    return TEXT.render(repair(Hypothesis(tuple(words.split())), sentence), sentence).text


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Soubor je tady", "soubor je tady"),
        ("Praha je tady", "Praha je tady"),
        ("ULOŽIT SOUBOR JAKO PDF", "uložit soubor jako PDF"),
        ("Uložit Soubor Jako PDF", "uložit soubor jako PDF"),
        ("Tady je Soubor jako pH", "tady je Soubor jako pH"),
        ("PDF", "PDF"),
    ],
)
def test_truecasing(text, words):
    assert " ".join(TEXT.tokenise(text, "source").words) == words


@pytest.mark.parametrize(
    ("source", "words", "text"),
    [
        ("Uložit soubor", "uložiť súbor", "Uložiť súbor"),
        ("uložit soubor", "uložiť súbor", "uložiť súbor"),
        ("ULOŽIT SOUBOR %s", "uložiť súbor ⟦1⟧", "ULOŽIŤ SÚBOR %s"),
        ("PDF", "súbor PDF", "Súbor PDF"),
        ("Zyx je soubor", "súbor je zyx", "Súbor je Zyx"),
        ("%s je soubor", "⟦1⟧ je súbor", "%s je súbor"),
        ("<b>Soubor</b> je tady", "⟦1⟧ súbor ⟦2⟧ je tu", "<b>Súbor</b> je tu"),
        ("Soubor (%d kB), tady", "súbor ( ⟦1⟧ kB ) , tu", "Súbor (%d kB), tu"),
        ("Je tady 5\u00a0% a 7%", "je tu 5 % a 7 %", "Je tu 5\u00a0% a 7%"),
        ("Je tady 12 500 kusů", "je tu 12500 kusov", "Je tu 12 500 kusov"),
        ("Soubor je tady", 'súbor „ ako “ je " tu " .', 'Súbor „ako“ je "tu".'),
        ("Soubor je tady", "súbor ” ako ” , » je « a « tu »", "Súbor ”ako”, »je« a «tu»"),
        ("Soubor tady / tam", "e @-@ mail tu / inde", "E-mail tu / inde"),
        ("Je tady.“", "je tu . “", "Je tu.“"),
        ("Je tady", 'je tu " , áno', 'Je tu", áno'),
        ("Soubor tady/tam", "súbor tu / inde", "Súbor tu/inde"),
        ("Uložit .pdf soubor", "uložiť . pdf súbor", "Uložiť .pdf súbor"),
    ],
)
def test_case_and_spacing_follow_the_source(source, words, text):
    assert render(source, words) == text


@pytest.mark.parametrize(
    ("source", "words", "text"),
    [
        ("Soubor %s je tady", "súbor je tu", "Súbor %s je tu"),
        ("Soubor %s", "súbor ⟦1⟧ ⟦1⟧ ⟦5⟧", "Súbor %s"),
        ("Soubor 3 je tady", "súbor 8 je tu", "Súbor 3 je tu"),
        ("Soubor „a“", 'súbor " a “', "Súbor „a“"),
        ('Soubor "a"', 'súbor „ a "', 'Súbor "a"'),
        ("Soubor „a“", 'súbor " a "', 'Súbor "a"'),
        ("Soubor 0.5", "súbor 0,5", "Súbor 0,5"),
    ],
)
def test_protected_tokens_are_repaired(source, words, text):
    assert render(source, words) == text


PIECES = ["soubor", "a", ",", "(", ")", "%s", "{x}", "7", "3,5", "„", "“", "-", "<b>", "東京", "."]


@given(st.lists(st.tuples(st.sampled_from(PIECES), st.sampled_from(["", " ", "  "])), min_size=1))
def test_finished_text_survives_a_trip_through_an_outside_system(pieces):
    text = "".join(piece + gap for piece, gap in pieces).strip()
    source = TEXT.tokenise(text, "source")
    hypothesis = repair(TEXT.from_outside(TEXT.for_outside(source), source), source)
    assert TEXT.render(hypothesis, source).text == text


@given(
    st.lists(st.sampled_from(["soubor", "%s", "%d", "7", "8", "."]), min_size=1),
    st.lists(st.sampled_from(["súbor", "⟦1⟧", "⟦2⟧", "⟦9⟧", "7", "8"])),
)
def test_repair_leaves_each_protected_token_as_often_as_the_source_has_it(pieces, words):
    source = TEXT.tokenise(" ".join(pieces), "source")
    found = Counter(repair(Hypothesis(tuple(words)), source).words)
    wanted = Counter(token.form for token in source.tokens if token.protected)
    assert {form: found[form] for form in wanted} == wanted
    assert all(form in wanted for form in found if form.startswith("⟦"))


def test_an_outside_system_may_bend_a_mask():
    source = TEXT.tokenise("Soubor %s je v {dir}.", "source")
    hypothesis = TEXT.from_outside("V [ x2x ] je\nsúbor X1X.", source)
    assert TEXT.render(hypothesis, source).text == "V {dir} je súbor %s."


def test_a_term_becomes_a_mask_and_the_likeliest_rendering():
    source = replace(
        TEXT.tokenise("%s je v Novém Městě dnes", "source"),
        terms=(Term(3, 5, ("Nové Mesto", "Novom Meste")), Term(4, 5, ("mesto",))),
        hints=(Hint(4, 5, ("x",), 0, "a"), Hint(5, 6, ("dnes",), 0, "a")),
    )
    hidden = hide_terms(source)
    assert hidden.words == ("⟦1⟧", "je", "v", "⟦2⟧", "dnes")
    assert hidden.hints == (Hint(4, 5, ("dnes",), 0, "a"),)
    chosen = choose_renderings(hidden.words, hidden, lambda words: "v Novom" in " ".join(words))
    rendered = TEXT.render(Hypothesis(hidden.words), hidden, renderings=chosen)
    assert rendered.text == "%s je v Novom Meste dnes"

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sacremoses import MosesTokenizer

from hybridmt import is_mask
from hybridmt.text.sentences import MAX_WORDS, split_sentences
from hybridmt.text.tokens import tokenise


@pytest.mark.parametrize(
    ("language", "text", "tokens"),
    [
        ("cs", "Klepněte na „Zpět“ (nebo ne).", "Klepněte na „ Zpět “ ( nebo ne ) ."),
        ("en", "It doesn't work... does it?", "It doesn 't work ... does it ?"),
        ("en", "The user’s well-known file.txt.", "The user ’s well @-@ known file.txt ."),
        ("de", "PDF-Datei - ein/aus", "PDF @-@ Datei - ein / aus"),
        ("sv", "EU:s regler: nya", "EU:s regler : nya"),
        ("uk", "п'ять м’ячів", "п'ять м’ячів"),
        ("cs", "Od 9:45 stojí 12 500,50 Kč", "Od 9:45 stojí 12500,50 Kč"),
        ("cs", "Slovo DOTMULTI, prosím", "Slovo DOTMULTI , prosím"),
        ("zh", "打开3个文件。", "打 开 3 个 文 件 。"),
        ("cs", "Sleva 5%ní", "Sleva 5 % ní"),
    ],
)
def test_tokens(language, text, tokens):
    assert " ".join(tokenise(text, language).words) == tokens


@pytest.mark.parametrize(
    "span",
    [
        *("%s", "%2$d", "%-5.2f", "%(user)s", "%1", "%lu", "%PRODUCT", "%%"),
        *("{0}", "{name}", "{}", "{{ total }}", "{% if a %}", "${home}", "$(ARG1)", "[X7X]"),
        *("https://example.com/a_(b)?x=1&y=2#z", "www.example.com", "a.b+c@example.com"),
        *(
            "&nbsp;",
            "&lt;i&gt;",
            "&#160;",
            "<b>",
            "</a>",
            '<a href="x y">',
            "`ls -l`",
            "/usr/bin/env",
        ),
        *("x|y", "^a$", "4*5", "#12", "[y]", "snake_case", "--force", "⟦9⟧", "👩‍👩‍👧", "🇨🇿"),
    ],
)
def test_a_protected_span_is_one_mask(span):
    sentence = tokenise(f"Použijte {span}, prosím.", "cs")
    assert sentence.words == ("Použijte", "⟦1⟧", ",", "prosím", ".")
    assert sentence.surface(sentence.tokens[1]) == span


@given(st.text(), st.sampled_from(["cs", "en", "sv", "ja"]))
def test_tokens_cover_all_visible_text_in_order(text, language):
    sentence, done = tokenise(text, language), 0
    for token in sentence.tokens:
        assert not any(c.isalnum() for c in text[done : token.start])
        assert done <= token.start < token.end
        assert token.form.split() == [token.form]
        assert token.protected or not is_mask(token.form)
        done = token.end
    assert not any(c.isalnum() for c in text[done:])


@given(st.from_regex(r"[(„]?[a-zčř]{7,9}[)“,:?]{0,2}\.?", fullmatch=True))
def test_the_short_cut_for_simple_words_agrees_with_sacremoses(chunk):
    assert list(tokenise(chunk, "cs").words) == MosesTokenizer("cs").tokenize(chunk, escape=False)


@pytest.mark.parametrize(
    ("language", "line", "sentences"),
    [
        ("cs", "  Hotovo.  Pokračovat? Ano!", ["Hotovo.", "Pokračovat?", "Ano!"]),
        ("cs", "Přišel Ing. Novák a J. Černý.", ["Přišel Ing. Novák a J. Černý."]),
        ("cs", "Řekl: „Ne.“ Pak odešel.", ["Řekl: „Ne.“", "Pak odešel."]),
        ("de", "Am 3. Mai kam er. Sie ging.", ["Am 3. Mai kam er.", "Sie ging."]),
        ("en", "See the U.S. Senate. Then go.", ["See the U.S. Senate.", "Then go."]),
        ("en", "one\ttwo\u2028three\rfour", ["one", "two", "three", "four"]),
        ("en", "Use {{ a. B }} here", ["Use {{ a. B }} here"]),
        ("ja", "開く。閉じる。", ["開く。", "閉じる。"]),
        ("cs", " \t ", []),
    ],
)
def test_sentences(language, line, sentences):
    assert [line[a:b] for a, b in split_sentences(line, language)] == sentences


def test_an_endless_sentence_is_cut_after_commas():
    line = "jedna dvě tři čtyři pět šest, " * 100
    pieces = [line[a:b] for a, b in split_sentences(line, "cs")]
    assert " ".join(pieces) == line.strip()
    assert all(p.endswith(",") and len(tokenise(p, "cs").tokens) <= MAX_WORDS for p in pieces)

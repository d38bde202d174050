import re
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from hybridmt import InputError
from hybridmt.formats.html_tokens import tokenise


@pytest.mark.parametrize("links", [True, False])
@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("<p>\n <b>open</b> red\n file.\n</p>", "<p>\n súbor červený <b>otvoriť</b>.\n</p>"),
        ("open <a href=x>red <i>file</i></a>", "<a href=x><i>súbor</i> červený</a> otvoriť"),
        ("<i>open file</i>", "<i>súbor otvoriť</i>"),
        ("open <img src=a> file", "súbor <img src=a> otvoriť"),
        ("open <code>red <b>file</b></code> file", "súbor <code>red <b>file</b></code> otvoriť"),
        ("open [X1X] <img> file", "súbor <img> [X1X] otvoriť"),
        ("open<br>file", "otvoriť<br>súbor"),
        ("open &lt;script&gt; &amp; file", "súbor &amp; &lt;script&gt; otvoriť"),
        ("open {% if a > b %} file", "súbor {% if a > b %} otvoriť"),
        ("<img alt='file' src=file>", '<img alt="súbor" src=file>'),
        ("<input type=submit value=open>", '<input type=submit value="otvoriť">'),
        ("<html lang=en><meta charset=latin2>file", '<html lang="sk"><meta charset=utf-8>súbor'),
        ("<li translate=no>file<li>file", "<li translate=no>file<li>súbor"),
        (
            "<div class='a notranslate'>file<p translate=yes>file</p></div>",
            "<div class='a notranslate'>file<p translate=yes>súbor</p></div>",
        ),
    ],
)
def test_tags_follow_their_words(turned, source, expected, links):
    assert turned(source, "html", links) == expected


def test_the_right_one_of_two_like_words_is_marked(turned):
    assert turned("<b>file</b> red file", "html") == "súbor červený <b>súbor</b>"


@pytest.mark.parametrize(
    "page",
    [
        "<!DOCTYPE html>\n<!-- open file --><script>if (a<b) open('<p>file')</script>",
        "<style>file { red }</style><pre>open\n  file</pre><textarea>file</textarea>",
        "<p lang=sk>open file</p><P  CLASS = x>&#49;</P><input type=submit name=a value=open>",
        "<a title='open file",
    ],
)
def test_what_is_not_to_be_translated_keeps_every_character(turned, page):
    assert turned(page, "html") == page


def test_nesting_has_a_limit_that_omitted_end_tags_do_not_reach(turned):
    assert turned("<ul>" + "<li><p>file" * 1100, "html").count("súbor") == 1100
    assert "<b>" * 900 + "súbor" in turned("open " + "<b>" * 900 + "file" + "</b>" * 900, "html")
    with pytest.raises(InputError, match="nested over 1,000"):
        turned("<div>" * 1001, "html")


PIECES = ["<", ">", "</", "<b>", "</b>", "<p ", "a='", '"', "<!--", "<script>", "&", "&#", "9", " "]
PIECES += ["open", "file", "<br>", "<code>", "\n", "%s", "{{", "}}", "[X1X]", "\u0301", "<img>"]


@given(st.lists(st.sampled_from(PIECES), max_size=20).map("".join))
def test_any_text_keeps_its_markup(turned, page):
    def markup(text):
        return sorted(t.raw for t in tokenise(text, "page", "en") if t.kind != "text")

    assert "".join(token.raw for token in tokenise(page, "page", "en")) == page
    assert markup(turned(page, "html")) == markup(page)


TREES = st.recursive(
    st.sampled_from(["open ", "red", " file ", ". ", " ", "<img/>", "", "%s"]),
    lambda inner: st.tuples(st.sampled_from("abi"), st.lists(inner, max_size=4).map("".join)).map(
        lambda node: f"<{node[0]}>{node[1]}</{node[0]}>"
    ),
    max_leaves=10,
)


@given(st.lists(TREES, max_size=4).map("".join), st.booleans())
def test_pairs_stay_nested_as_they_were(turned, fragment, links):
    def paths(text):
        root = etree.fromstring(f"<p>{text}</p>")
        pairs = [e for e in root.iter("a", "b", "i") if len(e) or e.text]
        return [(e.tag, *(a.tag for a in e.iterancestors())) for e in pairs]

    result = turned(fragment, "html", links)
    assert not Counter(paths(result)) - Counter(paths(fragment))
    assert sorted(re.findall("<[^>]+>|%s", result)) == sorted(re.findall("<[^>]+>|%s", fragment))


def test_an_index_of_many_links(turned):
    page = "<span>" + " | ".join(f"<a href={n}>open file</a>" for n in range(300)) + "</span>"
    result = turned(page, "html")
    assert result.count(">súbor otvoriť</a>") == 300
    assert (result[:6], result[-7:]) == ("<span>", "</span>")

import shutil
import subprocess
from contextlib import suppress

import polib
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import InputError
from hybridmt.formats.catalogue import catalogue_text, parse_catalogue
from hybridmt.formats.plurals import examples, source_form, usual_rule

KEPT = """
# A translator's note
#, fuzzy
#| msgid "old"
msgctxt "menu"
msgid   "open"
msgstr ""
  "rozrobené"

#, fuzzy
#~ msgid "red"
#~ msgstr ""
"""
TEMPLATE = f"""#, fuzzy
msgid ""
msgstr ""
"Language: \\n"
"Content-Type: text/plain; charset=CHARSET\\n"
"Plural-Forms: nplurals=INTEGER; plural=EXPRESSION;\\n"
{KEPT}
#: main.c:1
#, c-format
msgid "open %s red %d file\\n"
msgstr ""

#, python-format
msgid "%(count)d file"
msgid_plural "%(count)d files"
msgstr[0] ""
msgstr[1] ""
"""


def message(turned, text):
    entry = polib.POEntry(msgid=text)
    return polib.pofile(turned(str(entry), "po"))[0].msgstr


def test_only_the_gaps_are_filled_and_flagged(turned):
    text = turned(TEMPLATE, "po")
    catalogue = polib.pofile(text)
    assert KEPT in text
    assert catalogue.metadata["Language"] == "sk"
    assert "UTF-8" in catalogue.metadata["Content-Type"]
    ordered, plural = catalogue[-2:]
    assert ordered.msgstr == "otvoriť %s červený %d súbor\n"
    assert ordered.flags == ["fuzzy", "c-format"]
    assert list(plural.msgstr_plural.values()) == [
        f"{word} %(count)d" for word in ("súbor", "súbory", "súborov")
    ]
    assert turned(text, "po") == text


@pytest.mark.skipif(not shutil.which("msgfmt"), reason="needs gettext")
def test_gettext_accepts_the_result(turned, tmp_path):
    command = ["msgfmt", "-c", "--use-fuzzy", "-o", tmp_path / "out.mo", "-"]
    done = subprocess.run(command, input=turned(TEMPLATE, "po").encode(), capture_output=True)
    assert done.returncode == 0, done.stderr


def test_a_half_filled_plural_keeps_its_forms(turned):
    text = turned('msgid "file"\nmsgid_plural "files"\nmsgstr[0] "spis"\nmsgstr[1] ""\n', "po")
    assert list(polib.pofile(text)[0].msgstr_plural.values()) == ["spis", "súbory", "súbory"]


@pytest.mark.parametrize(
    ("language", "first"), [("sk", "One file"), ("lt", "%(n)d files"), ("ja", "%(n)d files")]
)
def test_a_singular_without_its_number_serves_only_for_one(language, first):
    assert source_form("One file", "%(n)d files", examples(usual_rule(language))[0]).text == first


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("&Open file", "Súbor &otvoriť"),
        ("Open _File", "_Súbor otvoriť"),
        ("E_xit", "_Koniec"),
        ("E&xit", "&Koniec"),
        ("~Open %s", "%s ~otvoriť"),
        ("open file_name", "file_name otvoriť"),
        ("open &amp; file", "súbor &amp; otvoriť"),
        ('open <a href="%(url)s">red file</a>', '<a href="%(url)s">súbor červený</a> otvoriť'),
        ('<a href="%s">open</a> %d', '<a href="%s">otvoriť</a> %d'),
        ("open %1$s file %2$d", "%2$d súbor %1$s otvoriť"),
        ("open %<PRIu64> file", "otvoriť %<PRIu64> súbor"),
        ("\nopen\tfile\\\n", "\notvoriť\t\\súbor\n"),
    ],
)
def test_accelerators_tags_and_placeholders(turned, source, expected):
    assert message(turned, source).replace("\\ ", "\\") == expected


def test_a_decomposed_id_stays_the_programs_key(turned):
    assert 'msgid "cafe\u0301 file"' in turned('msgid "cafe\u0301 file"\nmsgstr ""\n', "po")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('msgid "a\nmsgstr ""', ":1: expected a comment"),
        ('msgid "a"\nmsgid "b"', ":2: msgid is out of place"),
        ('\nmsgid "a"\n', ":2: the message has no msgstr"),
        ('msgid ""\nmsgstr "Language: de"\nmsgid "a"\nmsgstr "b"', "translations into 'de'"),
    ],
)
def test_faults_are_placed(turned, text, cause):
    with pytest.raises(InputError, match=cause):
        turned(text, "po")


LINES = [
    'msgid "open"',
    'msgid ""',
    'msgstr ""',
    'msgid_plural "%d"',
    'msgstr[0] ""',
    'msgctxt "c"',
]
LINES += ['"\\x41\\777\\"\u2028"', "", "#, fuzzy", "#~ a", '"', 'msgid "&a <b>%s</b>"\nmsgstr ""']


@given(st.lists(st.sampled_from(LINES), max_size=8).map("\n".join))
def test_any_lines_are_kept_or_refused(turned, text):
    with suppress(InputError):
        entries = parse_catalogue(text, "in")
        assert catalogue_text(entries) == text
        result = turned(text, "po")
        assert all(line in result for entry in entries for line in entry.source_lines)


@given(st.text(min_size=1))
def test_any_translation_is_read_back(text):
    entries = parse_catalogue('msgid "a"\nmsgstr ""', "in")
    entries[0].set_translations([text])
    assert parse_catalogue(catalogue_text(entries), "out")[0].translations == [text]

import re

import pytest

from hybridmt import InputError

REVIEW = ' state="needs-review-translation" state-qualifier="mt-suggestion"'


def first(body, languages='source-language="en-US"'):
    return (
        '<xliff xmlns="urn:oasis:names:tc:xliff:document:1.2" version="1.2">'
        f"<file {languages}><body>{body}</body></file></xliff>"
    )


def second(body):
    return (
        '<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" version="2.0" srcLang="eng">'
        f'<file id="f">{body}</file></xliff>'
    )


@pytest.mark.parametrize(
    ("unit", "target"),
    [
        (
            '<source><g id="1">open</g> <x id="2"/> file</source>',
            'súbor <x id="2"/> <g id="1">otvoriť</g>',
        ),
        (
            '<source>open <bpt id="1">{b</bpt>file<ept id="1">}</ept></source><target/>',
            '<bpt id="1">{b</bpt>súbor<ept id="1">}</ept> otvoriť',
        ),
        ('<source>&amp;Open</source><target state="new">&amp;Open</target>', "&amp;Otvoriť"),
        ("<source>open\n    file</source>", "súbor otvoriť"),
        (
            '<source>open <mrk mtype="protected">file</mrk></source>',
            'otvoriť <mrk mtype="protected">file</mrk>',
        ),
        (
            '<source>open file</source><seg-source><mrk mtype="seg" mid="1">open</mrk> '
            '<mrk mtype="seg" mid="2">file</mrk></seg-source>',
            '<mrk mtype="seg" mid="1">otvoriť</mrk> <mrk mtype="seg" mid="2">súbor</mrk>',
        ),
    ],
)
def test_version_1_targets_are_filled_and_marked(turned, unit, target):
    text = turned(first(f'<trans-unit id="u">{unit}<note>open</note></trans-unit>'), "xliff")
    assert f"<target{REVIEW}>{target}</target><note>open</note>" in text
    assert 'target-language="sk"' in text
    assert turned(text, "xliff") == text


def test_what_is_done_or_locked_stays(turned):
    body = (
        "<trans-unit><source>open</source><target>hotové</target></trans-unit><!-- c -->"
        "<trans-unit><source><![CDATA[file]]></source><target>file</target></trans-unit>"
        '<group translate="no"><trans-unit><source>open</source></trans-unit></group>'
    )
    assert body in turned(first(body), "xliff")


def test_version_2(turned):
    source = '<pc id="1">open</pc> <ph id="2"/> <sc id="3"/>file<ec startRef="3"/>'
    locked = '<unit translate="no"><segment><source>open</source></segment></unit>'
    text = turned(
        second(f"<unit><segment><source>{source}</source></segment></unit>{locked}"), "xliff"
    )
    assert re.findall("<target>(.*?)</target>", text) == [
        '<sc id="3"/>súbor<ec startRef="3"/> <ph id="2"/> <pc id="1">otvoriť</pc>'
    ]
    assert 'trgLang="sk"' in text
    assert '<segment state="initial" subState="hybridmt:needs-review">' in text


@pytest.mark.parametrize(
    ("text", "cause"),
    [("<tmx/>", "not <xliff>"), (first("", 'source-language="de"'), "from 'de' into 'sk'")],
)
def test_the_wrong_file_is_refused(turned, text, cause):
    with pytest.raises(InputError, match=cause):
        turned(text, "xliff")

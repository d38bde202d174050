"""A model-written .dix file, read by us and compiled by lt-comp."""

import gzip
import shutil
import subprocess

import pytest

from hybridmt import InputError

DIX = """<?xml version="1.0" encoding="UTF-8"?>
<dictionary><alphabet>áč</alphabet>
<sdefs><sdef n="n"/><sdef n="f"/><sdef n="sg"/><sdef n="pl"/><sdef n="vblex"/><sdef n="inf"/>
<sdef n="adv"/><sdef n="pr"/><sdef n="prn"/><sdef n="num"/></sdefs>
<pardefs>
<pardef n="ne"><e><p><l/><r/></p></e><e><p><l>ne</l><r>ne<s n="adv"/><j/></r></p></e></pardef>
<pardef n="number">
  <e><p><l>a</l><r><s n="sg"/></r></p></e> <!-- a comment -->
  <e><p><l>y</l><r><s n="pl"/></r></p></e>
  <e r="LR"><p><l>i</l><r><s n="pl"/></r></p></e>
</pardef>
<pardef n="noun"><e><p><l/><r>a<s n="n"/><s n="f"/></r></p><par n="number"/></e></pardef>
<pardef n="verb"><e><p><l>t</l><r>t<s n="vblex"/><s n="inf"/></r></p></e></pardef>
</pardefs>
<section id="main" type="standard">
<e><i>ryb</i><par n="noun"/></e>
<e i="yes"><i>žab</i><par n="noun"/></e>
<e><par n="ne"/><i>dá</i><par n="verb"/></e>
<e><i>bá</i><par n="verb"/><p><l><b/>se</l><r><g><b/>se</g></r></p></e>
<e><p><l>nač</l><r>na<s n="pr"/><j/>co<s n="prn"/></r></p></e>
<e><re>[0-9]+</re><p><l/><r><s n="num"/></r></p></e>
</section></dictionary>
"""


@pytest.fixture
def dix(ask, write):
    return ask("dix", "cs", path=write("cs.dix.gz", gzip.compress(DIX.encode())))


def test_directions_and_ignored_entries(dix):
    assert dix.lemmas("Rybi") == ["ryba"]
    assert dix.forms("ryba", "NOUN", "Number=Plur") == ("ryby",)
    assert dix.forms("ryba", "NOUN") == ("ryba", "ryby")
    assert dix.readings("žaba") == ()


def test_negation_is_a_feature(dix):
    assert (dix.lemmas("nedát"), dix.values("nedát", "Polarity")) == (["dát"], {"Neg"})
    assert dix.forms("dát", "VERB", "Polarity=Pos|VerbForm=Inf") == ("dát",)


@pytest.mark.parametrize("form", ["ryba", "ryby", "dát", "nedát", "bát se", "nač"])
def test_a_reading_generates_its_form(dix, form):
    assert dix.part.generate(dix.readings(form)) == [(form,)]


@pytest.mark.skipif(not shutil.which("lt-comp"), reason="needs lttoolbox-dev")
def test_the_same_readings_as_lttoolbox(dix, ask, write, tmp_path):
    binary = str(tmp_path / "cs.bin")
    subprocess.run(["lt-comp", "lr", write("cs.dix", DIX), binary], check=True, capture_output=True)
    forms = ["ryba", "rybi", "dát", "bát se", "nač", "ryb"]
    assert ask("lttoolbox", "cs", analyser=binary).part.analyse(forms) == dix.part.analyse(forms)


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ('<i>ryb</i><par n="noun"/>', '<i>ryb</i><par n="non"/>', ":16: no paradigm 'non'"),
        ("<i>ryb</i>", "<i>ryb", ":16: this is not well-formed"),
        ("<l>nač</l>", '<l>na<s n="pr"/></l>', ":20: .*bilingual"),
        ("dictionary>", "html>", ":2: this is not an Apertium"),
    ],
)
def test_a_fault_is_named_with_its_line(ask, write, old, new, problem):
    with pytest.raises(InputError, match=problem):
        ask("dix", "cs", path=write("bad.dix", DIX.replace(old, new)))

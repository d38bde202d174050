"""Real lt-proc, with Debian's Spanish transducers."""

import multiprocessing
import shutil
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import HybridMTError, InputError

PAIR = Path("/usr/share/apertium/apertium-es-pt")
FILES = {"analyser": f"{PAIR}/es-pt.automorf.bin", "generator": f"{PAIR}/pt-es.autogen.bin"}
pytestmark = pytest.mark.skipif(
    not PAIR.is_dir() or not shutil.which("lt-paradigm"),
    reason="needs apertium-es-pt and lttoolbox-dev",
)


@pytest.fixture(scope="module")
def es(ask):
    return ask("lttoolbox", "es", **FILES)


def test_readings_have_both_tag_sets(es):
    noun, verb = es.readings("casas")
    assert (noun.lemma, noun.pos, verb.lemma, verb.pos) == ("casa", "NOUN", "casar", "VERB")
    assert dict(noun.features) == {"Gender": "Fem", "Number": "Plur", "Tags": "<n><f><pl>"}


@pytest.mark.parametrize(
    ("form", "lemmas"), [("del", ["de", "el"]), ("dámelo", ["dar", "me", "lo"])]
)
def test_a_compound_unfolds_through_next(es, form, lemmas):
    found = []
    while form:
        reading = es.readings(form)[0]
        found.append(reading.lemma)
        form = dict(reading.features).get("Next")
    assert found == lemmas


@pytest.mark.parametrize("form", ["casas", "dámelo", "echó de menos", "echarlo de menos", "["])
def test_a_reading_generates_its_form(es, form):
    assert es.part.generate(es.readings(form)[:1]) == [(form,)]


def test_generation_from_ud_features(es, ask):
    features = "Mood=Ind|Number=Sing|Person=1|Tense=Pres"
    assert es.forms("ser", "VERB", features) == ("soy",)
    only = ask("lttoolbox", "es", analyser=FILES["analyser"])
    assert only.forms("ser", "VERB", features) == ("soy",)
    assert es.forms("xyzzy", "NOUN") == es.forms("xyzzy", "NOUN", "Tags=<n><f><sg>") == ()


def test_post_generation_marks_are_dropped(ask):
    portuguese = ask("lttoolbox", "pt", generator=f"{PAIR}/es-pt.autogen.bin")
    assert portuguese.forms("de", "ADP", "Tags=<pr>") == ("de",)


@given(st.text("ab \\[]{}^$/@<>*#+~\0\n\u00ad", max_size=8))
def test_no_text_puts_the_stream_out_of_step(es, text):
    es.part._readings.clear()
    es.part._forms.clear()
    assert es.part.analyse([text, "perros"])[1][0].lemma == "perro"
    es.forms(text, "NOUN", "Tags=<n><m><sg>")
    es.forms(text, "NOUN")
    assert es.forms("perro", "NOUN", "Tags=<n><m><pl>") == ("perros",)


def test_a_batch_larger_than_a_pipe(es):
    numbers = [str(number) for number in range(10**6, 10**6 + 12000)]
    assert [r[0].lemma for r in es.part.analyse([*numbers, "x" * 10**5])[:-1]] == numbers


def test_a_fork_leaves_the_parents_process_alone(es):
    assert es.lemmas("gatos") == ["gato"]
    fork = multiprocessing.get_context("fork")
    queue = fork.SimpleQueue()
    child = fork.Process(target=lambda: (queue.put(es.lemmas("mesas")), es.part.close()))
    child.start()
    child.join()
    assert child.exitcode == 0
    assert queue.get() == ["mesa"]
    assert es.lemmas("sillas") == ["silla"]


def test_files_that_are_no_transducers(ask, write):
    with pytest.raises(InputError, match="not a compiled transducer"):
        ask("lttoolbox", "es", analyser=write("es.dix", "<dictionary/>"))
    with pytest.raises(HybridMTError, match="lt-comp"):
        ask("lttoolbox", "es", analyser=write("cut.bin", b"LTTB\xff\xff\xff\xff" * 4)).readings("a")

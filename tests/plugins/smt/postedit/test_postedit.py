import shutil
import threading
import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import Component, Engine, Hypothesis, InputError, Translator, hookimpl
from hybridmt_smt.postedit.engine import _composed

# Word for word, with one false friend, and with the other words left in Czech.
WORDS = {"soubor": "spolok", "otevřít": "otvoriť", "seznam": "zoznam"}
UNTUNED = "[tuning]\nrounds = 0\n"
PARTS = "[engines.rules]\n[engines.postedit]\nengine = 'rules'\n"


class Rules(Engine):
    inside = most_inside = 0

    def translate(self, sentences, nbest=1, explain=False):
        self.inside += 1
        self.most_inside = max(self.most_inside, self.inside)
        time.sleep(0.002)
        self.inside -= 1
        return [self._one(sentence.words) for sentence in sentences]

    def _one(self, words):
        links = tuple((i, i) for i in range(len(words)))
        draft = tuple(WORDS.get(word, word) for word in words)
        return (
            [] if "nic" in words else [Hypothesis(draft, alignment=links, approved="ok" in words)]
        )


class Silent(Engine):
    def translate(self, sentences, nbest=1, explain=False):
        return [[] for _ in sentences]


class StandIns:
    @hookimpl
    def hybridmt_engines(self):
        return [Component("rules", Rules), Component("silent", Silent)]


PLUGINS = [StandIns()]


@pytest.fixture(scope="module")
def translator(toy_config):
    with Translator.load(toy_config(UNTUNED + PARTS), engines=["postedit"], plugins=PLUGINS) as t:
        yield t


def edit(translator, text, **options):
    engine = translator.engine("postedit")
    return engine.translate([engine.context.tokenise(text, "source")], **options)[0]


def test_it_corrects_sentences_that_the_corpus_lacks(translator, toy_corpus):
    sources, references = zip(*toy_corpus.unseen, strict=True)
    assert translator.translate(sources) == list(references)


def test_unknown_words_numbers_and_placeholders_stay(translator):
    assert translator.translate(["Otevřít soubor Xyzzy 42 %d"]) == ["Otvoriť súbor Xyzzy 42 %d"]


def test_the_trace_has_the_draft_and_links_lead_from_the_source(translator):
    [best] = edit(translator, "otevřít soubor", explain=True)
    assert best.trace["draft"] == "otvoriť spolok"
    assert [(a.split()[-1], b.split()[-1]) for a, b in best.trace["edits"]] == [("spolok", "súbor")]
    assert best.alignment == ((0, 0), (1, 1))


def test_an_approved_draft_is_not_touched(translator):
    assert [h.words for h in edit(translator, "soubor ok", nbest=5)] == [("spolok", "ok")]


def test_no_draft_gives_no_translation(translator):
    assert edit(translator, "nic") == []


def test_the_first_engine_is_never_entered_twice(translator):
    first = translator.engine("rules")
    work = [lambda: first.translate([]), lambda: edit(translator, "soubor")] * 4
    threads = [threading.Thread(target=job) for job in work]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert first.most_inside == 1


def test_tuning_keeps_the_first_engine_away_from_dev(toy_config, cli):
    """A memory that drew on dev would hand over the references, and the build would show 100."""
    config = toy_config(
        UNTUNED + "[engines.memory]\nrepair = false\n[engines.postedit]\nengine = 'memory'"
    )
    report = cli("build", "-c", config, "--engines", "postedit").stdout
    assert float(report.split()[-2]) < 90
    with Translator.load(config, engines=["postedit"]) as translator:
        text, _ = translator.engine("postedit").context.held_out.text(0)
        assert edit(translator, text)[0].approved


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ("[engines.postedit]", "engine: this key is required"),
        ("[engines.rules]\n[engines.postedit]\nengine = 'rulez'", "rulez.*rules"),
        ("[engines.postedit]\nengine = 'postedit'", "needs itself"),
        ("[engines.silent]\n[engines.postedit]\nengine = 'silent'", "nothing to learn from"),
    ],
)
def test_a_wrong_first_engine_is_explained(toy_config, parts, message):
    with pytest.raises(InputError, match=message):
        Translator.load(toy_config(parts), engines=["postedit"], plugins=PLUGINS)


LINKS = st.sets(st.tuples(st.integers(0, 4), st.integers(0, 4))).map(sorted)


@given(LINKS, LINKS)
def test_links_are_joined_through_the_draft(first, second):
    joined = {(i, j) for i, a in first for b, j in second if a == b}
    assert _composed(first, second) == tuple(sorted(joined))


@pytest.mark.skipif(not shutil.which("apertium"), reason="needs apertium")
def test_it_teaches_apertium_the_terms_of_the_corpus(tmp_path):
    verbs = {"Abrir": "Abrir", "Cerrar": "Fechar", "Guardar": "Guardar", "Copiar": "Copiar"}
    nouns = {"el archivo": "o ficheiro", "la carpeta": "a pasta", "la lista": "a lista"}
    rows = [f"{v} {n}\t{verbs[v]} {nouns[n]}\n" for v in verbs for n in nouns]
    rows.remove("Cerrar el archivo\tFechar o ficheiro\n")
    (tmp_path / "corpus.tsv").write_text("".join(rows))
    (tmp_path / "c.toml").write_text(
        'source = "es"\ntarget = "pt"\ndata.train = [{ path = "corpus.tsv" }]\n'
        "[engines.apertium]\n[engines.postedit]\nengine = 'apertium'\n"
    )
    with Translator.load(tmp_path / "c.toml") as translator:
        [result] = translator.results(["Cerrar el archivo"])
    assert result.engines == {"apertium": "Fechar o arquivo", "postedit": "Fechar o ficheiro"}

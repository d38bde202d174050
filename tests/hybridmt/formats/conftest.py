"""A real pipeline around an engine that looks words up and turns each sentence's words round."""

import pytest

from hybridmt import Component, Engine, Hypothesis, Options, Translator, hookimpl
from hybridmt.formats import translate_document

WORDS = {"open": "otvoriť", "file": "súbor", "files": "súbory", "red": "červený", "exit": "koniec"}


class TurnerOptions(Options):
    links: bool


class Turner(Engine):
    options_model = TurnerOptions

    def translate(self, sentences, nbest=1, explain=False):
        return [[self._turned(sentence.words)] for sentence in sentences]

    def _turned(self, source):
        end = len(source) - (source[-1] in ".?")
        order = [*reversed(range(end)), *range(end, len(source))]
        words = [WORDS.get(source[index].lower(), source[index]) for index in order]
        if "5" in words:
            words = ["súborov" if word == "súbory" else word for word in words]
        links = sorted((index, place) for place, index in enumerate(order))
        return Hypothesis(tuple(words), alignment=tuple(links) if self.options.links else ())


class Plugin:
    @hookimpl
    def hybridmt_engines(self):
        return [Component("turner", Turner)]


@pytest.fixture(scope="session")
def turned(tmp_path_factory):
    """`turned(text, "html")` translates a document from English into Slovak."""
    translators = {}
    for links in (True, False):
        path = tmp_path_factory.mktemp("turner") / "en-sk.toml"
        path.write_text(f'source="en"\ntarget="sk"\n[engines.turner]\nlinks={str(links).lower()}')
        translators[links] = Translator.load(path, plugins=[Plugin()])
    return lambda text, format, links=True: translate_document(translators[links], text, format)

"""The papers' example, rebuilt from their prose, and assemblers made from files."""

import pytest

from hybridmt import Sentence, Translator

PAPER = {
    "paper.de": "ich ziehe das schwarze Stromkabel ab\nder grüne Knopf leuchtet\n",
    "paper.trees": (
        "(S (VP (V odłączam) (NP (AP (A czarny)) (N kabel) (N zasilania))))\n"
        "(S (NP (A zielony) (N przycisk))\n   (VP (V świeci)))\n"
    ),
    "paper.links": "0-0 1-0 2-2 3-1 4-2 4-3 5-0\n1-0 2-1 3-2\n",
}
ANNOTATED = (
    'annotated = [{ source = "paper.de", trees = "paper.trees", alignments = ["paper.links"] }]\n'
)


class Workshop:
    """A folder with a de-pl config that has no corpus, and so no language model."""

    def __init__(self, folder):
        self.folder, self.config, self._open = folder, folder / "assembler.toml", []

    def write(self, options, files=None):
        for name, text in (files or {}).items():
            (self.folder / name).write_text(text, encoding="utf-8")
        self.config.write_text(
            f'source = "de"\ntarget = "pl"\n[engines.assembler]\n{options}', encoding="utf-8"
        )
        return self.config

    def load(self, options, files=None):
        self._open.append(Translator.load(self.write(options, files), strict=True))
        return self._open[-1]

    def paper(self, options="", files=None):
        return self.load(ANNOTATED + options, PAPER | (files or {}))

    @staticmethod
    def assemble(translator, text, nbest=1):
        sentence = Sentence.from_words(text.split())
        return translator.engine("assembler").translate([sentence], nbest, explain=True)[0]

    def close(self):
        for translator in self._open:
            translator.close()


@pytest.fixture
def workshop(tmp_path):
    made = Workshop(tmp_path)
    yield made
    made.close()

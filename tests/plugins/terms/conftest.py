"""A small English-Latvian system. Its forms and sentences are model-written."""

import pytest

from hybridmt import load_enricher

CASES = ("NOM", "GEN", "DAT", "ACC", "LOC")
NOUNS = {
    (
        "skaits",
        "MASC",
    ): "skaits skaita skaitam skaitu skaitā skaiti skaitu skaitiem skaitus skaitos",
    ("kļūda", "FEM"): "kļūda kļūdas kļūdai kļūdu kļūdā kļūdas kļūdu kļūdām kļūdas kļūdās",
    ("dati", "MASC"): "- - - - - dati datu datiem datus datos",
    ("treniņš", "MASC"): "treniņš treniņa",
    ("zellis", "MASC"): "zellis zeļļa zellim zelli zellī zeļļi zeļļu zeļļiem zeļļus zeļļos",
    ("pusdienas", "FEM"): "- - - - - pusdienas pusdienu pusdienām pusdienas pusdienās",
}
ADJECTIVE = "slīpēts slīpēta slīpētam slīpētu slīpētā"
VERBS = {
    "izpeldēties": "izpeldas izpeldējās izpeldēsies",
    "saaukstēties": "saaukstējas saaukstējās saaukstēsies",
    "runāt": "runā runāja runās",
    "ēst": "ēd ēda ēdīs",
}
CORPUS = [
    ("number of errors", "kļūdu skaits", "0-1 2-0"),
    ("see the number of errors", "skatiet kļūdu skaitu", "0-0 2-2 4-1"),
    ("training data", "treniņa dati", "0-0 1-1"),
    ("to take a swim", "izpeldēties", "1-0 3-0"),
    ("get a cold", "saaukstēties", "2-0"),
    ("talk around", "runāt apkārt", "0-0 1-1"),
    ("have lunch", "ēst pusdienas", "0-0 1-1"),
    ("error count", "skaita kļūda", "0-1 1-0"),  # The tags of N-N, but not its links.
    ("sum =1+1", "summa =1+1", "0-0 1-1"),
    ("plus", "+", "0-0"),
]


def _row(form, lemma, pos, features):
    return f"1\t{form}\t{lemma}\t{pos}\t_\t{features}\t0\troot\t_\t_\n\n"


def _treebank():
    cells = [f"Case={c.title()}|Number={n}" for n in ("Sing", "Plur") for c in CASES]
    declined = [(lemma, "NOUN", gender, forms) for (lemma, gender), forms in NOUNS.items()]
    for lemma, pos, gender, forms in [*declined, ("slīpēts", "ADJ", "MASC", ADJECTIVE)]:
        for form, cell in zip(forms.split(), cells, strict=False):
            if form != "-":
                yield _row(form, lemma, pos, f"{cell}|Gender={gender.title()}")
    for lemma, forms in VERBS.items():
        yield _row(lemma, lemma, "VERB", "VerbForm=Inf")
        for form, tense in zip(forms.split(), ("Pres", "Past", "Fut"), strict=True):
            yield _row(form, lemma, "VERB", f"Mood=Ind|Person=3|Tense={tense}|VerbForm=Fin")
    yield _row("apkārt", "apkārt", "ADV", "_")


@pytest.fixture(scope="session")
def latvian(tmp_path_factory):
    """`latvian(options, **files)` writes a config with the enricher, and files beside it."""

    def write(options="", parts="[engines.memory]", **files):
        folder = tmp_path_factory.mktemp("terms")
        files["lv.conllu"] = "".join(_treebank())
        files["corpus.tsv"] = "en\tlv\n" + "".join(f"{a}\t{b}\n" for a, b, _ in CORPUS)
        files["c.toml"] = (
            'source = "en"\ntarget = "lv"\ndata.train = [{ path = "corpus.tsv" }]\n'
            f"{parts}\n[enrichers.terms]\n"
            f'target_morphology = {{ use = "forms", files = ["lv.conllu"] }}\n{options}\n'
        )
        for name, text in files.items():
            (folder / name).write_text(text, encoding="utf-8")
        return folder / "c.toml"

    with pytest.MonkeyPatch.context() as patch:
        # Ten sentences are too few for the aligner, so the corpus is built with the links above.
        links = {tuple(a.split())[:2]: text for a, _, text in CORPUS}
        patch.setattr(
            "hybridmt.corpus.alignment.align",
            lambda sources, _: [_links(links.get(words[:2], "0-0")) for words in sources],
        )
        with load_enricher(write(), "terms") as terms:
            assert terms.context.train.alignments
    return write


def _links(text):
    return tuple(tuple(map(int, link.split("-"))) for link in text.split())

import json
import tomllib

import pytest

from hybridmt import (
    Component,
    Engine,
    HybridMTError,
    Hypothesis,
    Options,
    Translator,
    hookimpl,
    shipped,
)

WORDS = {"nelze": "nedá sa", "uložit": "uložiť", "prázdný": "prázdny", "řádek": "riadok"}


class SlipOptions(Options):
    word: str


class Slip(Engine):
    """Translates word for word, but leaves one word as it is."""

    options_model = SlipOptions

    def translate(self, sentences, nbest=1, explain=False):
        known = {word: text for word, text in WORDS.items() if word != self.options.word}
        texts = (" ".join(known.get(w, w) for w in sentence.words) for sentence in sentences)
        return [[Hypothesis(tuple(text.split()))] for text in texts]


class Plugin:
    @hookimpl
    def hybridmt_engines(self):
        return [Component("slip", Slip)]


@pytest.fixture(scope="module")
def slips(tmp_path_factory):
    path = tmp_path_factory.mktemp("slips") / "c.toml"
    tables = (
        f'[engines.{n}]\nuse = "slip"\nword = "{w}"\n'
        for n, w in zip("abc", list(WORDS)[1:], strict=True)
    )
    path.write_text('source = "cs"\ntarget = "sk"\n' + "".join(tables))
    with Translator.load(path, plugins=[Plugin()]) as translator:
        yield translator


def test_three_engines_that_each_slip_make_one_right_translation(slips):
    [result] = slips.results(["Nelze uložit text, ani prázdný text, ani řádek %s."])
    assert result.text == "Nedá sa uložiť text, ani prázdny text, ani riadok %s."
    assert list(result.engines) == ["a", "b", "c"]
    assert result.text not in result.engines.values()


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("Nelze uložit prázdný řádek.", "Nedá sa uložiť prázdny riadok."),
        ("Uložit prázdný řádek", "Uložiť prázdny riadok"),
    ],
)
def test_the_majority_wins_on_neighbouring_words_too(slips, line, expected):
    assert slips.translate([line]) == [expected]


def test_sentences_are_translated_in_place(slips):
    [result] = slips.results(["  Nelze uložit.  Nelze!\t12 \u2028nelze "])
    assert result.text == "  Nedá sa uložiť.  Nedá sa!\t12 \u2028nedá sa "


def test_candidates_are_distinct_and_ranked(slips):
    [result] = slips.results(["Uložit řádek. Prázdný řádek."], nbest=4)
    texts, scores = zip(*((c.text, c.score) for c in result.candidates), strict=True)
    assert len(set(texts)) == 4
    assert texts[0] == result.text
    assert list(scores) == sorted(scores, reverse=True)


def test_one_string_is_not_taken_for_a_list_of_lines(slips):
    with pytest.raises(TypeError, match="list of lines"):
        slips.translate("Nelze")


def test_a_closed_translator_says_so(toy_config):
    with Translator.load(toy_config("[engines.memory]")) as translator:
        pass
    with pytest.raises(HybridMTError, match="closed"):
        translator.translate(["Otevřít soubor"])


@pytest.fixture(scope="module")
def built(cli, toy_corpus, tmp_path_factory):
    """A pair with no plugin of its own, from `init` alone."""
    config = tmp_path_factory.mktemp("own") / "own.toml"
    cli("init", "cs-hsb", "--train", *toy_corpus[:2], "-o", config)
    return config, cli("build", "-c", config)


def test_build_ends_with_a_table_and_does_nothing_twice(cli, built):
    config, first = built
    rows = {row.split()[0]: float(row.split()[1]) for row in first.stdout.splitlines()[2:]}
    assert list(rows) == ["smt", "memory", "combined"]
    assert rows["combined"] > 95
    again = cli("build", "-c", config)
    assert (again.stdout, again.stderr) == (first.stdout, "")


def test_unseen_sentences_are_translated_alike_whatever_j_is(cli, built, toy_corpus):
    sources, targets = zip(*toy_corpus.unseen * 5, strict=True)
    one, two = (
        cli("translate", "-c", built[0], "--json", "-j", jobs, stdin="\n".join(sources)).stdout
        for jobs in (1, 2)
    )
    assert one == two
    results = [json.loads(line) for line in one.splitlines()]
    assert [result["translation"] for result in results] == list(targets)
    assert "smt" in results[0]["engines"]
    assert results[0]["candidates"][0]["features"]["lm"] < 0


def test_init_keeps_an_existing_file_and_wants_both_sides(cli, built, toy_corpus):
    before = built[0].read_text()
    done = cli("init", "cs-sk", "--train", *toy_corpus[:2], "-o", built[0], status=2)
    assert "--force" in done.stderr
    assert built[0].read_text() == before
    assert "translation" in cli("init", "cs-sk", "--train", toy_corpus.source, status=2).stderr
    assert "does not exist" in cli("init", "cs-sk", "--train", "no.cs", "no.sk", status=2).stderr


def test_plugins_are_listed_and_a_mistyped_command_gets_the_nearest(cli):
    assert {"smt", "memory", "command"} <= json.loads(cli("plugins", "--json").stdout)[
        "engine"
    ].keys()
    assert "Did you mean 'translate'" in cli("translte", status=2).stderr


class Dictionary(Engine):
    """Knows words that the corpus lacks, but words a message less well than the corpus does."""

    general = True

    def translate(self, sentences, nbest=1, explain=False):
        known = {"nelze": "nemožno", "řeka": "rieka", "teče": "tečie", "přes": "cez"}
        return [[Hypothesis(tuple(known.get(w, w) for w in s.words))] for s in sentences]


def test_the_corpus_wins_on_its_own_kind_of_text_and_a_general_engine_elsewhere(toy_config):
    class Offer:
        @hookimpl
        def hybridmt_engines(self):
            return [Component("dictionary", Dictionary)]

    lines = ["Nelze smazat nový seznam.", "Řeka teče přes les, pole i sad."]
    config = toy_config("[engines.smt]\n[engines.dictionary]")
    with Translator.load(config, plugins=[Offer()]) as translator:
        assert translator.translate(lines) == [
            "Nedá sa odstrániť nový zoznam.",
            "Rieka tečie cez les, pole i sad.",
        ]


def test_what_a_step_asks_for_while_it_builds_does_not_retune_the_next_load(toy_config, tmp_path):
    class Learner(Dictionary):
        def __init__(self, options, context):
            super().__init__(options, context)
            context.step("learned", [context.train], lambda folder: context.lexicon)
            self.weights = {"length": 1.0}

    class Offer:
        @hookimpl
        def hybridmt_engines(self):
            return [Component("learner", Learner)]

    for _ in range(2):
        Translator.load(toy_config("[engines.learner]"), plugins=[Offer()], home=tmp_path).close()
    assert len(list(tmp_path.glob("steps/tuning-learner-*"))) == 1


@pytest.mark.parametrize("form", ["riadok", "řádek"])
def test_monolingual_text_alone_settles_a_tie_between_engines(tmp_path, form):
    (tmp_path / "text.sk").write_text(f"Uložiť {form} teraz.\n" * 3, encoding="utf-8")
    (tmp_path / "c.toml").write_text(
        'source = "cs"\ntarget = "sk"\n[data]\nmonolingual = ["text.sk"]\n'
        '[engines.a]\nuse = "slip"\nword = "řádek"\n[engines.b]\nuse = "slip"\nword = ""\n',
        encoding="utf-8",
    )
    with Translator.load(tmp_path / "c.toml", plugins=[Plugin()]) as translator:
        assert translator.translate(["Uložit řádek."]) == [f"Uložiť {form}."]


def test_two_builds_give_the_same_files_whatever_the_hash_seed(cli, built, tmp_path):
    def files(seed):
        home = tmp_path / seed
        cli("build", "-c", built[0], env={"HYBRIDMT_HOME": str(home), "PYTHONHASHSEED": seed})
        return {p.relative_to(home): p.read_bytes() for p in home.glob("steps/*/*")}

    first, second = files("1"), files("2")
    assert first.keys() == second.keys()
    assert any(path.name == "weights.tsv" for path in first)
    assert [path for path in first if first[path] != second[path]] == []


def test_init_leaves_out_the_weights_that_suit_the_ready_systems_data(cli, toy_corpus):
    assert "general" in (shipped("configs") / "cs-sk.toml").read_text(encoding="utf-8")
    config = tomllib.loads(cli("init", "cs-sk", "--train", *toy_corpus[:2]).stdout)
    assert "shallow" in config["engines"]
    assert "ranker" not in config

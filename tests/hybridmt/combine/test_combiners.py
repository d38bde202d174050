"""The combiners in the pipeline."""

import json
from types import SimpleNamespace

import pytest

from hybridmt import Component, Engine, Hypothesis, Proposals, Sentence, Translator, hookimpl
from hybridmt.combine.segment import MAX_TOKENS
from hybridmt.registry import Registry

SOURCE = Sentence.from_words(["x"])


def create(use, engines):
    cls = Registry().load("combiner", use)
    return cls(
        cls.options_model(), SimpleNamespace(engine_names=engines, language_models=lambda *_: {})
    )


def proposals(**outputs):
    lists = {n: [Hypothesis(tuple(t.split())) for t in texts] for n, texts in outputs.items()}
    return Proposals(SOURCE, lists)


def test_paths_are_distinct_ranked_and_scored_by_their_features():
    combiner = create("confusion", ("a", "b", "c"))
    combiner.weights = {name: w + 0.01 * i for i, (name, w) in enumerate(combiner.weights.items())}
    item = proposals(a=["p q r s t u", "p q r s t v"], b=["o q r s t u u2", "p q <s> s t"])
    [paths] = combiner.combine([item], nbest=8, explain=True)
    assert len({path.words for path in paths}) == len(paths) == 8
    assert [path.score for path in paths] == sorted((path.score for path in paths), reverse=True)
    for path in paths:
        total = sum(combiner.weights[name] * value for name, value in path.features.items())
        assert path.score == pytest.approx(total, abs=1e-3)
    slots = json.loads(json.dumps(paths[0].trace))["network"]["slots"]
    won = [arc["word"] for slot in slots for arc in slot["arcs"] if arc["chosen"]]
    assert tuple(filter(None, won)) == paths[0].words


def test_a_second_best_hypothesis_breaks_a_tie():
    item = proposals(a=["we saw one cat", "we saw the cat"], b=["we saw the cat", "we saw a cat"])
    [[best]] = create("confusion", ("a", "b")).combine([item])
    assert best.words == ("we", "saw", "the", "cat")


def test_a_sentence_past_the_limit_is_selected_whole(caplog):
    long = " ".join(f"w{i}" for i in range(MAX_TOKENS + 1))
    [[best]] = create("confusion", ("a", "b", "c")).combine(
        [proposals(a=["w1"], b=[long], c=[long])]
    )
    assert " ".join(best.words) == long
    assert "selected whole" in caplog.text


class Echo(Engine):
    """Spells the source backwards. Only tuning can tell that two of these are not right."""

    def translate(self, sentences, nbest=1, explain=False):
        spoilt = [[w[::-1] if w.isalpha() else w for w in s.words] for s in sentences]
        return [[Hypothesis(tuple(words))] for words in spoilt]


class EchoPlugin:
    @hookimpl
    def hybridmt_engines(self):
        yield Component("echo", Echo)


ENGINES = '[engines.memory]\n[engines.echo]\n[engines.again]\nuse = "echo"\n'


@pytest.mark.parametrize("use", ["confusion", "lm"])
def test_one_good_engine_beats_two_that_agree(use, toy_config, toy_corpus):
    config = toy_config(f'{ENGINES}[combiner]\nuse = "{use}"')
    sources, targets = zip(*toy_corpus.unseen, strict=True)
    with Translator.load(config, plugins=[EchoPlugin()]) as translator:
        results = translator.results(sources, explain=True)
    combined = [result.sentences[0]["combiner"]["text"] for result in results]
    right = sum(map(str.__eq__, combined, targets))
    assert right >= 0.8 * len(targets)


def test_mbr_sides_with_the_majority():
    item = proposals(a=["one small dog"], b=["a large cat"], c=["a large cat ran"])
    [paths] = create("mbr", ("a", "b", "c")).combine([item], nbest=5)
    assert [path.words[-1] for path in paths] == ["ran", "cat", "dog"]

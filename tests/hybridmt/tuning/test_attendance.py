import pytest

from hybridmt import Component, Engine, EngineError, Hypothesis, Translator, hookimpl


class Outside:
    """A plugin whose engine `outside` fails while `is_down(calls so far)` holds."""

    def __init__(self, is_down, weights=None):
        self.is_down, self.weights, self.sentences, self.calls = is_down, weights or {}, 0, 0

    @hookimpl
    def hybridmt_engines(self):
        plugin = self

        class Flaky(Engine):
            weights = plugin.weights

            def translate(self, sentences, nbest=1, explain=False):
                plugin.sentences += len(sentences)
                plugin.calls += 1
                if plugin.is_down(plugin.calls):
                    raise EngineError("the server is down")
                return [[Hypothesis(s.words, dict(plugin.weights))] for s in sentences]

        yield Component("outside", Flaky)


@pytest.fixture
def load(toy_config, request):
    """Each test names the engine after itself, so that it shares the corpus but no tuning."""
    name = "".join(filter(str.isalnum, request.node.name))
    config = toy_config(
        f"[tuning]\nrounds = 1\n[engines.memory]\n[engines.{name}]\nuse = 'outside'\n"
        "[combiner]\nuse = 'mbr'\n"
    )

    def load(plugin, alone=False, **options):
        return Translator.load(config, plugins=[plugin], engines=[name] * alone, **options)

    return load


@pytest.mark.parametrize("weights", [None, {"x": 1.0}], ids=["untuned", "tuned"])
def test_a_system_builds_without_an_engine_that_is_down_and_again_with_it(load, weights, caplog):
    with load(Outside(lambda _: True, weights)) as translator:
        assert translator.translate(["Otevřít soubor"]) == ["Otvoriť súbor"]
    assert "the server is down. The system is tuned without it" in caplog.text
    back, later = Outside(lambda _: False, weights), Outside(lambda _: False, weights)
    load(back).close()
    load(later).close()
    assert back.sentences > 10
    assert later.sentences == 0


def test_one_failed_batch_does_not_make_the_build_start_over(load, caplog):
    once, later = Outside(lambda call: call == 1), Outside(lambda _: False)
    load(once).close()
    load(later).close()
    assert "left out for 1 dev sentences" in caplog.text
    assert (once.sentences > 10, later.sentences) == (True, 0)


@pytest.mark.parametrize("options", [{"strict": True}, {"alone": True}])
def test_it_is_an_error_when_strict_or_when_no_engine_is_left(load, options):
    with pytest.raises(EngineError, match="failed: the server is down"):
        load(Outside(lambda _: True, {"x": 1.0}), **options)

import pytest

from hybridmt import InputError, Translator
from hybridmt.languages import language_pair

HEAD = 'source = "cs"\ntarget = "sk"\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "[engins.smt]\n", r":3: engins: unknown key 'engins'\. Did you mean 'engines'"),
        (HEAD + "[engines.memroy]\n", r":3: .*unknown engine 'memroy'\. Did you mean 'memory'"),
        (HEAD + "[engines.memory]\n# treshold = 1\ntreshold = 1\n", r":5: .*mean 'threshold'"),
        (
            HEAD + "[engines.memory]\nthreshold = 7\n",
            r":4: engines\.memory\.threshold: .*equal to 1",
        ),
        (HEAD + "[engines.memory]\n[enrichers.unsen]\n", r":4: .*Did you mean 'unseen'"),
        (
            HEAD + "[engines.memory]\n[data]\ntrain = [{ pth = 'a' }]\n",
            r":5: .*Did you mean 'path'",
        ),
        (
            HEAD + "[engines.memory]\n[data]\ntrain = [{ path = 'no.tmx' }]\n",
            r":5: .*no\.tmx does not",
        ),
        (HEAD + "[engines.memory]\n[data]\ntrain = [{ wheel = 'a==1' }]\n", r":5: .*sha256"),
        (HEAD + "[engines.memory]\n", r"names none\. Add `train`"),
        (
            HEAD + "[engines.memory]\n[engines.assembler]\nmorphology = 'morfeus'\n",
            r":5: engines\.assembler\.morphology: .*Did you mean 'morfeusz'",
        ),
        (
            HEAD + "[engines.memory]\n[enrichers.morphology]\n"
            "source = { use = 'chain', of = [{ use = 'paradigms', gues = true }] }\n",
            r":5: enrichers\.morphology\.source\.of\.gues: .*Did you mean 'guess'",
        ),
        (HEAD + "[engines.memory\n", r":3: this is not TOML"),
        (HEAD + "format = 2\n[engines.memory]\n", r":3: format: .*Upgrade"),
        ('source = "cs"\n[engines.memory]\n', r"target: this key is required"),
        ('source = "cs"\ntarget = "1"\n[engines.memory]\n', r":2: target: '1' is not a language"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, text, message):
    path = tmp_path / "bad.toml"
    path.write_text(text)
    with pytest.raises(InputError, match=message):
        Translator.load(path)


def test_an_unknown_system_engine_or_feature_gets_the_nearest(toy_config):
    with pytest.raises(InputError, match="Did you mean 'cs-sk'"):
        Translator.load("cz-sk")
    with pytest.raises(InputError, match="Did you mean 'memory'"):
        Translator.load(toy_config("[engines.memory]"), engines=["memo"])
    with pytest.raises(InputError, match="Did you mean 'similarity'"):
        Translator.load(toy_config("[engines.memory]\nweights = { similar = 1 }"))


@pytest.mark.parametrize(
    ("name", "pair"),
    [("CS-slk", ("cs", "sk")), ("en-pt_BR", ("en", "pt-BR")), ("zh-Hans-en", ("zh-Hans", "en"))],
)
def test_pair_names(name, pair):
    assert language_pair(name) == pair


def test_paths_given_in_python_start_at_the_working_folder(toy_config, tmp_path, monkeypatch):
    config, added = toy_config("[engines.memory]"), {"glossary": {"files": ["terms.tsv"]}}
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=r"^enrichers\.glossary\.files: .* the working folder"):
        Translator.load(config, enrichers=added)
    (tmp_path / "terms.tsv").write_text("cs\tsk\nsoubor\tspis\n", encoding="utf-8")
    with Translator.load(config, enrichers=added) as translator:
        assert translator.translate(["Otevřít soubor"]) == ["Otvoriť spis"]

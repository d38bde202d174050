import pytest

from hybridmt import EngineError, InputError


def table(folder, more=""):
    return f"[engines.ctranslate2]\nmodel = '{folder}'\nthreads = 1\n{more}"


@pytest.mark.parametrize("layout", ["opus", "argos"])
def test_a_model_folder_translates(load, neural_model, layout):
    translator = load(table(neural_model(layout)))
    [result] = translator.results(["Otevřít soubor %s, pak 東 seznam."], nbest=3)
    assert result.text == "Otvoriť súbor %s, pak 東 zoznam."
    scores = [candidate.score for candidate in result.candidates]
    assert 0 >= scores[0] > scores[1]


def test_an_argos_package_with_byte_pairs(load, neural_model):
    assert load(table(neural_model("argos-bpe"))).translate(["soubor."]) == ["súbor."]


def test_the_source_prefix_is_sent_and_the_target_prefix_removed(load, neural_model):
    folder = neural_model("argos")
    engine = table(folder, 'source_prefix = "X"')
    assert load(engine).translate(["soubor"]) == ["X súbor"]
    (folder / "metadata.json").write_text('{"target_prefix": "X"}')
    assert load(engine).translate(["soubor"]) == ["súbor"]


def test_a_sentence_is_skipped_rather_than_cut(load, neural_model, caplog):
    translator = load(table(neural_model("opus"), "max_length = 10"))
    long = " ".join(["soubor"] * 8)
    assert translator.translate([long, "soubor"]) == [long, "súbor"]
    assert "over `max_length`" in caplog.text


@pytest.mark.parametrize(
    ("name", "content", "error", "message"),
    [
        ("model.bin", None, InputError, "has no model.bin"),
        ("target.spm", None, InputError, "target.spm is missing"),
        ("source.spm", b"text", InputError, "not a SentencePiece model"),
        ("config.json", b"{", InputError, "not a JSON object"),
        ("model.bin", b"text", EngineError, "CTranslate2 cannot run"),
    ],
)
def test_a_damaged_folder(load, neural_model, name, content, error, message):
    path = neural_model("opus") / name
    path.write_bytes(content) if content else path.unlink()
    with pytest.raises(error, match=message):
        load(table(path.parent)).translate(["soubor"])

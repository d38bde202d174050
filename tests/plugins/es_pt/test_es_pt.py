"""The ready system's rules with Apertium's real dictionaries, and no corpus."""

import tomllib
from pathlib import Path

import pytest
import tomlkit

from hybridmt import Translator, shipped

READY = tomllib.loads((shipped("configs") / "es-pt.toml").read_text(encoding="utf-8"))
ENGINE = READY["engines"]["shallow"]

pytestmark = pytest.mark.skipif(
    not Path(ENGINE["apertium"][0]["path"]).exists(), reason="needs apertium-es-pt"
)


def load(folder, **options):
    engine = ENGINE | {"language_models": []} | options
    config = {"source": "es", "target": "pt", "engines": {"shallow": engine}}
    (folder / "system.toml").write_text(tomlkit.dumps(config), encoding="utf-8")
    return Translator.load(folder / "system.toml", strict=True)


@pytest.fixture(scope="module")
def translator(tmp_path_factory):
    with load(tmp_path_factory.mktemp("es-pt")) as loaded:
        yield loaded


@pytest.mark.parametrize(
    ("spanish", "portuguese"),
    [
        ("La leche fría", "O leite frio"),
        ("El color del árbol", "A cor da árvore"),
        ("Sin embargo, hemos visto su casa.", "No entanto, vimos a sua casa."),
        ("¿Quiere decirlo?", "Quer dizê-lo?"),
        ("Se llama Ana y no se queja.", "Chama-se Ana e não se queixa."),
        ("Está comiendo en Francia.", "Está a comer na França."),
        ("El proyecto actual", "O projeto atual"),
        ("casa ^a/b$ <x> [c] \\ @ 5", "casa ^a/b$ <x> [c] \\ @ 5"),
    ],
)
def test_sentences(translator, spanish, portuguese):
    assert translator.translate([spanish]) == [portuguese]


def test_a_bilingual_dix_passes_on_the_tags_after_its_own(tmp_path):
    sides = '<l>leche<s n="n"/><s n="f"/></l><r>leite<s n="n"/><s n="m"/></r>'
    dix = f"<dictionary><section><e><p>{sides}</p></e></section></dictionary>"
    (tmp_path / "own.dix").write_text(dix)
    with load(tmp_path, apertium=[{"path": "own.dix"}]) as translator:
        assert translator.translate(["leches"]) == ["leites"]

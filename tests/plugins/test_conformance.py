"""The conformance suite on every engine of ours, alone and combined."""

import shutil
import tomllib
from pathlib import Path

import pytest
import tomlkit

from hybridmt import Translator
from hybridmt.files import read_text
from hybridmt.registry import Registry
from hybridmt.testing import EngineConformance
from hybridmt.testing.cases import CASES

LEARNING = ["smt", "memory", "shallow", "assembler", "superlink"]
SED = "command = ['sed', '-u', 's/oubor/úbor/g; s/tevřít/tvoriť/g; s/avřít/avrieť/g']"
TABLES = {
    **{name: lambda _: "" for name in LEARNING},
    "shallow": lambda _: ready_table("cs-sk", "shallow"),
    "command": lambda _: SED,
    "ctranslate2": lambda get: f"model = '{get('neural_model')('opus')}'\nthreads = 1",
    "libretranslate": lambda get: f"url = '{get('mt_server').url}'",
    "moses": lambda get: f"ini = '{get('moses_model')()}'",
    "postedit": lambda _: f"engine = 'command'\n[engines.command]\n{SED}",
    "openai": lambda get: f"url = '{get('mt_server').url}'\nmodel = 'any'",
}


def ready_table(pair, engine):
    return tomlkit.dumps(tomllib.loads(read_text(Registry().pair(pair).config))["engines"][engine])


class CzechToSlovak(EngineConformance):
    phrases = ("otevřít nový soubor", "zavřít seznam")
    engines = ()

    @pytest.fixture(scope="class")
    @classmethod
    def config(cls, request, toy_config):
        tables = [f"[engines.{n}]\n{TABLES[n](request.getfixturevalue)}" for n in cls.engines]
        return toy_config("\n".join(["[tuning]\nrounds = 0", *tables]))


class TestSmt(CzechToSlovak):
    engines = ("smt",)


class TestMemory(CzechToSlovak):
    engines = ("memory",)


class TestShallow(CzechToSlovak):
    engines = ("shallow",)


class TestAssembler(CzechToSlovak):
    engines = ("assembler",)


class TestSuperlink(CzechToSlovak):
    engines = ("superlink",)


class TestPostEdit(CzechToSlovak):
    engines = ("postedit",)


class TestCommand(CzechToSlovak):
    engines = ("command",)


class TestCTranslate2(CzechToSlovak):
    engines = ("ctranslate2",)


class TestLibreTranslate(CzechToSlovak):
    engines = ("libretranslate",)


class TestMoses(CzechToSlovak):
    engines = ("moses",)


class TestOpenAI(CzechToSlovak):
    engines = ("openai",)


class TestCombined(CzechToSlovak):
    engines = (*LEARNING, "command", "libretranslate")


class TestPrecomputed(CzechToSlovak):
    @pytest.fixture(scope="class")
    @classmethod
    def config(cls, toy_config, tmp_path_factory):
        folder = tmp_path_factory.mktemp("precomputed")
        text = "".join(f"{line}\n" for line in cls().lines)
        (folder / "in").write_bytes(text.encode())
        (folder / "out").write_bytes(text.replace("soubor", "súbor").encode())
        return toy_config(f"[engines.precomputed]\nsource = '{folder}/in'\noutput = '{folder}/out'")


@pytest.mark.skipif(not shutil.which("apertium"), reason="needs apertium")
class TestApertiumSpanish(EngineConformance):
    phrases = ("abrir el archivo", "cerrar la ventana")
    languages = 'source = "es"\ntarget = "pt"'

    @pytest.fixture(scope="class")
    @classmethod
    def config(cls, tmp_path_factory):
        path = tmp_path_factory.mktemp("apertium") / "system.toml"
        path.write_text(f"{cls.languages}\n[engines.apertium]")
        return path


class TestApertiumSwedish(TestApertiumSpanish):
    phrases = ("öppna filen", "stäng fönstret")
    languages = 'source = "sv"\ntarget = "da"'


def test_no_engine_of_ours_is_left_out():
    engines = Registry().entries("engine")
    packages = {path.name for path in (Path(__file__).parents[2] / "plugins").iterdir()}
    ours = {name for name, e in engines.items() if str(e.target).partition(".")[0] in packages}
    assert ours == {*TABLES, "precomputed", "apertium"}


def test_the_suite_catches_an_engine_that_damages_text(toy_config):
    damaging = toy_config("[engines.command]\ncommand = ['sed', 's/ /  /g; s/:/ :/']")
    with Translator.load(damaging) as translator, pytest.raises(AssertionError, match="18:45"):
        for case in CASES:
            CzechToSlovak().test_protected_text_and_spacing(translator, case)

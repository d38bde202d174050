"""The ready system as a new user gets it, built from the starter wheels. Model-written lines."""

import json

import pytest


@pytest.fixture(scope="module")
def translate(cli):
    cli("build", "-c", "cs-sk")

    def run(lines, *options):
        text = "".join(f"{line}\n" for line in lines)
        done = cli("translate", "-c", "cs-sk", *options, stdin=text, env={"PIP_NO_INDEX": "1"})
        assert done.stderr == ""
        return done.stdout.split("\n")[:-1]

    return run


def test_it_translates_messages_and_general_text(translate):
    lines = {
        "Soubor %(name)s nebyl nalezen.": ["Súbor %(name)s"],
        "Zadejte nové heslo. Děkujeme!": ["Zadajte nové heslo. Ďakujeme!"],
        "Vláda včera schválila zákon o ochraně přírody.": ["zákon o ochrane prírody."],
        "ULOŽIT SOUBOR": ["ULOŽIŤ SÚBOR"],
        "    Uloz\u030cit soubor\u2028Smazat soubor": ["    Uložiť súbor\u2028"],
        "Motor má ve 12:15 výkon 7,5 kW 🚗 a stojí v 大阪.": ["12:15", "7,5 kW", "🚗", "大阪"],
        "Pište na pomoc@example.com nebo x|y &gt; {{ n }}.": [
            "pomoc@example.com alebo x|y &gt; {{ n }}."
        ],
        "": [""],
        "=== * ===": ["=== * ==="],
    }
    outputs = zip(translate(lines), lines.values(), strict=True)
    assert [(text, part) for text, parts in outputs for part in parts if part not in text] == []


def test_json_shows_every_engine(translate):
    [line] = translate(["Nelze uložit nový soubor projektu."], "--json")
    assert {"smt", "shallow"} <= json.loads(line)["engines"].keys()


def test_a_first_use_without_the_network_says_so(cli, tmp_path):
    offline = {"HYBRIDMT_HOME": str(tmp_path), "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(tmp_path)}
    done = cli("translate", "-c", "cs-sk", stdin="Ahoj\n", status=1, env=offline)
    assert "needs the network" in done.stderr
    assert not list(tmp_path.glob("steps/*"))

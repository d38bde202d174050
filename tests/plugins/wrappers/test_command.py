import json
import sys

import pytest

from hybridmt import EngineError, InputError

SERVER = """
import os, sys
for line in sys.stdin:
    print(line.strip().replace("proces", str(os.getpid())), flush=True)
"""


def command(*words, more=""):
    return f"[engines.command]\ncommand = {json.dumps(words)}\n{more}\n"


@pytest.mark.parametrize("words", [("sed", "s/o/u/g"), ("tr", "o", "u")])
def test_a_program_that_buffers_its_output(load, words):
    translator = load(command(*words))
    lines = ["Okno {folder}. Kolo 5,5.", "", "Oko\u2028oko"]
    assert translator.translate(lines) == ["Oknu {folder}. Kulu 5,5.", "", "Oku\u2028uku"]
    assert translator.translate(["Molo"]) == ["Mulu"]


@pytest.mark.parametrize(("keep_alive", "programs"), [("true", 1), ("false", 2)])
def test_a_line_server_runs_in_the_configs_folder(load, tmp_path, keep_alive, programs):
    (tmp_path / "server.py").write_text(SERVER)
    translator = load(command(sys.executable, "-S", "server.py", more=f"keep_alive = {keep_alive}"))
    assert len({translator.translate(["proces"])[0] for _ in range(2)}) == programs


def test_a_script_beside_the_config_gets_its_environment(load, tmp_path):
    (tmp_path / "run").write_text('#!/bin/sh\nsed "s/okno/$WORD/"\n')
    (tmp_path / "run").chmod(0o755)
    translator = load('[engines.mine]\nuse = "command"\ncommand = "./run"\nenv = { WORD = "oko" }')
    assert translator.translate(["okno"]) == ["oko"]


def test_no_shell_sees_arguments_or_text(load, tmp_path):
    translator = load(command("sed", "s/x/; touch a/"))
    assert translator.translate(["x; touch b"]) == ["; touch a; touch b"]
    assert [path.name for path in tmp_path.iterdir()] == ["system.toml"]


def test_whole_lines_are_not_split(load):
    numbering = command("sed", "s/^/Věta /", more="whole_lines = true")
    assert load(numbering).translate(["Ano. Ne."]) == ["Věta Ano. Ne."]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (command("sed", "1d"), "1 replies to 2 requests"),
        (command("sed", "p"), "more than 2 replies"),
        (command("sed", "--nonsense"), "sed crashed with status 1. It said"),
        (command("sleep", "60", more="timeout = 0.1"), "no answer for 0.1 s"),
        (command("tr", "a", "b", more="timeout = 0.1\nkeep_alive = true"), "flushes"),
        (command("no-such-program"), "cannot start no-such-program"),
    ],
)
def test_a_failing_program(load, table, message):
    with pytest.raises(EngineError, match=f"engine 'command' failed: .*{message}"):
        load(table).translate(["ano", "ne"])


@pytest.mark.parametrize(
    ("value", "message"), [('"sed s/a/b/"', "give a list"), ("[]", "name the")]
)
def test_a_command_that_is_no_argument_list(load, value, message):
    with pytest.raises(InputError, match=rf"system.toml:4: .*{message}"):
        load(f"[engines.command]\ncommand = {value}")


def test_on_the_command_line_a_failure_is_a_warning_unless_strict(cli, write_config):
    broken = '[engines.broken]\nuse = "command"\ncommand = ["false"]'
    config = write_config(command("tr", "o", "u") + broken)
    done = cli("translate", "-c", config, "-j", 2, stdin="okno\n" * 70)
    assert done.stdout == "uknu\n" * 70
    assert "warning: engine 'broken' failed: false crashed with status 1" in done.stderr
    done = cli("translate", "-c", config, "--strict", stdin="okno\n", status=1)
    assert (done.stdout, "error: engine 'broken' failed" in done.stderr) == ("", True)

"""`hybridmt decode` on a small model-written Moses model."""

import os
import subprocess
import sys
from math import log
from pathlib import Path

import pytest

from hybridmt import InputError
from hybridmt.lm.estimate import write_arpa
from hybridmt_smt.moses.decode import decode

INI = """[input-factors]
0
[mapping]
0 T 0
[distortion-limit]
6
[feature]
UnknownWordPenalty
WordPenalty
PhrasePenalty
PhraseDictionaryMemory name=TM0 num-features=2 path=table input-factor=0 output-factor=0,1
LexicalReordering name=LR0 type=wbe-msd-bidirectional-fe-allff input-factor=0 output-factor=0 path=turns
Distortion
KENLM name=LM0 factor=1 path=tags.arpa order=2
[weight]
WordPenalty0= -1
PhrasePenalty0= 0.2
TM0= 0.5 0.25
LR0= 1 1 1 1 1 1
Distortion0= 0.1
LM0= 0.5
"""  # noqa: E501
TABLE = """red ||| rouge|A ||| 0.5 0.25 ||| 0-0
car ||| voiture|N ||| 0.8 1 ||| 0-0
car ||| wagon|N ||| 0.2 0 ||| 0-0
"""
TURNS = """red ||| rouge ||| 0.1 0.8 0.1 0.4 0.3 0.3
car ||| voiture ||| 0.3 0.2 0.5 0.1 0.7 0.2
"""


@pytest.fixture
def folder(tmp_path):
    for name, text in (("moses.ini", INI), ("table", TABLE), ("turns", TURNS)):
        (tmp_path / name).write_text(text)
    write_arpa([["N", "A"], ["N"]] * 5, 2, tmp_path / "tags.arpa")
    return tmp_path


@pytest.fixture
def run(folder, capsysbinary):
    def command(text, flags=""):
        (folder / "input").write_text(text)
        files = ["-f", str(folder / "moses.ini"), "-i", str(folder / "input")]
        decode.main([*files, *flags.split()], standalone_mode=False)
        return capsysbinary.readouterr().out.decode()

    return command


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


@pytest.mark.parametrize(
    ("text", "flags", "expected"),
    [
        ("red car\n\nbus\n", "", "voiture rouge \n\nbus \n"),
        ("red car\n" * 99, "-threads 3", "voiture rouge \n" * 99),
        ("red car\n", "-dl 0", "rouge voiture \n"),
        ("red car\n", "-t -report-all-factors", "voiture|N |1-1| rouge|A |0-0| \n"),
        ("red car\n", "-output-factors 1 -print-id -start-translation-id 7", "7 N A \n"),
        ("red car\n", "-print-alignment-info", "voiture rouge ||| 1-0 0-1 \n"),
        ("bus car|extra\n", "-dl 0 -mark-unknown", "UNKbus voiture \n"),
        ("bus a1 car\n", "-dl 0 -drop-unknown", "a1 voiture \n"),
        ("red , car x\n", "-mp -du", "rouge voiture \n"),
        ("red <wall/> car\n", "-xml-input exclusive", "rouge voiture \n"),
        ('<n translation="a|N||b|N" prob="0.1||0.2">car</n>\n', "-xi exclusive", "b \n"),
        ('<n translation="auto|N" prob="0.000001">car</n>\n', "-xi inclusive", "voiture \n"),
        ('<n translation="auto">car</n>\n', "-xi ignore", "voiture \n"),
    ],
)
def test_flags_and_formats(run, text, flags, expected):
    assert run(text, flags) == expected


def test_the_list_has_moses_s_features_in_its_order(run):
    flags = "-b 0 -n-best-list - 9 distinct -include-segmentation-in-n-best"
    entries = [line.split(" ||| ") for line in run("red car\n", flags).splitlines()]
    assert len(entries) == 4
    number, text, features, total, segments = entries[0]
    assert (number, text, segments) == ("0", "voiture rouge ", "1=0 0=1")
    names = [word for word in features.split() if word.endswith("=")]
    assert names == ["LR0=", "Distortion0=", "LM0=", "WordPenalty0=", "PhrasePenalty0=", "TM0="]
    values = [float(word) for word in features.split() if word not in names]
    turns = [0, log(0.8), log(0.5), 0, log(0.7), 0]
    assert values == pytest.approx([*turns, -3, values[7], -2, 2, log(0.4), log(0.25)], abs=1e-4)
    weights = [1] * 6 + [0.1, 0.5, -1, 0.2, 0.5, 0.25]
    assert float(total) == pytest.approx(sum(map(float.__mul__, values, weights)), abs=1e-4)
    assert entries[-1][2].endswith(" -101.386")  # A probability of 0 is floored.


def test_a_second_path_backs_off_from_factored_words(run, folder):
    (folder / "tagged").write_text("car|V ||| rouler|V ||| 0.0001\n")
    table = "PhraseDictionaryMemory name=TM1 path=tagged input-factor=0,1 output-factor=0,1"
    edit(folder / "moses.ini", "[weight]", f"{table}\n[weight]\nTM1= 1")
    edit(folder / "moses.ini", "0\n[mapping]\n0 T 0", "0\n1\n[mapping]\n0 T 1\n1 T 0")
    assert run("car|V\ncar|N\n", "-dpb 0 1") == "rouler \nvoiture \n"
    assert run("car|V\n") == "voiture \n"
    with pytest.raises(InputError, match="input:1: 'car' needs 2 factors"):
        run("car\n")


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("moses.ini", "\nDistortion\n", "\nOpSequenceModel\n", ":13: the feature OpSequenceModel"),
        ("moses.ini", "wbe-", "hier-", "type hier-msd"),
        ("moses.ini", "0 T 0", "0 T 0\n0 G 0", "generation steps"),
        ("moses.ini", "0.5 0.25", "0.5", "TM0 needs 2 weights"),
        ("moses.ini", "LM0= 0.5", "LM1= 0.5", "Did you mean 'LM0'|unknown feature 'LM1'"),
        ("moses.ini", "LM0= 0.5", "LM0= nan", "not a number"),
        ("moses.ini", "path=table", "path=gone", "no file gone"),
        ("moses.ini", "factor=1", "factor=2", "not among 0,1"),
        ("moses.ini", "[distortion-limit]", "[minimum-bayes-risk]", "not supported"),
        ("table", "0.8 1", "0.8", "table:2: it has 1 scores"),
        ("table", "0.8 1", "0,8 1", "table:2: '0,8' is not a probability"),
        ("table", "wagon|N", "wagon", "table:3: 'wagon' has too few factors"),
        ("table", "0.25 ||| 0-0", "0.25 ||| 0-1", "table:1: '0-1' is not a link"),
        ("turns", "car ||| voiture", "car", "turns:2: it has too few fields"),
    ],
)
def test_a_bad_model_is_refused_with_its_line(run, folder, name, old, new, message):
    edit(folder / name, old, new)
    with pytest.raises(InputError, match=message):
        run("car\n")


@pytest.mark.parametrize(
    "line",
    [
        "<n>car",
        "car</n>",
        "<zone>car</zone>",
        '<n translation="a" prob="x">car</n>',
        '<n translation="a" span="3-4">car</n>',
        '<n translation="a" span="0-1"/><n translation="b" span="1-2"/>a b c',
    ],
)
def test_bad_markup_names_its_line_and_leaves_no_list(run, folder, line):
    with pytest.raises(InputError, match="input:2: "):
        run(f"car\n{line}\n", f"-xi exclusive -threads 2 -n-best-list {folder}/list 2")
    assert not list(folder.glob("*list*"))


def test_each_line_is_answered_before_the_next_comes(folder):
    command = [sys.executable, "-m", "hybridmt", "decode", "-f", folder / "moses.ini", "-th", "2"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        for line, expected in ((b"car\n", b"voiture \n"), (b"red\n", b"rouge \n")):
            process.stdin.write(line)
            process.stdin.flush()
            assert process.stdout.readline() == expected
    assert process.returncode == 0


IN_LOCALE = """
import locale, sys
from hybridmt.cli.main import main
locale.setlocale(locale.LC_NUMERIC, "comma")
assert locale.localeconv()["decimal_point"] == ","
main()
"""


@pytest.mark.skipif(not Path("/usr/share/i18n/charmaps").is_dir(), reason="needs `locales`")
def test_models_are_read_alike_where_the_host_program_has_a_decimal_comma(run, folder):
    definition = 'LC_NUMERIC\ndecimal_point ","\nthousands_sep ""\ngrouping -1\nEND LC_NUMERIC\n'
    subprocess.run(["localedef", "-c", folder / "comma"], input=definition.encode(), check=False)
    env = os.environ | {"LOCPATH": str(folder), "HYBRIDMT_HOME": str(folder / "home")}
    command = [sys.executable, "-c", IN_LOCALE, "decode", "-f", folder / "moses.ini"]
    done = subprocess.run(command, input="car\n", capture_output=True, text=True, env=env)
    assert (done.returncode, done.stdout.split()) == (0, run("car\n").split()), done.stderr

"""`hybridmt combine` and `hybridmt tune`, on made-up systems that spoil a reference at random."""

import gzip
import json
import random
import tomllib

import pytest

from hybridmt.cli.main import main
from hybridmt.combine.segment import MAX_TOKENS

SYLLABLES = ["ka", "lo", "mi", "ne", "pu", "ro", "sa", "ti"]
WORDS = [a + b + c for a in SYLLABLES for b in SYLLABLES for c in SYLLABLES]


def write(path, lines):
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return path


def make(folder, seed, size, rates):
    """A reference and one file for each error rate. Systems that err on a word err alike."""
    folder.mkdir(exist_ok=True)
    chance = random.Random(seed)
    reference = [chance.sample(WORDS, 12) for _ in range(size)]
    files = [
        write(
            folder / f"{name}.txt",
            [" ".join(w[::-1] if chance.random() < rate else w for w in r) for r in reference],
        )
        for name, rate in rates.items()
    ]
    return files, write(folder / "reference", map(" ".join, reference))


def errors(text, reference):
    return sum(a != b for a, b in zip(text.split(), reference.read_text().split(), strict=True))


@pytest.fixture
def run(capfd):
    def call(command, *arguments, status=0):
        with pytest.raises(SystemExit) as stop:
            main([command, "--lang", "cs", *map(str, arguments)])
        captured = capfd.readouterr()
        assert stop.value.code == status, captured.err
        return captured

    return call


RATES = {"a": 0.1, "b": 0.1, "c": 0.1, "d": 0.5, "e": 0.5, "f": 0.5}


def test_tuning_is_seeded_and_helps_on_new_text(run, tmp_path):
    files, reference = make(tmp_path / "tune", 1, 50, RATES)
    weights, again = tmp_path / "w.toml", tmp_path / "again.toml"
    run("tune", *files, "--reference", reference, "-o", weights)
    run("tune", *reversed(files), "--reference", reference, "-o", again)
    assert weights.read_text() == again.read_text()
    trust = tomllib.loads(weights.read_text())["systems"]
    assert min(trust[name] for name in "abc") > max(trust[name] for name in "def")
    files, reference = make(tmp_path / "test", 2, 80, RATES)
    tuned = errors(run("combine", *files, "--weights", weights).out, reference)
    assert tuned < errors(run("combine", *files).out, reference)
    assert tuned < min(errors(path.read_text(), reference) for path in files)


def test_tuning_falls_back_to_a_system_that_cannot_be_bettered(run, tmp_path):
    files, reference = make(tmp_path, 1, 20, {"perfect": 0, "poor": 0.5, "worse": 0.6})
    weights = tmp_path / "w.toml"
    run("tune", *files, "--reference", reference, "--metric", "chrf", "-o", weights)
    assert tomllib.loads(weights.read_text())["only"] == "perfect"
    assert run("combine", *files, "--weights", weights).out == reference.read_text()


def test_too_little_text_to_tune_leaves_no_file(run, tmp_path):
    files, reference = make(tmp_path, 1, 3, RATES)
    done = run("tune", *files, "--reference", reference, "-o", tmp_path / "w", status=2)
    assert "at least 8 segments" in done.err
    assert not (tmp_path / "w").exists()


def test_cores_order_and_hash_seed_change_nothing(cli, run, tmp_path):
    files, _ = make(tmp_path, 3, 150, RATES)
    parallel = cli("combine", *files[::-1], "--lang", "cs", "-j", 2, env={"PYTHONHASHSEED": "7"})
    objects = list(map(json.loads, run("combine", *files, "--json").out.splitlines()))
    assert parallel.stdout.splitlines() == [found["translation"] for found in objects]
    assert objects[0]["engines"]["a"] == files[0].read_text().splitlines()[0]
    assert objects[0]["candidates"][0]["text"] == objects[0]["translation"]


@pytest.mark.parametrize("combiner", ["confusion", "lm"])
@pytest.mark.parametrize("liked", ["strong", "heavy"])
def test_an_outside_model_settles_a_tie(run, tmp_path, combiner, liked):
    files = [write(tmp_path / word, [f"We had {word} rain."]) for word in ("heavy", "strong")]
    text = write(tmp_path / "text", [f"We had {liked} rain."] * 3)
    with pytest.raises(SystemExit):
        main(["lm", "train", str(text), "--lang", "en", "-o", str(tmp_path / "lm")])
    done = run("combine", *files, "--lm", tmp_path / "lm", "--combiner", combiner)
    assert done.out == f"We had {liked} rain.\n"


def test_an_nbest_list_is_one_system(run, tmp_path):
    plain = write(tmp_path / "plain.txt", ["we saw the cat", "fine"])
    lists = ["0 ||| we saw a cat ||| f= 1 ||| -1", "0 ||| we saw the cat", "1 ||| fine"]
    packed = tmp_path / "moses.nbest.gz"
    packed.write_bytes(gzip.compress("\n".join(lists).encode()))
    first, _ = map(json.loads, run("combine", plain, packed, "--json").out.splitlines())
    assert first["translation"] == "we saw the cat"
    assert sorted(first["words"][2]["systems"]) == ["moses", "plain"]
    gap = write(tmp_path / "gap.nbest", ["0 ||| a", "2 ||| b"])
    assert "gap.nbest:2: expected '1 |||" in run("combine", plain, gap, status=2).err


def test_dot_keeps_text_as_text(run, tmp_path):
    files = [write(tmp_path / name, [f'say "{name}" \\ now']) for name in ("yes", "no")]
    run("combine", *files, "--dot", tmp_path / "net.dot")
    graph = (tmp_path / "net.dot").read_text()
    assert graph.startswith('digraph "line 1" {')
    assert 'label="\\" 1.00"' in graph
    assert 'label="\\\\ 1.00"' in graph
    assert '2 -> 3 [label="yes 0.50", tooltip="yes"' in graph


def test_a_line_past_the_limit_is_selected_with_a_warning(run, tmp_path):
    long = " ".join(WORDS[i % len(WORDS)] for i in range(MAX_TOKENS + 1))
    files = [
        write(tmp_path / n, ["short", long + end]) for n, end in zip("abc", "..!", strict=True)
    ]
    done = run("combine", *files)
    assert done.out == f"short\n{long}.\n"
    assert f"line 2 is over {MAX_TOKENS} tokens" in done.err


def test_files_of_unequal_length_are_named_before_any_output(run, tmp_path):
    files = [write(tmp_path / n, ["x"] * size) for n, size in (("a", 99), ("b", 98), ("c", 99))]
    done = run("combine", *files, status=2)
    assert f"{files[0]} has 99 lines, but {files[1]} has 98" in done.err
    assert done.out == ""


def test_a_short_pipe_is_named_and_leaves_no_file(cli, tmp_path):
    file, output = write(tmp_path / "a", ["x"] * 3), tmp_path / "out"
    done = cli("combine", file, "/dev/stdin", "--lang", "cs", "-o", output, stdin="x\n", status=2)
    assert "has 3 lines, but /dev/stdin has 1" in done.stderr
    assert not output.exists()


SYSTEMS = "format = 1\n[systems]\na = 1\nb = 1\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SYSTEMS.replace("b =", "z ="), "no file is given for z, and it has no weight for b"),
        (
            SYSTEMS + "[features]\nlenght = 1",
            "w:6: unknown feature 'lenght'. Did you mean 'length'",
        ),
        (SYSTEMS + "[features]\nlm1 = 1", "for 1 language models, not 0"),
        (SYSTEMS.replace("b = 1", "b = nan"), "w:4: 'b' must be a number"),
        (SYSTEMS.replace("b = 1", "b = 0,5"), "w:4: this is not TOML"),
        ('only = "c"\n' + SYSTEMS, "w:1: unknown system 'c'"),
        ("format = 2", "expected 'format = 1'"),
    ],
)
def test_faults_in_the_weights_are_named(run, tmp_path, text, message):
    files = [write(tmp_path / f"{name}.txt", ["x"]) for name in "ab"]
    weights = write(tmp_path / "w", [text])
    assert message in run("combine", *files, "--weights", weights, status=2).err

import gzip
import subprocess
import sys
import time

import pytest


@pytest.fixture(scope="module")
def config(toy_config):
    return toy_config("[tuning]\nrounds = 0\n[engines.memory]\nrepair = false")


def test_a_catalogue_in_its_declared_code_page(cli, config, tmp_path):
    text = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=cp1250\\n"\n\n'
    text += 'msgid "&Otevřít soubor"\nmsgstr ""\n'
    (tmp_path / "a.POT.gz").write_bytes(gzip.compress(text.encode("cp1250")))
    cli(
        "translate", "-c", config, "-i", tmp_path / "a.POT.gz", "-o", tmp_path / "sk.po.gz", "-j", 2
    )
    result = gzip.decompress((tmp_path / "sk.po.gz").read_bytes()).decode()
    assert result.endswith('#, fuzzy\nmsgid "&Otevřít soubor"\nmsgstr "&Otvoriť súbor"\n')
    assert "charset=UTF-8" in result
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.POT.gz", "sk.po.gz"]


def test_a_format_and_glossaries_for_standard_input(cli, config, tmp_path):
    (tmp_path / "terms.csv").write_bytes("sk;cs\nspis č. 1;soubor\n".encode("cp1250"))
    (tmp_path / "keep.txt").write_text("řádek\n", encoding="utf-8")
    lists = ["--glossary", tmp_path / "terms.csv", "--do-not-translate", tmp_path / "keep.txt"]
    options = ["--format", "html", "--encoding", "cp1250", *lists]
    done = cli("translate", "-c", config, *options, stdin="<p>soubor<p>řádek".encode("cp1250"))
    assert done.stdout == "<p>spis č. 1<p>řádek\n"


def test_a_bad_document_leaves_the_old_output(cli, config, tmp_path):
    (tmp_path / "a.xlf").write_text("<xliff>\n<file>")
    (tmp_path / "out").write_text("old")
    done = cli(
        "translate", "-c", config, "-i", tmp_path / "a.xlf", "-o", tmp_path / "out", status=2
    )
    assert "a.xlf:2" in done.stderr
    assert (tmp_path / "out").read_text() == "old"


def test_a_killed_run_resumes(cli, config, tmp_path):
    arguments = ["translate", "-c", str(config), "-o", str(tmp_path / "out")]
    text, journal = "Otevřít soubor\n\n" * 100, tmp_path / ".out.resume"
    command = [sys.executable, "-m", "hybridmt", *arguments]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as process:
        process.stdin.write(text.encode())
        process.stdin.flush()
        while not journal.exists() or journal.read_bytes().count(b"\n") < 4:
            assert process.poll() is None
            time.sleep(0.05)
        assert "another run" in cli(*arguments, status=2).stderr
        process.kill()
    assert list(tmp_path.iterdir()) == [journal]
    assert "Resuming after 192" in cli(*arguments, stdin=text).stderr
    assert (tmp_path / "out").read_text(encoding="utf-8") == "Otvoriť súbor\n\n" * 100
    assert not journal.exists()

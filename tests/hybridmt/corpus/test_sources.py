import gzip
import hashlib
import http.server
import io
import os
import socket
import threading
import zipfile
from contextlib import suppress

import polib
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hybridmt import HybridMTError, InputError, Store
from hybridmt.config import CorpusSource
from hybridmt.corpus.sources import read_source

PAIR = [("Otevřít", "Otvoriť")]
TMX = (
    '<tmx><body><tu><tuv xml:lang="SLK"><seg>Otvoriť</seg></tuv>'
    '<tuv xml:lang="cs_CZ"><seg><ph>&lt;b></ph>Otevřít</seg></tuv></tu></body></tmx>'
)
XLIFF_1 = (
    '<xliff><file source-language="sk" target-language="cs-CZ">'
    "<trans-unit><source>Otvoriť</source><target>Otevřít</target></trans-unit><trans-unit>"
    '<source>a</source><target state="needs-review-translation">b</target></trans-unit>'
    "</file></xliff>"
)
XLIFF_2 = (
    '<xliff srcLang="cs" trgLang="sk"><segment><source>Otevřít</source>'
    "<target>Otvoriť</target></segment></xliff>"
)


def catalogue(translation, language=""):
    return (
        f'msgid ""\nmsgstr "Language: {language}\\nContent-Type: text/plain; charset=UTF-8\\n"\n\n'
        f'msgctxt "c"\nmsgid "_Open"\nmsgstr "_{translation}"\n\n#, fuzzy\nmsgid "a"\nmsgstr "b"\n'
    )


def compiled(translation):
    return polib.pofile(catalogue(translation)).to_binary()


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def pairs(home, **source):
    return [pair[:2] for pair in read_source(CorpusSource(**source), ("cs", "sk"), Store(home))]


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())


@pytest.mark.parametrize(
    "files",
    [
        {"a.tsv": "Otevřít\tOtvoriť\n"},
        {"a.CSV.gz": gzip.compress("Slovak;Czech\rOtvoriť;Otevřít\r".encode("utf-16-le"))},
        {"a.tmx": TMX.encode("utf-16")},
        {"a.xlf": XLIFF_1},
        {"a.xliff": XLIFF_2},
        {"a.ces": "Otevřít\n\n", "a.SK.gz": gzip.compress("Otvoriť".encode())},
        {"cs.po": catalogue("Otevřít").encode("utf-16"), "b.po": catalogue("Otvoriť", "sk_SK")},
        {"cs/LC_MESSAGES/a.mo": compiled("Otevřít"), "sk/LC_MESSAGES/a.mo": compiled("Otvoriť")},
    ],
    ids=lambda files: next(iter(files)),
)
def test_every_kind_in_a_folder_and_in_a_zip(tmp_path, files):
    write(tmp_path / "in", files)
    write(tmp_path, {"a.zip": zipped(files | {"__MACOSX/._a.tsv": b"\xff", "../a.tsv": "a\tb"})})
    assert pairs(tmp_path, path=tmp_path / "in") == pairs(tmp_path, path=tmp_path / "a.zip") == PAIR


def test_aligned_files(tmp_path, caplog):
    write(tmp_path, {"a": "jsem\nřádek\nsoubor\n".encode("cp1250"), "b": "som\nriadok\nsúbor\n"})
    a, b = tmp_path / "a", tmp_path / "b"
    assert pairs(tmp_path, source=a, target=b, encoding="cp1250")[1] == ("řádek", "riadok")
    assert not caplog.text
    pairs(tmp_path, source=b, target=a, encoding="cp1250")
    assert "exchange them" in caplog.text
    a.write_text("one\n")
    with pytest.raises(InputError, match=r"has 1 lines but .* has 3"):
        pairs(tmp_path, source=a, target=b)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.zip", b"PK\x03\x04", "cannot unpack"),
        ("a.zip", zipped({"in.tsv": "a\tb\nc\n"}), r"a\.zip/in\.tsv:2: expected 2 columns"),
        ("a.mo", compiled("a")[:-8], "cut short"),
        ("a.docx", b"", "not a kind of corpus"),
    ],
    ids=range(4),
)
def test_faults_name_the_file(tmp_path, name, content, cause):
    write(tmp_path, {name: content})
    with pytest.raises(InputError, match=cause):
        pairs(tmp_path, path=tmp_path / name)


def test_a_zip_that_unpacks_absurdly_is_refused(tmp_path):
    write(tmp_path, {"a.zip": zipped({"a.tsv": bytes(65 << 20)})})
    with pytest.raises(InputError, match="times its size"):
        pairs(tmp_path, path=tmp_path / "a.zip")


@given(st.integers(0, 120), st.binary(min_size=1, max_size=4))
def test_a_damaged_mo_file_is_read_or_refused(tmp_path_factory, place, noise):
    folder, data = tmp_path_factory.getbasetemp(), compiled("Otvoriť")
    write(folder, {"damaged.mo": data[:place] + noise + data[place + len(noise) :]})
    with suppress(InputError):
        assert pairs(folder, path=folder / "damaged.mo") == []


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    body = zipped({"c.cs-sk.cs": "Otevřít\n", "c.cs-sk.sk": "Otvoriť\n", "README": "x"})
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            extra = {"/short.zip": 9, "/huge.zip": 1 << 40}.get(self.path, 0)
            self.send_response(404 if self.path == "/gone.zip" else 200)
            self.send_header("Content-Length", str(len(body) + extra))
            self.end_headers()
            self.wfile.write(body)

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as running:
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{running.server_port}", asked
        running.shutdown()


def test_a_url_is_fetched_once(tmp_path, server):
    address, asked = server
    for _ in range(2):
        assert pairs(tmp_path, url=f"{address}/download?f=cs-sk") == PAIR
    assert len(asked) == 1
    with pytest.raises(InputError, match="sha256"):
        pairs(tmp_path, url=f"{address}/a.zip", sha256="0" * 64)
    for name, cause in (("gone", "answered 404"), ("short", "cut short"), ("huge", "over 8 GiB")):
        with pytest.raises(HybridMTError, match=cause):
            pairs(tmp_path, url=f"{address}/{name}.zip")


def test_no_network_is_one_clear_error(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(HybridMTError, match="needs the network"):
            pairs(tmp_path, url=f"http://127.0.0.1:{deaf.getsockname()[1]}/a.zip")


def test_a_wheel_comes_through_the_users_pip(tmp_path, monkeypatch):
    wheel = zipped(
        {
            "app/cs/LC_MESSAGES/a.po": catalogue("Otevřít"),
            "app/sk/LC_MESSAGES/a.mo": compiled("Otvoriť"),
            "app/table.csv": "not,text\n",
            "app-1.dist-info/METADATA": "Metadata-Version: 2.1\nName: app\nVersion: 1\n",
            "app-1.dist-info/WHEEL": "Wheel-Version: 1.0\nTag: py3-none-any\n",
        }
    )
    write(tmp_path, {"links/app-1-py3-none-any.whl": wheel})
    settings = {"FIND_LINKS": tmp_path / "links", "NO_INDEX": 1, "CONFIG_FILE": os.devnull}
    for key, value in (settings | {"DISABLE_PIP_VERSION_CHECK": 1}).items():
        monkeypatch.setenv(f"PIP_{key}", str(value))
    digest = hashlib.sha256(wheel).hexdigest()
    assert pairs(tmp_path, wheel="app==1", sha256=digest) == PAIR
    with pytest.raises(HybridMTError, match=r"could not download app==2.*PIP_FIND_LINKS"):
        pairs(tmp_path, wheel="app==2", sha256=digest)

import logging
import socket
from types import SimpleNamespace

import pytest

from hybridmt import EngineError, InputError
from hybridmt_wrappers import service

KEY = "made-up-key-for-this-test"
BOTH = pytest.mark.parametrize("engine", ["openai", "libretranslate"])


@pytest.fixture
def server(mt_server):
    mt_server.requests.clear()
    mt_server.script.clear()
    return mt_server


@pytest.fixture(autouse=True)
def delays(monkeypatch):
    """The waits between attempts, noted instead of slept."""
    noted = []
    clock = SimpleNamespace(sleep=noted.append, monotonic=service.time.monotonic, time=lambda: 0)
    monkeypatch.setattr(service, "time", clock)
    return noted


@pytest.fixture
def connect(load, server):
    def connect(engine, more="", url=server.url):
        model = 'model = "tiny"' if engine == "openai" else ""
        return load(f'[engines.{engine}]\nurl = "{url}"\n{model}\n{more}')

    return connect


def completion(content, reason="stop"):
    return 200, {"choices": [{"message": {"content": content}, "finish_reason": reason}]}


def test_openai_gets_the_text_apart_from_the_prompt(connect, server, monkeypatch):
    monkeypatch.setenv("OPENAI_API_KEY", KEY)
    translator = connect("openai", url=f"{server.url}/v1/?api-version=2")
    assert translator.translate(["Otevřít {target}"]) == ["Otvoriť {target}"]
    [(path, headers, body)] = server.requests
    assert path == "/v1/chat/completions?api-version=2"
    assert headers["Authorization"] == f"Bearer {KEY}"
    assert (body["model"], body["temperature"]) == ("tiny", 0)
    assert "from Czech (cs) into Slovak (sk)" in body["messages"][0]["content"]
    assert body["messages"][1] == {"role": "user", "content": "Otevřít [X1X]"}


@pytest.mark.parametrize(
    "content",
    ["<think>Hm,\nSlovak.</think>\n\nNový súbor", '"Nový súbor"', "```text\nNový\nsúbor\n```"],
)
def test_openai_wrapping_is_removed(connect, server, content):
    server.script.append(completion(content))
    assert connect("openai").translate(["Nový soubor"]) == ["Nový súbor"]


@pytest.mark.parametrize("reply", [completion("Nový", "length"), completion(None)])
def test_openai_half_answers_are_not_used(connect, server, caplog, reply):
    server.script.append(reply)
    translator = connect("openai", "concurrency = 1")
    assert translator.translate(["Nový soubor", "Seznam"]) == ["Nový soubor", "Zoznam"]
    assert "the translation of 'Nový soubor' was" in caplog.text


def test_a_lost_or_doubled_placeholder_is_repaired(connect, server):
    server.script.append(completion("Súbor [X1X] [x1x] chýba"))
    assert connect("openai").translate(["Soubor %s chybí %d"]) == ["Súbor %s chýba %d"]


def test_libretranslate_request_and_alternatives(connect, server, monkeypatch):
    monkeypatch.setenv("MY_KEY", KEY)
    translator = connect("libretranslate", 'api_key_env = "MY_KEY"\nalternatives = 1')
    [result] = translator.results(["soubor"], nbest=2)
    assert [candidate.text for candidate in result.candidates] == ["súbor", "soubor"]
    [(path, _, body)] = server.requests
    fields = {"source": "cs", "target": "sk", "format": "text", "alternatives": 1, "api_key": KEY}
    assert (path, body) == ("/translate", {"q": ["soubor"], **fields})


def test_libretranslate_fits_the_servers_limits(connect, caplog):
    long, lines = " ".join(["soubor"] * 40), [f"soubor {number}" for number in range(30)]
    expected = [line.replace("soubor", "súbor") for line in lines]
    assert connect("libretranslate").translate([long, *lines]) == [long, *expected]
    assert "exceeds text limit" in caplog.text


@BOTH
@pytest.mark.parametrize(
    ("script", "waits"),
    [
        ([(503, b"busy"), "hang up"], [0.5, 1]),
        ([(429, {"error": "slow down"}, {"Retry-After": "7"})], [7]),
        ([(429, b"", {"Retry-After": "Thu, 01 Jan 1970 00:00:30 GMT"})], [30]),
        ([(429, b"", {"Retry-After": "Thu, 01 Jan 99999 00:00:30 GMT"})], [0.5]),
    ],
)
def test_a_passing_failure_is_tried_again(connect, server, delays, engine, script, waits):
    server.script += script
    assert connect(engine).translate(["soubor"]) == ["súbor"]
    assert delays == waits


@BOTH
@pytest.mark.parametrize(
    ("script", "message"),
    [
        ([(500, {"error": {"message": "out of memory"}})] * 3, 'answered 500: "out of memory"'),
        ([(400, {"error": "sk is not supported"})], "sk is not supported"),
        ([(429, {"error": {"message": "pay", "code": "insufficient_quota"}})], "429"),
        ([(429, b"", {"Retry-After": "3600"})], "429"),
        ([(307, b"", {"Location": "/elsewhere"})], "307.*Check `url`"),
        ([(200, b"<html>")], "did not answer in JSON"),
        ([(200, {"translatedText": ["a", "b"], "choices": []})], "Check `url`"),
        ([(200, b" " * 2000)], "sent over"),
    ],
)
def test_a_lasting_failure_is_an_error(connect, server, monkeypatch, engine, script, message):
    monkeypatch.setattr(service, "MAX_REPLY", 1000)
    server.script += script
    with pytest.raises(EngineError, match=message):
        connect(engine).translate(["soubor"])
    assert len(server.requests) == len(script)


def test_a_silent_server(connect, server):
    server.script.append("hang")
    with pytest.raises(EngineError, match=r"no answer in 0\.3 s"):
        connect("openai", "timeout = 0.3\nretries = 0").translate(["soubor"])


def test_a_server_that_is_down(connect):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{not_listening.getsockname()[1]}"
        with pytest.raises(EngineError, match="cannot be reached"):
            connect("libretranslate", url=url).translate(["soubor"])


@BOTH
def test_the_key_reaches_no_message(connect, server, monkeypatch, caplog, engine):
    caplog.set_level(logging.DEBUG)
    monkeypatch.setenv("MY_KEY", KEY)
    server.script.append((401, {"error": f"{KEY} is wrong"}))
    with pytest.raises(EngineError, match=r"\*\*\* is wrong.*MY_KEY") as caught:
        connect(engine, 'api_key_env = "MY_KEY"').translate(["soubor"])
    assert KEY not in f"{caught.value} {caplog.text}"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "url: this key is required"),
        ('url = "127.0.0.1"', "starting with http"),
        (f'url = "http://me:{KEY}@127.0.0.1"', "keep keys out of the address"),
        (f'url = "http://127.0.0.1"\napi_key = "{KEY}"', "Did you mean 'api_key_env'"),
        (f'url = "http://127.0.0.1"\napi_key_env = "{KEY}"', "should match pattern"),
        ('url = "http://127.0.0.1"\napi_key_env = "UNSET_KEY"', "Export UNSET_KEY"),
        ('url = "http://127.0.0.1"\napi_key_env = "TWO_LINES"', "Copy it again"),
    ],
)
def test_bad_options_are_refused_on_loading(load, monkeypatch, options, message):
    monkeypatch.setenv("TWO_LINES", f"{KEY}\nmore")
    with pytest.raises(InputError, match=message) as caught:
        load(f"[engines.libretranslate]\n{options}")
    assert KEY not in str(caught.value)

"""A real server on loopback, over throwaway engines that translate word for word."""

import socket
import threading
from contextlib import ExitStack, contextmanager
from dataclasses import replace

import httpx
import pytest
import uvicorn

from hybridmt import (
    Component,
    Engine,
    EngineError,
    Enricher,
    Hypothesis,
    Options,
    Ranker,
    hookimpl,
)
from hybridmt.server.app import create_app
from hybridmt.server.service import open_service
from hybridmt.server.settings import Settings

WORDS = {"nelze": "nedá sa", "uložit": "uložiť", "prázdný": "prázdny", "řádek": "riadok"}
WORDS |= {"datei": "súbor"}


class Hold:
    """Keeps an engine with `slow = true` inside its call, from the word `čekej` on."""

    def __init__(self):
        self.entered, self.released = threading.Event(), threading.Event()


class SlipOptions(Options):
    word: str = ""
    slow: bool = False


class Slip(Engine):
    """Leaves one word as it is, and fails on `jed`."""

    options_model = SlipOptions
    hold = None

    def translate(self, sentences, nbest=1, explain=False):
        words = {word.lower() for sentence in sentences for word in sentence.words}
        if "jed" in words:
            raise EngineError("/secret/model is broken")
        if self.options.slow and "čekej" in words:
            Slip.hold.entered.set()
            Slip.hold.released.wait(60)
        known = {word: text for word, text in WORDS.items() if word != self.options.word}
        texts = (" ".join(known.get(w.lower(), w) for w in s.words) for s in sentences)
        return [[Hypothesis(tuple(t.split()), trace={"rules": [{"wrote": t}]})] for t in texts]


class Length(Enricher):
    factors = ("length",)

    def annotate(self, sentences, side):
        def measured(token):
            return token._replace(factors={"length": f"L{len(token.form)}"})

        return [replace(s, tokens=tuple(map(measured, s.tokens))) for s in sentences]


class Loyal(Ranker):
    """Always takes the engine `a`, whatever the combiner says."""

    def rank(self, batch, combined):
        return [list(item.outputs.get("a", ())) for item in batch]


class Plugin:
    @hookimpl
    def hybridmt_engines(self):
        return [Component("slip", Slip)]

    @hookimpl
    def hybridmt_enrichers(self):
        return [Component("length", Length)]

    @hookimpl
    def hybridmt_rankers(self):
        return [Component("loyal", Loyal)]


SLIPS = """target = "sk"
enrichers.length = {}
combiner.weights.confidence = 50  # The majority wins each word.
engines.a = { use = "slip", word = "uložit" }
engines.b = { use = "slip", word = "prázdný" }
engines.c = { use = "slip", word = "řádek", slow = true }
"""
CONFIGS = {
    "cs": f'source = "cs"\n{SLIPS}',
    "pl": f'source = "pl"\nranker.use = "loyal"\n{SLIPS}',
    "de": 'source = "de"\ntarget = "sk"\n[engines.slip]\n',
}


@contextmanager
def running(folder, sources, **options):
    for source in sources:
        (folder / f"{source}.toml").write_text(CONFIGS[source], encoding="utf-8")
    settings = Settings(**{"surveys": folder / "surveys.sqlite3", "deadline": 60.0, **options})
    configs = [str(folder / f"{source}.toml") for source in sources]
    with (
        open_service(configs, None, settings, [Plugin()]) as service,
        socket.socket(proto=socket.IPPROTO_TCP) as listener,
    ):
        listener.bind(("127.0.0.1", 0))
        listener.listen()
        config = uvicorn.Config(create_app(service, settings), log_config=None, ws="none")
        server = uvicorn.Server(config)
        thread = threading.Thread(target=server.run, args=([listener],))
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread.start()
        try:
            with httpx.Client(base_url=url, timeout=60, trust_env=False) as client:
                client.url = url
                yield client
        finally:
            server.should_exit = True
            thread.join()


@pytest.fixture(scope="session")
def client(tmp_path_factory):
    """A client of a service for Czech, Polish and German into Slovak."""
    with running(tmp_path_factory.mktemp("service"), ["cs", "pl", "de"]) as found:
        yield found


@pytest.fixture
def serve(tmp_path):
    """`serve(queue=1)` starts a Czech-Slovak service with these settings, and gives a client."""
    with ExitStack() as stack:
        yield lambda **options: stack.enter_context(running(tmp_path, ["cs"], **options))


@pytest.fixture
def hold():
    Slip.hold = Hold()
    yield Slip.hold
    Slip.hold.released.set()


@pytest.fixture(scope="session")
def upload():
    """`upload(client, source, first, second)` asks for a survey of three lists of lines."""

    def send(client, *texts, headers=None, **fields):
        contents = [t if isinstance(t, bytes) else "\n".join(t).encode() for t in texts]
        names = {"source": "source.txt", "first": "ours.txt", "second": "theirs.txt"}
        files = {k: (name, c) for (k, name), c in zip(names.items(), contents, strict=True)}
        return client.post("/surveys", files=files, data=fields, headers=headers)

    return send

"""Stand-ins for outside systems: loopback servers, a tiny neural model and a tiny Moses model."""

import io
import json
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

# Model-written Czech and Slovak.
WORDS = {
    "otevřít": "otvoriť",
    "zavřít": "zavrieť",
    "soubor": "súbor",
    "seznam": "zoznam",
    "nový": "nový",
}
CASED_WORDS = WORDS | {word.capitalize(): other.capitalize() for word, other in WORDS.items()}


def to_slovak(text):
    return re.sub(r"\w+", lambda word: CASED_WORDS.get(word[0], word[0]), text)


class Handler(BaseHTTPRequestHandler):
    """Answers as OpenAI and LibreTranslate do, after the replies in the server's `script`."""

    def do_POST(self):
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.requests.append((self.path, self.headers, body))
        reply = self.server.script.pop(0) if self.server.script else self.answer(body)
        if reply == "hang":
            self.server.stopping.wait()
        elif reply != "hang up":
            self.send(*reply)

    def answer(self, body):
        if "messages" in body:
            message = {"role": "assistant", "content": to_slovak(body["messages"][-1]["content"])}
            return 200, {"choices": [{"message": message, "finish_reason": "stop"}]}
        if len(body["q"]) > 8 or max(map(len, body["q"])) > 200:
            return 400, {"error": "Invalid request: request exceeds text limit"}
        reply = {"translatedText": list(map(to_slovak, body["q"]))}
        if body.get("alternatives"):
            reply["alternatives"] = [[text] for text in body["q"]]
        return 200, reply

    def send(self, status, content, headers=None):
        content = content if isinstance(content, bytes) else json.dumps(content).encode()
        self.send_response(status)
        for name, value in {"Content-Length": len(content), **(headers or {})}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def mt_server():
    with pytest.MonkeyPatch.context() as patch, ThreadingHTTPServer(("127.0.0.1", 0), Handler) as s:
        patch.setenv("no_proxy", "*")
        for variable in ("OPENAI_API_KEY", "LIBRETRANSLATE_API_KEY"):
            patch.delenv(variable, raising=False)
        s.requests, s.script, s.stopping = [], [], threading.Event()
        s.url = f"http://127.0.0.1:{s.server_port}"
        threading.Thread(target=s.serve_forever, args=(0.01,), daemon=True).start()
        yield s
        s.stopping.set()
        s.shutdown()


def write_transformer(folder, source, target, adds_end, positions=128):
    """A real Transformer whose weights are set so that its nth word translates the source's nth.

    A state is a one-hot word beside a one-hot position. The decoder attends to its own position,
    or else to the last.
    """
    import numpy as np
    from ctranslate2.specs import TransformerSpec

    size = len(source)
    width = size + positions
    eye = np.eye(width, dtype=np.float32)
    word, place = eye * (np.arange(width) < size), eye * (np.arange(width) >= size)
    spec = TransformerSpec.from_config(1, 1)
    spec.encoder.embeddings[0].weight = eye[:size].copy()
    spec.decoder.embeddings.weight = 0 * eye[:size]
    for side in (spec.encoder, spec.decoder):
        side.scale_embeddings = False
        side.position_encodings.encodings = eye[size:].copy()
        layer = side.layer[0]
        own, ffn = layer.self_attention, layer.ffn
        own.linear[0].weight = np.zeros((3 * width, width), np.float32)
        own.linear[1].weight, ffn.linear_0.weight, ffn.linear_1.weight = 0 * eye, 0 * eye, 0 * eye
        for part in (side, own, ffn, getattr(layer, "attention", ffn)):
            part.layer_norm.gamma, part.layer_norm.beta = 1 + 0 * eye[0], 0 * eye[0]
    query, keys_and_values, output = spec.decoder.layer[0].attention.linear
    query.weight, query.bias = 100 * place, 5 * eye[size:].T @ np.arange(positions, dtype=eye.dtype)
    keys_and_values.weight, output.weight = np.vstack([place, word]), eye
    spec.decoder.projection.weight = eye[:size].copy()
    spec.config.add_source_eos = adds_end
    spec.register_source_vocabulary(source)
    spec.register_target_vocabulary(target)
    spec.validate()
    spec.optimize()
    folder.mkdir(exist_ok=True)
    spec.save(str(folder))


@pytest.fixture(scope="session")
def neural_model(tmp_path_factory):
    """`neural_model(layout)` makes a folder of layout `opus`, `argos` or `argos-bpe`."""
    import sentencepiece

    letters = "".join(map(chr, range(33, 127)))
    pieces = io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter([letters]),
        model_writer=pieces,
        model_type="char",
        character_coverage=1,
        normalization_rule_name="identity",
        user_defined_symbols=list(CASED_WORDS),
        minloglevel=2,
    )
    marks = ["<unk>", "<s>", "</s>"]

    def make(layout):
        folder = tmp_path_factory.mktemp(layout)
        if layout == "argos-bpe":
            (folder / "bpe.model").write_text("#version: 0.2\no u\ns ou\no r</w>\nb or</w>\n")
            source, target = ["sou@@", "bor", "."], ["sú@@", "bor", "."]
        else:
            source = ["▁", *letters, *CASED_WORDS]
            target = ["▁", *letters, *CASED_WORDS.values()]
            for name in (
                ["source.spm", "target.spm"] if layout == "opus" else ["sentencepiece.model"]
            ):
                (folder / name).write_bytes(pieces.getvalue())
        model = folder if layout == "opus" else folder / "model"
        write_transformer(model, marks + source, marks + target, adds_end=layout != "opus")
        return folder

    return make


@pytest.fixture(scope="session")
def moses_model(tmp_path_factory):
    """`moses_model(phrases, input_factors, output_factors)` writes a model and gives its ini."""

    def make(phrases=None, input_factors=1, output_factors=1):
        folder = tmp_path_factory.mktemp("moses")
        entries = phrases or [(word, other, 0.9) for word, other in WORDS.items()]
        table = "".join(f"{s} ||| {t} ||| {p} ||| 0-0\n" for s, t, p in entries)
        (folder / "phrase-table").write_text(table, encoding="utf-8")
        inputs, outputs = (list(map(str, range(n))) for n in (input_factors, output_factors))
        sections = {
            "input-factors": inputs,
            "mapping": ["0 T 0"],
            "distortion-limit": ["0"],
            "feature": [
                "UnknownWordPenalty",
                "WordPenalty",
                "Distortion",
                "PhraseDictionaryMemory name=TM0 num-features=1 path=phrase-table "
                f"input-factor={','.join(inputs)} output-factor={','.join(outputs)}",
            ],
            "weight": ["UnknownWordPenalty0= 1", "WordPenalty0= 0", "Distortion0= 1", "TM0= 1"],
        }
        ini = folder / "moses.ini"
        ini.write_text("".join("\n".join([f"[{k}]", *v, "\n"]) for k, v in sections.items()))
        return ini

    return make

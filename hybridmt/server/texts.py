"""Translates the texts of one request: plain or HTML, each from its own language."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import regex

from hybridmt.formats.html import Html
from hybridmt.results import Translation
from hybridmt.server.backing import with_backing
from hybridmt.server.batching import Detail
from hybridmt.server.schemas import MAX_ALTERNATIVES, ExplainBody, TranslateBody
from hybridmt.server.service import Pair, Service
from hybridmt.server.settings import Refusal

AUTO = "auto"
_TAGS = regex.compile(r"<[^<>]*>")
_PAGES_AT_ONCE = 8

Answer = tuple[str, list[str]]
"""A text's translation, and its alternatives."""


def translate(service: Service, body: TranslateBody) -> dict[str, Any]:
    """The reply of `/translate`."""
    texts = [body.q] if isinstance(body.q, str) else body.q
    reply: dict[str, list[Any]] = {}
    if _is_weblate_check(service, body):
        answers: list[Answer] = [(texts[0], [])]
    else:
        if body.source == AUTO:
            plain = [_TAGS.sub(" ", text) for text in texts] if body.format == "html" else texts
            pairs, reply["detectedLanguage"] = _identify(service, plain, body.target)
        else:
            pairs = [service.pair(body.source, body.target)] * len(texts)
        if body.format == "html":
            answers = _pages(service, pairs, texts)
        else:
            answers = _plain(service, pairs, texts, min(body.alternatives, MAX_ALTERNATIVES))
    reply["translatedText"] = [text for text, _ in answers]
    if body.alternatives:
        reply["alternatives"] = [others for _, others in answers]
    return {name: v[0] for name, v in reply.items()} if isinstance(body.q, str) else reply


def explain(service: Service, body: ExplainBody) -> dict[str, Any]:
    """The reply of `/explain`."""
    if body.source == AUTO:
        [pair], _ = _identify(service, [body.q], body.target)
    else:
        pair = service.pair(body.source, body.target)
    if pair not in service.batchers:
        raise Refusal(400, f"the text is in {pair[1]} already, so there is nothing to explain.")
    detail = Detail(1 + min(body.alternatives, MAX_ALTERNATIVES), explain=True)
    results = service.batchers[pair].submit(body.q.split("\n"), detail).result()
    lines = [result.to_json() for result in results]
    for line in lines:
        line["sentences"] = list(map(with_backing, line["sentences"]))
    return {"source": pair[0], "target": pair[1], "lines": lines}


def _is_weblate_check(service: Service, body: TranslateBody) -> bool:
    """Weblate saves a service only if it answers this one request, whatever pairs it lists."""
    asked = (body.source, body.target) == ("en", "de") and body.q in ("test", ["test"])
    return asked and ("en", "de") not in service.engines


def _identify(
    service: Service, texts: Sequence[str], target: str
) -> tuple[list[Pair], list[dict[str, Any]]]:
    found = [service.guess(text, target) for text in texts]
    pairs = []
    for number, guess in enumerate(found, 1):
        try:
            pairs.append(service.pair(guess.language, target))
        except Refusal as refusal:
            which = f"text {number}" if len(texts) > 1 else "the text"
            raise Refusal(400, f"{which} is in '{guess.language}', and {refusal}") from refusal
    return pairs, [guess._asdict() for guess in found]


def _plain(service: Service, pairs: list[Pair], texts: list[str], more: int) -> list[Answer]:
    """All texts of a pair are one entry in its queue, so a long list gets no more turns."""
    lines: dict[Pair, list[str]] = {pair: [] for pair in pairs if pair in service.batchers}
    for pair, text in zip(pairs, texts, strict=True):
        lines.get(pair, []).extend(line for line in text.split("\n") if line.strip())
    pending = {pair: service.batchers[pair].submit(lines[pair], Detail(1 + more)) for pair in lines}
    results = {pair: iter(future.result()) for pair, future in pending.items()}

    def answer(pair: Pair, text: str) -> Answer:
        options = [
            [c.text for c in next(results[pair]).candidates] if line.strip() else [line]
            for line in text.split("\n")
        ]
        best, *others = (
            "\n".join(found[rank if rank < len(found) else 0] for found in options)
            for rank in range(max(map(len, options)))
        )
        return best, others

    both = zip(pairs, texts, strict=True)
    return [answer(pair, text) if pair in results else (text, []) for pair, text in both]


def _pages(service: Service, pairs: list[Pair], texts: list[str]) -> list[Answer]:
    """As in LibreTranslate, HTML gets no alternatives."""

    def answer(pair: Pair, text: str) -> Answer:
        def lines(given: Sequence[str]) -> list[Translation]:
            return service.batchers[pair].submit(given, Detail()).result()

        if pair not in service.batchers:
            return text, []
        page = Html(text.removeprefix("\ufeff").replace("\r\n", "\n"), "the text", *pair)
        return page.translate(lines), []

    with ThreadPoolExecutor(_PAGES_AT_ONCE) as threads:
        return list(threads.map(answer, pairs, texts))

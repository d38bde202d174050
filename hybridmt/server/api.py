"""The routes of the LibreTranslate API, and those that explain and report health."""

from collections.abc import Sequence
from importlib.metadata import version
from typing import Annotated, Any

from babel import Locale
from fastapi import APIRouter, Form, Request, Response, UploadFile
from pydantic_core import to_json

from hybridmt.languages import base_language
from hybridmt.server import schemas, texts
from hybridmt.server.guards import Gate
from hybridmt.server.schemas import DetectBody, ExplainBody, TranslateBody, documented, parse
from hybridmt.server.service import Service
from hybridmt.server.settings import Refusal, Settings
from hybridmt.server.uploads import uploaded_lines

_LIKELY = 10.0  # The least confidence of a further language that `/detect` lists.

Encoding = Annotated[str, Form(pattern=r"^[\w -]{0,30}$", description="If it is not Unicode.")]


def translation_routes(service: Service, gate: Gate, settings: Settings) -> APIRouter:
    """The routes that take text, and so need a key."""
    router = APIRouter(tags=["Translation"])

    def admit(request: Request, key: str | None, q: str | Sequence[str]) -> None:
        gate.check_key(request, key)
        items, limit = [q] if isinstance(q, str) else q, settings.max_characters
        if len(items) > schemas.MAX_TEXTS:
            raise Refusal(413, f"the request has over {schemas.MAX_TEXTS} texts. Split it.")
        if (size := sum(map(len, items))) > limit:
            problem = f"the request has {size:,} characters, and the limit is {limit:,}."
            raise Refusal(413, f"{problem} Split it.")

    @router.post(
        "/translate", response_model=schemas.Translated, openapi_extra=documented(TranslateBody)
    )
    async def translate(request: Request) -> Response:
        """Translate a text, or a list of texts."""
        body = await parse(request, TranslateBody)
        admit(request, body.api_key, body.q)
        return await gate.run(lambda: _json(texts.translate(service, body)))

    @router.post(
        "/explain", response_model=schemas.Explained, openapi_extra=documented(ExplainBody)
    )
    async def explain(request: Request) -> Response:
        """Translate, with each engine's output and trace, the network and the candidates."""
        body = await parse(request, ExplainBody)
        admit(request, body.api_key, body.q)
        if body.q.count("\n") >= schemas.MAX_TEXTS:
            raise Refusal(413, f"the text has over {schemas.MAX_TEXTS} lines. Split it.")
        return await gate.run(lambda: _json(texts.explain(service, body)))

    @router.post("/detect", openapi_extra=documented(DetectBody))
    async def detect(request: Request) -> list[schemas.Detection]:
        """Identify a text's language. The likeliest comes first."""
        body = await parse(request, DetectBody)
        admit(request, body.api_key, body.q)
        best, *others = await gate.run(lambda: service.detector.rank(body.q))
        likely = [best, *(other for other in others if other.confidence >= _LIKELY)]
        return [schemas.Detection(**found._asdict()) for found in likely]

    @router.post("/read")
    async def read(request: Request, file: UploadFile, encoding: Encoding = "") -> dict[str, str]:
        """The `text` of a file, whatever its compression, Unicode encoding and line ends."""
        gate.check_key(request)
        lines = await gate.run(lambda: uploaded_lines(file, encoding, settings.max_upload))
        return {"text": "\n".join(lines)}

    return router


def status_routes(service: Service, gate: Gate, settings: Settings) -> APIRouter:
    """The routes that need no key."""
    router = APIRouter(tags=["Service"])
    names, release = Locale("en").languages, version("hybridmt")

    @router.get("/languages")
    async def languages() -> list[schemas.Language]:
        """Every served language. One that is only translated into has no targets."""
        return [
            schemas.Language(
                code=code,
                name=names.get(code.replace("-", "_")) or names.get(base_language(code), code),
                targets=[target for source, target in service.engines if source == code],
            )
            for code in dict.fromkeys(code for pair in service.engines for code in pair)
        ]

    @router.get("/frontend/settings")
    async def frontend_settings() -> dict[str, Any]:
        """What a client should know before it sends text."""
        keys = bool(settings.keys)
        return {"apiKeys": keys, "keyRequired": keys, "charLimit": settings.max_characters}

    @router.get("/health")
    async def health() -> dict[str, Any]:
        """The loaded systems with their engines, and the number of requests under way."""
        systems = [
            {"source": source, "target": target, "engines": engines}
            for (source, target), engines in service.engines.items()
        ]
        return {"status": "ok", "version": release, "systems": systems, "queue": gate.under_way}

    return router


def _json(value: object) -> Response:
    """A trace is a plugin's own, and may hold what JSON has no form for."""
    return Response(
        to_json(value, inf_nan_mode="null", fallback=str), media_type="application/json"
    )

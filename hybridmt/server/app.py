"""Puts the routes, the pages and the guards together."""

from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.middleware.cors import CORSMiddleware
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from hybridmt.errors import InputError
from hybridmt.server.api import status_routes, translation_routes
from hybridmt.server.guards import Gate, Guard, refuse
from hybridmt.server.schemas import Error, invalid
from hybridmt.server.service import Service
from hybridmt.server.settings import Refusal, Settings
from hybridmt.server.survey_api import survey_routes

_STATIC = Path(__file__).with_name("static")
_PAGES = {"/": "workbench", "/evaluate": "evaluate", "/judge": "judge", "/docs": "docs"}


def create_app(service: Service, settings: Settings) -> FastAPI:
    """The application. FastAPI's own API pages load scripts from a CDN, so `/docs` is ours."""
    app = FastAPI(
        title="hybridmt",
        summary="The LibreTranslate API, explanations, and blind pairwise evaluation.",
        version=version("hybridmt"),
        docs_url=None,
        redoc_url=None,
        responses={"default": {"model": Error, "description": "A refusal"}},
    )
    gate = Gate(settings)
    app.include_router(translation_routes(service, gate, settings))
    app.include_router(status_routes(service, gate, settings))
    app.include_router(survey_routes(gate, settings))
    for path, name in _PAGES.items():
        app.add_route(path, _page(name), include_in_schema=False)
    app.mount("/static", StaticFiles(directory=_STATIC))
    for kind in (Refusal, InputError, RequestValidationError, HTTPException):
        app.add_exception_handler(kind, _error)
    app.add_middleware(Guard, settings)
    if settings.origins:
        app.add_middleware(
            CORSMiddleware, settings.origins, allow_methods=["*"], allow_headers=["*"]
        )
    return app


def _page(name: str) -> Callable[[Request], Response]:
    return lambda _request: FileResponse(_STATIC / f"{name}.html")


async def _error(_request: Request, error: Exception) -> Response:
    if isinstance(error, Refusal):
        return refuse(error)
    if isinstance(error, RequestValidationError):
        return refuse(invalid(error.errors()))
    if isinstance(error, HTTPException):
        response = refuse(Refusal(error.status_code, error.detail))
        response.headers.update(error.headers or {})
        return response
    return refuse(Refusal(400, str(error)))

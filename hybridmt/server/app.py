"""Puts the routes, the pages and the guards together."""

from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from string import Template

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.middleware.cors import CORSMiddleware
from fastapi.responses import HTMLResponse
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
_PAGES = {
    "/": ("workbench", "Workbench"),
    "/evaluate": ("evaluate", "Human evaluation"),
    "/judge": ("judge", "Which translation is better?"),
    "/docs": ("docs", "API"),
}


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
    for path, (name, title) in _PAGES.items():
        app.add_route(path, _page(name, title), include_in_schema=False)
    app.mount("/static", StaticFiles(directory=_STATIC))
    for kind in (Refusal, InputError, RequestValidationError, HTTPException):
        app.add_exception_handler(kind, _error)
    app.add_middleware(Guard, settings)
    if settings.origins:
        app.add_middleware(
            CORSMiddleware, settings.origins, allow_methods=["*"], allow_headers=["*"]
        )
    return app


def _page(name: str, title: str) -> Callable[[Request], Response]:
    """A page in the common layout. Judges get no menu: the other pages are not for them."""

    def part(file: str) -> str:
        return (Path(__file__).with_name("pages") / f"{file}.html").read_text(encoding="utf-8")

    menu = "" if name == "judge" else part("menu")
    page = Template(part("layout")).substitute(
        name=name, title=title, menu=menu, content=part(name)
    )
    return lambda _request: HTMLResponse(page)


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

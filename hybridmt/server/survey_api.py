"""The routes of human evaluation. Creating a survey needs a key; a link is a key of its own."""

import unicodedata
from pathlib import PurePath
from typing import Annotated, Any

from fastapi import APIRouter, Form, Path, Request, UploadFile
from pydantic import AfterValidator, BaseModel, Field

from hybridmt.errors import InputError
from hybridmt.server.api import Encoding
from hybridmt.server.guards import Gate
from hybridmt.server.settings import Settings
from hybridmt.server.surveys import Choice, Surveys
from hybridmt.server.uploads import uploaded_lines, uploaded_name

MAX_SENTENCES = 10_000

Token = Annotated[str, Path(max_length=100)]
Label = Annotated[str, Form(max_length=200)]


def _folded(name: str) -> str:
    folded = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
    if not folded:
        raise ValueError("a name is needed")
    return folded


class Judge(BaseModel):
    """Who is judging."""

    judge: Annotated[str, Field(min_length=1, max_length=100), AfterValidator(_folded)] = Field(
        description="The same name, in any letter case, resumes."
    )


class Answer(Judge):
    """Which of the two translations of a line is better."""

    line: int = Field(ge=1, le=MAX_SENTENCES)
    choice: Choice


def survey_routes(gate: Gate, settings: Settings) -> APIRouter:
    """The routes over the store that `settings` names."""
    router, surveys = APIRouter(tags=["Human evaluation"]), Surveys(settings.surveys)

    @router.post("/surveys", status_code=201)
    async def create_survey(
        request: Request,
        source: UploadFile,
        first: UploadFile,
        second: UploadFile,
        title: Label = "",
        first_name: Label = "",
        second_name: Label = "",
        min_answers: Annotated[int, Form(ge=1, le=100, description="For a verdict.")] = 3,
        encoding: Encoding = "",
    ) -> dict[str, Any]:
        """Upload a source and two outputs, to get the judges' `link` and the `owner`'s token."""
        gate.check_key(request)
        given = ((first_name, first), (second_name, second))
        names = [name.strip() or PurePath(uploaded_name(file)).stem for name, file in given]
        if names[0] == names[1]:
            names = [f"{names[0]} (first)", f"{names[1]} (second)"]

        def create() -> dict[str, Any]:
            rows = _rows([source, first, second], encoding, settings.max_upload)
            return surveys.create(
                title.strip() or " against ".join(names), names, rows, min_answers
            )

        return await gate.run(create)

    @router.post("/surveys/{link}/question")
    async def question(link: Token, body: Judge) -> dict[str, Any]:
        """The judge's present `sentence`, with its translations `a` and `b` in random order."""
        return await gate.run(lambda: surveys.question(link, body.judge))

    @router.post("/surveys/{link}/answer")
    async def answer(link: Token, body: Answer) -> dict[str, Any]:
        """Record an answer, and get the next question."""
        return await gate.run(lambda: surveys.answer(link, body.judge, body.line, body.choice))

    @router.get("/results/{owner}")
    async def results(owner: Token) -> dict[str, Any]:
        """The preferences with their confidence intervals and sufficiency, and every answer."""
        return await gate.run(lambda: surveys.results(owner))

    @router.delete("/results/{owner}", status_code=204)
    async def delete_survey(owner: Token) -> None:
        """Remove a survey and its answers."""
        await gate.run(lambda: surveys.delete(owner))

    return router


def _rows(files: list[UploadFile], encoding: str, limit: int) -> list[tuple[str, ...]]:
    """The files side by side. Blank lines at their ends may differ in number."""
    texts = [uploaded_lines(file, encoding, limit) for file in files]
    size = max((n for lines in texts for n, line in enumerate(lines, 1) if line.strip()), default=0)
    if any(len(lines) < size for lines in texts):
        counts = (f"{uploaded_name(f)} has {len(t)}" for f, t in zip(files, texts, strict=True))
        problem = f"the files differ in their number of lines: {', '.join(counts)}."
        raise InputError(f"{problem} Give one line in each for every sentence.")
    if size > MAX_SENTENCES:
        raise InputError(f"the files have over {MAX_SENTENCES:,} lines. Give a sample.")
    return list(zip(*(lines[:size] for lines in texts), strict=True))

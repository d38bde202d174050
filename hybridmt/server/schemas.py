"""The bodies of the translation routes, which come as JSON or as a form."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal, TypeVar
from urllib.parse import parse_qsl

from fastapi import Request
from pydantic import BaseModel, Field, ValidationError, model_validator

from hybridmt.server.settings import Refusal

MAX_TEXTS = 1000
MAX_ALTERNATIVES = 10
_MAX_FIELDS = 1000
_FORMS = ("application/x-www-form-urlencoded", "multipart/form-data")

Code = Annotated[str, Field(min_length=1, max_length=35)]
Model = TypeVar("Model", bound=BaseModel)


class _Body(BaseModel):
    api_key: str | None = Field(None, description="Needed if the service has keys.")

    @model_validator(mode="before")
    @classmethod
    def _drop_unset(cls, values: Any) -> Any:
        """Clients send null or an empty field for an option that they do not use."""
        if not isinstance(values, dict):
            return values
        return {name: v for name, v in values.items() if name == "q" or v not in (None, "")}


class DetectBody(_Body):
    """A text whose language is wanted."""

    q: str = Field(description="The text.")


class ExplainBody(DetectBody):
    """A text to translate and explain, line by line."""

    source: Code = Field(description="A language code, or `auto`.")
    target: Code = Field(description="A language code.")
    alternatives: int = Field(
        4, ge=0, description=f"Further candidates; {MAX_ALTERNATIVES} at most."
    )


class TranslateBody(_Body):
    """A text or several to translate."""

    q: str | list[str] = Field(description=f"The text, or in JSON a list of up to {MAX_TEXTS}.")
    source: Code = Field(description="A language code, or `auto` to identify each text's.")
    target: Code = Field(description="A language code.")
    format: Literal["text", "html"] = Field("text", description="`html` keeps the markup.")
    alternatives: int = Field(
        0, ge=0, description=f"Further candidates; {MAX_ALTERNATIVES} at most."
    )


class Detection(BaseModel):
    """A language, with a confidence from 0 to 100."""

    confidence: float
    language: str


class Translated(BaseModel):
    """Each field is a list if `q` is one."""

    translatedText: str | list[str]
    detectedLanguage: Detection | list[Detection] | None = Field(None, description="For `auto`.")
    alternatives: list[str] | list[list[str]] | None = Field(None, description="If asked for.")


class Explained(BaseModel):
    """The pair that was used, and the explanation of each line."""

    source: str
    target: str
    lines: list[dict[str, Any]] = Field(description="What `translate --json` prints, and backers.")


class Language(BaseModel):
    """A language, and those that it is translated into."""

    code: str
    name: str
    targets: list[str]


class Error(BaseModel):
    """The cause of a refusal, and its remedy."""

    error: str


def documented(model: type[BaseModel]) -> dict[str, Any]:
    """The OpenAPI description of a body that `parse` reads."""
    schema = {"schema": model.model_json_schema()}
    content = dict.fromkeys(("application/json", _FORMS[0]), schema)
    return {"requestBody": {"required": True, "content": content}}


async def parse(request: Request, model: type[Model]) -> Model:
    """The request's values. As in LibreTranslate, a form's may also stand in the query."""
    body = await request.body()
    kind = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    try:
        if kind.endswith("json") or body.lstrip().startswith(b"{"):
            return model.model_validate_json(body.removeprefix(b"\xef\xbb\xbf"))
        if kind == _FORMS[0]:
            return model.model_validate({**request.query_params, **_fields(body)})
        async with request.form(max_files=0, max_part_size=len(body) + 1) as form:
            return model.model_validate({**request.query_params, **form})
    except ValidationError as error:
        raise invalid(error.errors()) from error


def _fields(body: bytes) -> dict[str, str]:
    """Starlette reads unescaped bytes as Latin-1, and `curl -d` sends UTF-8 unescaped."""
    try:
        fields = parse_qsl(body.decode(), True, errors="strict", max_num_fields=_MAX_FIELDS)
    except UnicodeError as error:
        raise Refusal(400, "the form is not UTF-8 text. Send it as UTF-8.") from error
    except ValueError as error:
        raise Refusal(
            400, f"the form has over {_MAX_FIELDS} fields. Escape each & as %26."
        ) from error
    return dict(fields)


def invalid(faults: Sequence[Mapping[str, Any]]) -> Refusal:
    """The refusal for the first of pydantic's faults."""
    names = [
        key for key in faults[0]["loc"] if isinstance(key, str) and key not in ("body", "path")
    ]
    if faults[0]["type"] == "missing" and names:
        return Refusal(400, f"the request has no '{names[0]}'. Add it.")
    subject = f"'{names[0]}'" if names else "the request"
    return Refusal(400, f"{subject} is not valid: {faults[0]['msg']}.")

"""A JSON service over HTTP: its address, its key, and when a request is tried again."""

import json
import os
import re
import time
from collections.abc import Mapping
from email.utils import mktime_tz, parsedate_tz
from typing import Annotated, Any

import httpx
from pydantic import AfterValidator, Field

from hybridmt import EngineError, InputError, Options
from hybridmt_wrappers.text_engine import Seconds

MAX_REPLY = 1 << 24
_CONNECT_TIMEOUT = 5.0
_FIRST_DELAY, _LONGEST_DELAY, _LONGEST_ASKED_DELAY = 0.5, 8.0, 60.0
_PASSING = (408, 409, 429)

Variable = Annotated[str, Field(pattern=r"^[A-Z_][A-Z\d_]*$")]
"""The name of an environment variable. Capitals only, so that a key put here is never shown."""


def _address(text: str) -> str:
    try:
        url = httpx.URL(text)
    except httpx.InvalidURL:
        url = httpx.URL()
    if url.scheme not in ("http", "https") or not url.host:
        raise ValueError("give the server's address, starting with http:// or https://")
    if url.userinfo:
        raise ValueError("keep keys out of the address: name their variable in `api_key_env`")
    return text


class ServiceOptions(Options):
    """`api_key_env` names the environment variable that holds the key."""

    url: Annotated[str, AfterValidator(_address)]
    api_key_env: Variable
    timeout: Seconds
    retries: int = Field(default=2, ge=0, le=20)


class Refused(EngineError):
    """The server answered with an error status."""

    def __init__(self, message: str, status: int, reason: str) -> None:
        super().__init__(message)
        self.status, self.reason = status, reason


class Service:
    """Posts to `route` under the configured address. No message holds the key."""

    def __init__(self, options: ServiceOptions, route: str) -> None:
        url = httpx.URL(options.url)
        self._url = url.copy_with(path=url.path.rstrip("/").removesuffix(route) + route)
        self._options = options
        self._clients: dict[int, httpx.Client] = {}  # by process: a fork shares no connection
        self.key = _read_key(options)

    def post(self, body: Mapping[str, Any], headers: Mapping[str, str] | None = None) -> Any:
        """The reply's JSON. Lost connections, timeouts, 408, 409, 429 and 5xx are tried again."""
        attempt = 0
        while True:
            delay = min(_FIRST_DELAY * 2**attempt, _LONGEST_DELAY)
            try:
                response, content = self._send(body, headers)
            except httpx.RequestError as error:
                failure = self._unreachable(error)
            else:
                if response.is_success:
                    return self._parse(content)
                failure = self._refused(response.status_code, content)
                asked = _asked_delay(response.headers)
                delay = delay if asked is None else asked
                if not _is_passing(response, content) or delay > _LONGEST_ASKED_DELAY:
                    raise failure
            if attempt == self._options.retries:
                raise failure
            attempt += 1
            time.sleep(delay)

    def error(self, problem: str) -> EngineError:
        """An error that names the server."""
        return EngineError(self._hidden(f"{self._url.copy_with(query=None)} {problem}"))

    def close(self) -> None:
        """Close this process's connections."""
        if client := self._clients.pop(os.getpid(), None):
            client.close()

    def _send(
        self, body: Mapping[str, Any], headers: Mapping[str, str] | None
    ) -> tuple[httpx.Response, bytes]:
        timeout = self._options.timeout
        if os.getpid() not in self._clients:
            limits = httpx.Timeout(timeout, connect=min(timeout, _CONNECT_TIMEOUT))
            self._clients.setdefault(os.getpid(), httpx.Client(timeout=limits))
        client, deadline = self._clients[os.getpid()], time.monotonic() + timeout
        content = bytearray()
        with client.stream("POST", self._url, json=body, headers=headers) as response:
            for piece in response.iter_bytes():
                content += piece
                if len(content) > MAX_REPLY:
                    raise self.error(f"sent over {MAX_REPLY >> 20} MB. Check `url`.")
                if time.monotonic() > deadline:
                    raise httpx.ReadTimeout("the reply trickles")
        return response, bytes(content)

    def _parse(self, content: bytes) -> Any:
        try:
            return json.loads(content)
        except (ValueError, RecursionError):
            raise self.error("did not answer in JSON. Check `url`.") from None

    def _unreachable(self, error: httpx.RequestError) -> EngineError:
        if isinstance(error, httpx.ReadTimeout):
            return self.error(f"gave no answer in {self._options.timeout:g} s. Raise `timeout`.")
        return self.error(f"cannot be reached: {error}. Check `url`, and that the server runs.")

    def _refused(self, status: int, content: bytes) -> EngineError:
        reason = " ".join(self._hidden(_reason(content)).split())[:300]
        reason = "".join(filter(str.isprintable, reason))
        remedy = ""
        if status in (401, 403):
            remedy = f" Put a valid key in the variable {self._options.api_key_env}."
        elif status in (404, 405) or status < 400:
            remedy = " Check `url`."
        return Refused(str(self.error(f'answered {status}: "{reason}".{remedy}')), status, reason)

    def _hidden(self, text: str) -> str:
        for spelling in (json.dumps(self.key)[1:-1], self.key) if self.key else ():
            text = text.replace(spelling, "***")
        return text


def _read_key(options: ServiceOptions) -> str:
    name = options.api_key_env
    key = os.environ.get(name, "").strip()
    if not key and "api_key_env" in options.model_fields_set:
        raise InputError(f"the variable that `api_key_env` names is not set. Export {name}.")
    if not re.fullmatch(r"[!-~]*", key):
        raise InputError(f"the key in {name} has spaces or letters outside ASCII. Copy it again.")
    return key


def _reason(content: bytes) -> str:
    """The message in `{"error": "..."}` or `{"error": {"message": "..."}}`, else the whole body."""
    try:
        error = json.loads(content)["error"]
        return str(error["message"] if isinstance(error, dict) else error)
    except (ValueError, LookupError, TypeError, RecursionError):
        return content.decode(errors="replace")


def _is_passing(response: httpx.Response, content: bytes) -> bool:
    """Whether waiting can help. OpenAI sends 429 for an empty account too."""
    passing = response.status_code in _PASSING or response.is_server_error
    return passing and b"insufficient_quota" not in content


def _asked_delay(headers: httpx.Headers) -> float | None:
    """`Retry-After`, which is seconds or a date."""
    value = headers.get("retry-after", "")
    if re.fullmatch(r"\d+(\.\d+)?", value):
        return float(value)
    try:
        date = parsedate_tz(value)
        return max(0.0, mktime_tz(date) - time.time()) if date else None
    except (ValueError, OverflowError):
        return None

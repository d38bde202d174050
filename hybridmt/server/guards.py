"""What every request must pass: its host and origin, its size, the queue, and its key."""

import asyncio
import hmac
import ipaddress
import logging
import re
import traceback
from collections.abc import Callable
from typing import TypeVar

from anyio import CapacityLimiter, to_thread
from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import Request
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from hybridmt.errors import InputError
from hybridmt.server.settings import Refusal, Settings

log = logging.getLogger(__name__)

T = TypeVar("T")

_READ_TIMEOUT = 60
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


def refuse(refusal: Refusal) -> JSONResponse:
    """LibreTranslate's form of an error."""
    headers = {"Retry-After": "1"} if refusal.status in (429, 503) else None
    return JSONResponse({"error": str(refusal)}, refusal.status, headers)


class Guard:
    """ASGI middleware. The application gets only whole bodies within the limit."""

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app, self._settings = app, settings

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        try:
            self._check_caller(scope["method"], Headers(scope=scope))
            unread = [{"type": "http.request", "body": await self._body(receive)}]
        except Refusal as refusal:
            await refuse(refusal)(scope, receive, send_with_headers)
            return

        async def replay() -> Message:
            return unread.pop() if unread else await receive()

        await self._app(scope, replay, send_with_headers)

    def _check_caller(self, method: str, headers: Headers) -> None:
        """A web page must not reach a local service, by a form or by a name that it rebinds."""
        hosts, origins = self._settings.hosts, self._settings.origins
        host = re.sub(r":\d*$", "", headers.get("host", "localhost")).strip("[]").lower()
        if hosts is not None and host not in ("localhost", *hosts) and not _is_address(host):
            raise Refusal(403, "this host name is not allowed. Give it to --allow-host.")
        foreign = headers.get("sec-fetch-site") in ("cross-site", "same-site")
        if foreign and method != "GET" and not {"*", headers.get("origin")} & set(origins):
            raise Refusal(403, "this site may not call the service. Give it to --allow-origin.")

    async def _body(self, receive: Receive) -> bytes:
        """Too large a body is read and dropped: a client that is still sending hears nothing."""
        limit, pieces, size, more = self._settings.max_upload, [], 0, True
        try:
            async with asyncio.timeout(_READ_TIMEOUT):
                while more:
                    message = await receive()
                    if message["type"] == "http.disconnect":
                        raise Refusal(400, "the request broke off. Send it again.")
                    more, piece = message.get("more_body", False), message.get("body", b"")
                    size += len(piece)
                    if size <= limit:
                        pieces.append(piece)
        except TimeoutError as error:
            if size <= limit:
                raise Refusal(408, f"the request took over {_READ_TIMEOUT} s to come.") from error
        if size > limit:
            raise Refusal(413, f"the request is over the limit of {limit:,} bytes. Split it.")
        return b"".join(pieces)


class Gate:
    """Checks keys, and runs the admitted requests in threads. Use it from the event loop."""

    def __init__(self, settings: Settings) -> None:
        self._keys = [key.encode(errors="replace") for key in settings.keys]
        self._threads = CapacityLimiter(settings.queue)
        self._capacity, self.under_way = settings.queue, 0

    def check_key(self, request: Request, given: str | None = None) -> None:
        """The key is LibreTranslate's `api_key`, or a bearer token."""
        bearer = re.sub(r"(?i)^bearer ", "", request.headers.get("authorization", ""))
        offered = (given or bearer).strip().encode(errors="replace")
        if self._keys and not any(hmac.compare_digest(offered, key) for key in self._keys):
            problem = "the API key is not valid" if offered else "an API key is needed"
            raise Refusal(403, f"{problem}. Ask the service's operator for one.")

    async def run(self, work: Callable[[], T]) -> T:
        """The result of `work`, unless the queue is full."""
        if self.under_way >= self._capacity:
            raise Refusal(429, f"the queue of {self._capacity} requests is full. Try again soon.")
        self.under_way += 1
        try:
            return await to_thread.run_sync(work, abandon_on_cancel=True, limiter=self._threads)
        except (Refusal, InputError):
            raise
        except Exception as error:  # A plugin's fault must not cost the client its connection.
            log.error("a request failed. %s", traceback.format_exc())
            raise Refusal(500, "the service failed on this request. Its log says why.") from error
        finally:
            self.under_way -= 1


def _is_address(host: str) -> bool:
    try:
        ipaddress.ip_address(host)
    except ValueError:
        return False
    return True

"""Starts the service on a socket, and stops it when its requests are answered."""

import ipaddress
import logging
import signal
import socket
from collections.abc import Sequence

import uvicorn

from hybridmt.errors import HybridMTError, InputError
from hybridmt.server.app import create_app
from hybridmt.server.service import open_service
from hybridmt.server.settings import Settings
from hybridmt.server.surveys import Surveys

log = logging.getLogger(__name__)

DRAIN = 60
"""Seconds that the requests under way get after SIGTERM."""


def is_loopback(host: str, port: int) -> bool:
    """Whether only this machine can reach the address. A taken one shows here, before a build."""
    with _bind(host, port) as trial:
        return ipaddress.ip_address(trial.getsockname()[0]).is_loopback


def run(
    configs: Sequence[str], engines: Sequence[str] | None, host: str, port: int, settings: Settings
) -> None:
    """Serve until a signal comes or a worker process dies."""
    if not settings.keys and not is_loopback(host, port):
        log.warning("anyone who can reach %s can use the service. Give --api-keys.", host)
    Surveys(settings.surveys).check()
    # The socket comes second, so that no forked worker holds it open.
    with open_service(configs, engines, settings) as service, _bind(host, port) as listener:
        config = uvicorn.Config(
            create_app(service, settings),
            log_config=None,
            access_log=False,  # A URL may hold a key, a survey's link or a user's text.
            server_header=False,
            ws="none",
            timeout_keep_alive=75,  # Longer than clients keep theirs, so that they close first.
            timeout_graceful_shutdown=DRAIN,
        )
        server = uvicorn.Server(config)

        def stop(*_: object) -> None:
            server.should_exit = True

        # Uvicorn raises the signal again when it has drained; the engines must still be closed.
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, stop)
        service.on_breakdown = stop
        listener.listen(config.backlog)
        place = f"[{host}]" if ":" in host else host
        served = ", ".join(map("-".join, service.engines)) or "human evaluation"
        log.info("Serving %s at http://%s:%d/", served, place, listener.getsockname()[1])
        server.run([listener])
        if service.broken:
            raise HybridMTError("a worker process died, perhaps for lack of memory. Lower -j.")


def _bind(host: str, port: int) -> socket.socket:
    listener = None
    try:
        # With the protocol named, asyncio turns off Nagle's algorithm, which costs 40 ms a reply.
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM, proto=socket.IPPROTO_TCP)
        family, kind, protocol, _, address = min(found, key=lambda entry: entry[0])
        listener = socket.socket(family, kind, protocol)
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
    except (OSError, UnicodeError) as error:
        if listener:
            listener.close()
        raise InputError(
            f"cannot listen on {host}:{port}: {error}. Choose another --host or --port."
        ) from error
    return listener

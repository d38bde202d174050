"""`hybridmt serve`."""

import os
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import click

from hybridmt.cli import common
from hybridmt.errors import InputError
from hybridmt.files import read_lines
from hybridmt.server.settings import Settings

_KEYS = "HYBRIDMT_API_KEYS"
_LIBRARIES = ("fastapi", "py3langid", "python_multipart", "uvicorn")


def _limit(name: str, text: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    default = getattr(Settings, name.replace("-", "_"))
    kind = click.FloatRange(0.001, 86_400) if isinstance(default, float) else click.IntRange(1)
    return click.option(f"--{name}", type=kind, default=default, show_default=True, help=text)


@click.command()
@click.option(
    "-c",
    "--config",
    "configs",
    multiple=True,
    metavar="CONFIG",
    help="A TOML file or a ready system's name. Repeat it for more pairs.",
)
@common.engines_option
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=5000, show_default=True, help="0 picks one."
)
@common.jobs_option
@click.option("--api-keys", type=common.FILE, help=f"A file with one key a line. Also: ${_KEYS}.")
@_limit("max-characters", "Of text in one request.")
@_limit("max-upload", "Bytes in one request.")
@_limit("queue", "Requests that may be under way at once.")
@_limit("deadline", "Seconds after which a batch goes on without a late engine.")
@click.option("--allow-host", multiple=True, metavar="NAME", help="A proxy's public host name.")
@click.option("--allow-origin", multiple=True, metavar="URL", help="A site that may call the API.")
@click.option("--surveys", type=common.FILE, help="The SQLite file for human evaluation.")
def serve(
    configs: tuple[str, ...],
    engines: tuple[str, ...] | None,
    host: str,
    port: int,
    api_keys: Path | None,
    allow_host: tuple[str, ...],
    allow_origin: tuple[str, ...],
    surveys: Path | None,
    **limits: Any,
) -> None:
    """Serve the LibreTranslate API and the workbench until SIGTERM or Ctrl-C.

    Systems are built on first use. With no -c, only human evaluation is served.
    """
    if missing := [name for name in _LIBRARIES if find_spec(name) is None]:
        raise InputError(f"serving needs {missing[0]}. Install hybridmt's `server` extra.")
    keys = _keys(api_keys)
    from hybridmt.server import running

    local = running.is_loopback(host, port)
    settings = Settings(
        keys=keys,
        hosts=tuple(name.lower() for name in allow_host) if local or allow_host else None,
        origins=tuple(origin.rstrip("/") for origin in allow_origin),
        surveys=surveys or Settings().surveys,
        **limits,
    )
    running.run(configs, engines, host, port, settings)


def _keys(path: Path | None) -> tuple[str, ...]:
    """An empty source of keys is an error, since it would leave the service open."""
    keys = os.environ.get(_KEYS, "").replace(",", " ").split()
    if _KEYS in os.environ and not keys:
        raise InputError(f"{_KEYS} is set but holds no key. Put one in, or unset it.")
    if path:
        lines = [line.strip() for line in read_lines(path)]
        listed = [line for line in lines if line and not line.startswith("#")]
        if not listed:
            raise InputError(f"{path} holds no key. Write one on each line.")
        keys += listed
    return tuple(keys)

"""What the operator decides, and the refusal that a client gets."""

from dataclasses import dataclass, field
from pathlib import Path

from platformdirs import user_data_path


@dataclass(frozen=True)
class Settings:
    """The options of `hybridmt serve`. `hosts` is None where any Host header will do."""

    keys: tuple[str, ...] = field(default=(), repr=False)
    max_characters: int = 50_000
    max_upload: int = 5_000_000
    queue: int = 256
    deadline: float = 8.0
    jobs: int = 1
    hosts: tuple[str, ...] | None = ()
    origins: tuple[str, ...] = ()
    # Judgements cannot be built again, so they are not kept with the models, which are a cache.
    surveys: Path = field(default_factory=lambda: user_data_path("hybridmt") / "surveys.sqlite3")


class Refusal(Exception):
    """Becomes the reply `{"error": message}` with an HTTP status."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status

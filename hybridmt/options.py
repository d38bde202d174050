"""Building blocks for the typed options of a config and its parts."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationInfo, model_validator

_PACKAGE = "package:"


class Options(BaseModel):
    """The base of every options model: frozen, and an unknown key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


def _resolve(path: Path, info: ValidationInfo) -> Path:
    if str(path).startswith(_PACKAGE):
        package, *rest = Path(str(path).removeprefix(_PACKAGE)).parts or ("",)
        spec = find_spec(package) if package.isidentifier() else None
        if spec is None or not spec.submodule_search_locations:
            raise ValueError(f"no package '{package}' is installed. Install it or correct the name")
        path = Path(next(iter(spec.submodule_search_locations)), *rest)
    folder: Path | None = (info.context or {}).get("folder")
    path = ((folder or Path()) / path.expanduser()).absolute()
    if not path.exists():
        start = "the config's folder" if folder else "the working folder"
        raise ValueError(f"{path} does not exist. A relative path starts at {start}")
    return path


InputPath = Annotated[Path, AfterValidator(_resolve)]
"""An existing file or folder: absolute, relative to the config, or `package:NAME/FILE`."""


class Choice(BaseModel):
    """A part chosen by name: `"morfeusz"`, or `{ use = "udpipe", model = "..." }` with options."""

    model_config = ConfigDict(extra="allow", frozen=True, defer_build=True)

    use: str

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: Any) -> Any:
        return {"use": value} if isinstance(value, str) else value

    @property
    def settings(self) -> dict[str, Any]:
        """The options for the chosen part, not yet checked."""
        return dict(self.model_extra or {})

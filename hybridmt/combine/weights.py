"""What `hybridmt tune` learns, and its TOML file."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from hybridmt.combine.features import default_weights
from hybridmt.errors import unknown_name
from hybridmt.files.toml import TomlFile

FORMAT = 1
_LARGEST = 1e6
_TABLES = {
    "systems": "Each system's weight in the vote.",
    "features": "The weights of a path's features. One that is left out has its default.",
    "marks": "How much more often the reference has a mark than the systems do.",
    "preferences": "Words and word pairs that the reference favours (above 0) or avoids.",
}


@dataclass(frozen=True)
class Weights:
    """The file's tables, and `only`: the one system to copy, where combining does not help."""

    systems: Mapping[str, float]
    features: Mapping[str, float]
    marks: Mapping[str, float] = field(default_factory=dict)
    preferences: Mapping[str, float] = field(default_factory=dict)
    only: str | None = None

    @classmethod
    def untuned(cls, systems: Sequence[str], models: int) -> "Weights":
        """Equal votes and the default weights."""
        return cls(dict.fromkeys(systems, 1.0), default_weights(systems, model_names(models)))

    def to_toml(self, notes: Sequence[str] = ()) -> str:
        """The file's text, under `notes` as comments."""
        lines = [*(f"# {' '.join(note.splitlines())}" for note in notes), f"format = {FORMAT}"]
        if self.only is not None:
            lines += [
                "# Delete the next line to combine all the same.",
                f"only = {_quoted(self.only)}",
            ]
        for table, comment in _TABLES.items():
            lines += ["", f"# {comment}", f"[{table}]"]
            lines += [f"{_quoted(k)} = {round(v, 4)}" for k, v in getattr(self, table).items()]
        return "\n".join([*lines, ""])


def model_names(count: int) -> list[str]:
    """The features of the outside language models, in the order in which they are given."""
    return [f"lm{number}" for number in range(1, count + 1)]


def read_weights(path: Path, systems: Sequence[str], models: int) -> Weights:
    """Read the file, and check that it is for these systems and this many language models."""
    file = _File(path)
    tables = {name: file.table(name) for name in _TABLES}
    named = tables["systems"]
    if named.keys() != set(systems):
        missing, extra = sorted(named.keys() - set(systems)), sorted(set(systems) - named.keys())
        faults = [f"no file is given for {', '.join(missing)}"] * bool(missing)
        faults += [f"it has no weight for {', '.join(extra)}"] * bool(extra)
        raise file.error_at(
            ["systems"],
            f"these weights are for other systems: {', and '.join(faults)}. "
            "Systems are known by file stem: rename the files, or tune again.",
        )
    tuned_models = sum(bool(re.fullmatch(r"lm\d+", name)) for name in tables["features"])
    if tuned_models != models:
        problem = f"these weights are for {tuned_models} language models, not {models}."
        raise file.error_at(
            ["features"], f"{problem} Give the same --lm as to `tune`, or tune again."
        )
    features = dict(Weights.untuned(systems, models).features)
    for name in sorted(tables["features"].keys() - features.keys()):
        raise file.error_at(["features", name], unknown_name("feature", name, features))
    if not any(named.values()):
        raise file.error_at(["systems"], "every system has the weight 0. Raise one.")
    only = file.values.get("only")
    if only is not None and only not in systems:
        raise file.error_at(["only"], unknown_name("system", str(only), systems))
    trust = {name: named[name] for name in systems}
    return Weights(
        trust, features | tables["features"], tables["marks"], tables["preferences"], only
    )


class _File(TomlFile):
    def __init__(self, path: Path) -> None:
        super().__init__(path, "Give a file that `hybridmt tune` wrote.")
        if self.values.get("format") != FORMAT:
            problem = "Give a file that `hybridmt tune` wrote, or upgrade hybridmt for a newer one."
            raise self.error_at(["format"], f"expected 'format = {FORMAT}'. {problem}")
        for key in self.values:
            if key not in (known := ["format", "only", *_TABLES]):
                raise self.error_at([key], unknown_name("key", key, known))

    def table(self, name: str) -> dict[str, float]:
        table = self.values.get(name, {})
        if not isinstance(table, dict):
            raise self.error_at(
                [name], f"'{name}' must be a table. Write [{name}] above its entries."
            )
        least = 0 if name in ("systems", "marks") else -_LARGEST
        for key, value in table.items():
            if (
                type(value) not in (int, float)
                or math.isnan(value)
                or not least <= value <= _LARGEST
            ):
                problem = (
                    f"'{key}' must be a number from {least:.0f} to {_LARGEST:.0f}. Correct it."
                )
                raise self.error_at([name, key], problem)
        return {key: float(value) for key, value in table.items()}


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")

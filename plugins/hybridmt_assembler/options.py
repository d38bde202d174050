"""The assembler's table in a config."""

from typing import Literal, Self

from pydantic import Field, model_validator

from hybridmt import Choice, InputPath, Options


class Annotated(Options):
    """A user's tokenised corpus: `source` with `trees` or `target`, and any `alignments`."""

    source: InputPath
    target: InputPath | None = None
    trees: InputPath | None = None
    alignments: tuple[InputPath, ...] = ()

    @model_validator(mode="after")
    def _one_target(self) -> Self:
        if (self.target is None) == (self.trees is None):
            raise ValueError("give either `trees` or `target`")
        return self


class Compounds(Options):
    """A modifier may end in one of `links`, or lack one of `endings`. It translates into `case`."""

    links: tuple[str, ...] = ("s", "es", "n", "en", "e")
    endings: tuple[str, ...] = ("e", "en", "n")
    case: str = Field(default="Gen", pattern=r"^\w*$")


class AssemblerOptions(Options):
    """docs/assembler.md describes each."""

    parser: Choice | None = None
    morphology: Choice | None = None
    corpus: bool = True
    annotated: tuple[Annotated, ...] = ()
    imports: tuple[InputPath, ...] = ()
    rules: tuple[InputPath, ...] = ()
    dictionaries: tuple[InputPath, ...] = ()
    compounds: Compounds | None = None
    prune: float = Field(default=0.3, ge=0, le=1)
    composed: bool = True
    agreement: tuple[str, ...] = Field(default=("Case", "Number", "Gender"), max_length=4)
    merging: Literal["soft", "strict"] = "soft"
    synthesis: int = Field(default=4, ge=0)
    span_limit: int = Field(default=9, ge=1, le=50)
    rule_limit: int = Field(default=20, ge=1)
    beam: int = Field(default=8, ge=1, le=1000)

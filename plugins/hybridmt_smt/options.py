"""The options of `smt`. docs/smt.md describes each."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from hybridmt import InputPath, Options

Name = Annotated[str, Field(pattern=r"^[A-Za-z]\w*$")]
ViewModel = Literal["class", "suffix", "prefix", "coarse"]


class ExtraModel(Options):
    """A language model with its own weight: an ARPA file, or one estimated from plain `text`."""

    arpa: InputPath | None = None
    text: InputPath | None = None
    factor: Name | None = None
    order: int = Field(default=5, ge=1, le=20)

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if (self.arpa is None) == (self.text is None):
            raise ValueError("give either `arpa` or `text`")
        return self


class SmtOptions(Options):
    """By default, surface forms to surface forms, backing off to lower case and to prefixes."""

    source: Literal["form", "split", "stem"] = "form"
    input_factors: tuple[Name, ...] = ()
    backoff: tuple[Name, ...] = Field(default=("lower", "prefix"), max_length=3)
    output_factors: tuple[Name, ...] = ()
    factor_order: int = Field(default=7, ge=1, le=20)
    models: tuple[ViewModel, ...] = ("class", "coarse", "suffix", "prefix")
    extra_models: dict[Name, ExtraModel] = {}

    tables: dict[Name, InputPath] = {}
    dictionaries: dict[Name, InputPath] = {}
    overrides: InputPath | None = None
    sentence_engines: tuple[str, ...] = ()
    corpus_engines: tuple[str, ...] = ()

    max_phrase_length: int = Field(default=8, ge=1, le=20)
    neighbours: int = Field(default=12, ge=0, le=1000)
    network: bool = True
    distortion_limit: int = Field(default=8, ge=0, le=63)
    pop_limit: int = Field(default=100, ge=1, le=100_000)
    threads: int = Field(default=2, ge=1, le=256)

    @model_validator(mode="after")
    def _no_repeats(self) -> Self:
        for key in ("input_factors", "backoff", "output_factors", "models", "corpus_engines"):
            names = getattr(self, key)
            if len(set(names)) < len(names):
                raise ValueError(f"`{key}` names something twice. Remove one")
        if self.source != "form" and (self.tables or self.dictionaries or self.corpus_engines):
            raise ValueError('extra tables are keyed by whole words. Use source = "form" with them')
        if "form" in self.backoff:
            raise ValueError("`backoff` starts after the form itself. Remove 'form'")
        return self

"""The options of `terms`, and what stands in for those left out. docs/terms.md describes each."""

import logging
from pathlib import Path
from typing import NamedTuple

from pydantic import Field

from hybridmt import Choice, Context, InputError, InputPath, Options, base_language

log = logging.getLogger(__name__)

_SHIPPED = Path(__file__).with_name("rules")
_MORPHOLOGIES = {"cs": "paradigms", "sk": "paradigms", "pl": "morfeusz"}


class TermsOptions(Options):
    """With no options: the pair's shipped rules, and the best morphology that needs no file."""

    rules: tuple[InputPath, ...] | None = None
    source_morphology: Choice | None = None
    target_morphology: Choice | None = None
    entries: tuple[InputPath, ...] = ()
    encoding: str | None = None
    mine: bool = True
    min_count: int = Field(default=1, ge=1)
    min_probability: float = Field(default=0.2, gt=0, le=1)
    hints: int = Field(default=8, ge=1)


class Resources(NamedTuple):
    """The rule files and the morphologies to use."""

    rules: tuple[Path, ...]
    source: Choice | str
    target: Choice | str


def resources(options: TermsOptions, context: Context) -> Resources | None:
    """None if the pair has no rules, or no morphology for the shipped ones."""
    source, target = (base_language(tag) for tag in (context.source, context.target))
    shipped = _SHIPPED / f"{source}-{target}.txt"
    rules = options.rules if options.rules is not None else (shipped,) * shipped.is_file()
    morphology = options.target_morphology or _MORPHOLOGIES.get(target)
    if rules and morphology:
        analyser = options.source_morphology or _MORPHOLOGIES.get(source, "simplemma")
        return Resources(rules, analyser, morphology)
    missing = "target_morphology" if rules else "rules"
    problem = (
        f"no expressions are mined or inflected until [enrichers.{context.name}] has `{missing}`."
    )
    if options.rules:
        raise InputError(f"{problem} Name one that has tags, such as `forms` or `udpipe`.")
    if options.rules is None:
        log.warning(problem)
    return None

"""The options of the shallow engine."""

from typing import Literal

from pydantic import Field

from hybridmt import Choice, InputPath, Options


class Bidix(Options):
    """Apertium's bilingual dictionary. `reverse` reads a `.dix` from right to left."""

    path: InputPath
    reverse: bool = False


class ShallowOptions(Options):
    """docs/shallow.md describes each option."""

    source_morphology: Choice
    target_morphology: Choice
    grammar: tuple[InputPath, ...] = ()
    transfer: tuple[InputPath, ...] = ()
    dictionaries: tuple[InputPath, ...] = ()
    user_dictionaries: tuple[InputPath, ...] = ()
    apertium: tuple[Bidix, ...] = ()
    word_lists: tuple[InputPath, ...] = ()
    learn: frozenset[Literal["lemmas", "forms", "spelling"]] = frozenset(
        ["lemmas", "forms", "spelling"]
    )
    language_models: tuple[Literal["surface", "suffix", "class"], ...] = ("surface", "suffix")
    readings: Literal["all", "first"] = "all"
    word_pairs: Literal["off", "target", "bilingual"] = "off"
    adapt: bool = True
    multiwords: int = Field(default=1, ge=1, le=8)
    longest: int = Field(default=8, ge=1, le=100)
    beam: int = Field(default=12, ge=1)

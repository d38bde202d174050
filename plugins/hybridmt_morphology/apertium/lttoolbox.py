"""Morphology `lttoolbox`: Apertium's compiled transducers, through lt-proc."""

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Self, TypeVar

from pydantic import model_validator

from hybridmt import (
    Context,
    EngineError,
    InputError,
    InputPath,
    Morphology,
    Options,
    Process,
    Reading,
)
from hybridmt_morphology.apertium.units import (
    NEXT,
    TAGS,
    escape,
    read_next,
    read_unit,
    unescape,
    write_unit,
)
from hybridmt_morphology.readings import CACHE_SIZE, Inflected, select, unique

Key = TypeVar("Key")
Value = TypeVar("Value")

_LONGEST_REQUEST = 500
_ONE_UNIT = re.compile(r"\^((?:\\.|[^\\$])*)\$")
_FIELD = re.compile(r"(?:\\.|[^\\/])+")
_POST_GENERATION = re.compile(r"(?<!\\)~")


class LttoolboxOptions(Options):
    """An `.automorf.bin` and an `.autogen.bin`; one of them is enough."""

    analyser: InputPath | None = None
    generator: InputPath | None = None

    @model_validator(mode="after")
    def _has_a_transducer(self) -> Self:
        if not self.analyser and not self.generator:
            raise ValueError("give `analyser`, `generator` or both")
        return self


class _Program(Process):
    """An lttoolbox program, kept from the requests that would put it out of step."""

    def __init__(self, *command: str) -> None:
        super().__init__(command, separator="\0", env={"LC_ALL": "C.UTF-8"})

    def replies(self, requests: Sequence[str]) -> list[str]:
        """A reply for each request; an empty one if it is empty, unprintable or too long."""
        sound = [
            text for text in requests if text.isprintable() and 0 < len(text) <= _LONGEST_REQUEST
        ]
        try:
            found = dict(zip(sound, self.ask([f"{text}\n" for text in sound]), strict=True))
        except EngineError as error:
            advice = "It needs lttoolbox, lttoolbox-dev and a transducer made by lt-comp."
            raise EngineError(f"{error} {advice}") from error
        return [found.get(text, "").strip() for text in requests]


class Lttoolbox(Morphology):
    """Sends a batch at a time, and remembers the answers."""

    options_model = LttoolboxOptions
    options: LttoolboxOptions

    def __init__(self, options: LttoolboxOptions, context: Context) -> None:
        super().__init__(options, context)
        for path in filter(None, (options.analyser, options.generator)):
            _check(path)
        self._analyser = _Program("lt-proc", "-z", "-w", str(options.analyser))
        self._generator = _Program("lt-proc", "-z", "-g", str(options.generator))
        side = [str(options.generator)] if options.generator else ["-a", str(options.analyser)]
        self._lister = _Program("lt-paradigm", "-z", "-s", *side)
        self._readings: dict[str, tuple[Reading, ...]] = {}
        self._forms: dict[Reading, tuple[str, ...]] = {}

    def analyse(self, forms: Sequence[str]) -> list[tuple[Reading, ...]]:
        """The readings of each form that the analyser takes as one unit; none without one."""
        return _remembered(self._readings, forms, self._analyse)

    def generate(self, readings: Sequence[Reading]) -> list[tuple[str, ...]]:
        """The forms of each reading, by its `Tags` or else by its UD features."""
        return _remembered(self._forms, readings, self._generate)

    def close(self) -> None:
        """End the programs."""
        for program in (self._analyser, self._generator, self._lister):
            program.close()

    def _analyse(self, forms: Sequence[str]) -> Iterator[tuple[Reading, ...]]:
        parts = list(map(read_next, forms))
        requests = [
            escape(form) if self.options.analyser and not part else ""
            for form, part in zip(forms, parts, strict=True)
        ]
        for form, part, reply in zip(forms, parts, self._analyser.replies(requests), strict=True):
            yield (part,) if part else _readings(form, reply)

    def _generate(self, readings: Sequence[Reading]) -> Iterator[tuple[str, ...]]:
        units = [write_unit(r) if self.options.generator else None for r in readings]
        replies = self._generator.replies([f"^{unit}$" if unit else "" for unit in units])
        for reading, unit, reply in zip(readings, units, replies, strict=True):
            if unit is None:
                yield select(reading, self._paradigm(reading.lemma))
            elif reply and reply[0] not in "#*@":
                yield unique(map(_text, _FIELD.findall(reply)))
            else:
                yield self._apart(reading)

    def _apart(self, reading: Reading) -> tuple[str, ...]:
        """A compound that the generator lacks, such as `de` + `o`, as separate words."""
        features = dict(reading.features)
        rest = read_next(features.get(NEXT, ""))
        if rest is None:
            return ()
        first = reading._replace(features=((TAGS, features[TAGS]),))
        heads, tails = self._generate([first, rest])
        return tuple(f"{head} {tail}" for head in heads for tail in tails)

    def _paradigm(self, lemma: str) -> Iterator[Inflected]:
        head = lemma.partition("#")[0]
        if not re.fullmatch(r"[\w .'-]+", head):
            return
        for line in self._lister.replies([f"{head}<*>"])[0].splitlines():
            unit, _, form = line.rpartition(":")
            reading = read_unit(unit)
            if reading and reading.lemma == lemma and NEXT not in dict(reading.features):
                yield _text(form), reading


def _text(form: str) -> str:
    """A generated form without the `~` that calls for post-generation."""
    return unescape(_POST_GENERATION.sub("", form))


def _check(path: Path) -> None:
    if not path.is_file() or not path.stat().st_size or path.suffix in (".dix", ".gz", ".xml"):
        raise InputError(
            f"{path} is not a compiled transducer. Name a .bin file, or use the morphology `dix`."
        )


def _readings(form: str, reply: str) -> tuple[Reading, ...]:
    found = _ONE_UNIT.fullmatch(reply)
    surface, *units = (_FIELD.findall(found[1]) if found else None) or [""]
    if unescape(surface) != form:
        return ()
    return unique(filter(None, map(read_unit, units)))


def _remembered(
    cache: dict[Key, Value], keys: Sequence[Key], find: Callable[[Sequence[Key]], Iterator[Value]]
) -> list[Value]:
    if len(cache) > CACHE_SIZE:
        cache.clear()
    if missing := unique(key for key in keys if key not in cache):
        cache.update(zip(missing, find(missing), strict=True))
    return [cache[key] for key in keys]

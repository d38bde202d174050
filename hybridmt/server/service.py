"""The loaded systems, each behind its batcher, and the choice of one for a request."""

import logging
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from hybridmt.errors import HybridMTError, InputError
from hybridmt.execution import executor
from hybridmt.languages import base_language, language_code
from hybridmt.results import Translation
from hybridmt.server.batching import Batcher, Detail
from hybridmt.server.detection import Detected, Detector
from hybridmt.server.settings import Refusal, Settings
from hybridmt.system import System
from hybridmt.translator import Translator, open_system

log = logging.getLogger(__name__)

Pair = tuple[str, str]
_SURE = 80.0  # Below this confidence, a text is taken to be in a language that can be translated.


class _Order(NamedTuple):
    pair: Pair
    lines: list[str]
    detail: Detail
    timeout: float


_Execute = Callable[[Iterable[_Order]], Iterator[list[Translation]]]


@dataclass(frozen=True)
class _ServeJob:
    """All systems as one job, so that each local worker can take a batch of any of them."""

    systems: Mapping[Pair, System]
    fingerprint = ""  # It never leaves this machine.

    @contextmanager
    def open(self) -> Iterator[Callable[[_Order], list[Translation]]]:
        with ExitStack() as stack:
            loaded = {pair: stack.enter_context(Translator(s)) for pair, s in self.systems.items()}
            yield lambda order: loaded[order.pair].results(
                order.lines, **order.detail._asdict(), timeout=order.timeout
            )


class Service:
    """Get one from `open_service`. Any thread may call it."""

    def __init__(
        self, engines: Mapping[Pair, Sequence[str]], execute: _Execute, settings: Settings
    ) -> None:
        self.engines, self._execute = engines, execute
        self.detector = Detector([pair[0] for pair in engines], [pair[1] for pair in engines])
        self.broken = False
        self.on_breakdown: Callable[[], None] = lambda: None
        self.batchers = {
            pair: Batcher(partial(self._work, pair), settings.deadline, settings.jobs)
            for pair in engines
        }

    def sources(self, target: str) -> tuple[str, list[str]]:
        """The served code that a client's `target` means, and the languages translated into it."""
        code = _match(target, [pair[1] for pair in self.engines])
        if code is None:
            raise self._unserved(f"translation into '{target}'")
        return code, [pair[0] for pair in self.engines if pair[1] == code]

    def pair(self, source: str, target: str) -> Pair:
        """The pair for a client's codes. Its two sides are equal if there is nothing to do."""
        code, sources = self.sources(target)
        found = _match(source, [*sources, code])
        if found is None:
            raise self._unserved(f"translation from '{source}' into '{target}'")
        return found, code

    def guess(self, text: str, target: str) -> Detected:
        """The language to translate a text from, for `source=auto`."""
        _, sources = self.sources(target)
        ranked = self.detector.rank(text)
        if ranked[0].confidence >= _SURE:
            return ranked[0]
        usable = (found for found in ranked if _match(found.language, sources))
        return next(usable, Detected(0.0, sources[0]))

    def close(self) -> None:
        """Stop taking batches."""
        for batcher in self.batchers.values():
            batcher.close()

    def _unserved(self, what: str) -> Refusal:
        pairs = ", ".join(f"{source} to {target}" for source, target in self.engines) or "nothing"
        return Refusal(400, f"{what} is not supported. This service translates {pairs}.")

    def _work(
        self, pair: Pair, lines: list[str], detail: Detail, timeout: float
    ) -> list[Translation]:
        """An engine's message may name files and commands, so only the operator gets it."""
        try:
            return next(self._execute([_Order(pair, lines, detail, timeout)]))
        except BrokenProcessPool as error:
            self.broken = True
            self.on_breakdown()
            raise Refusal(503, "a worker process died, and the service is stopping.") from error
        except HybridMTError as error:
            log.warning("%s", error)
            problem = "every engine failed or missed its deadline. The service's log says why."
            raise Refusal(502, problem) from error


@contextmanager
def open_service(
    configs: Sequence[str],
    engines: Sequence[str] | None,
    settings: Settings,
    plugins: Sequence[object] = (),
) -> Iterator[Service]:
    """Check every config, then build and load them."""
    systems: dict[Pair, System] = {}
    for config in configs:
        system = open_system(config, engines, plugins)
        pair = system.config.source, system.config.target
        if systems.setdefault(pair, system) is not system:
            raise InputError(f"{config} is a second system for {'-'.join(pair)}. Give only one.")
    names = {pair: system.engine_names for pair, system in systems.items()}
    with (
        executor(_ServeJob(systems), settings.jobs) as execute,
        closing(Service(names, execute, settings)) as service,
    ):
        yield service


def _match(code: str, served: Sequence[str]) -> str | None:
    """The served tag that a code names; failing that, one of the same language."""
    try:
        tag = code if code in served else language_code(code)
    except InputError:
        return None
    related = (other for other in served if base_language(other) == base_language(tag))
    return tag if tag in served else next(related, None)

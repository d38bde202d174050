"""Trains the joint model in a second process, on the core that the rest of a build leaves idle.

That process only runs the model's build step early. The step's lock makes the build wait for it,
and if it fails in any way, the build runs the step itself and reports what goes wrong.
"""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hybridmt.context import Context
from hybridmt.corpus import Bitext
from hybridmt.errors import EngineError
from hybridmt.pipes import Pipes
from hybridmt.rank import joint
from hybridmt.store import Store, is_built

_LEAST_PAIRS = 1000  # Fewer are learned in the time that a process takes to start.


@contextmanager
def training_ahead(context: Context, epochs: int) -> Iterator[None]:
    """Train the model during the block, if it is worth a process. The process ends with it."""
    helper = None
    if epochs and context.has_corpus:
        helper = _start(context._system.store, context.train, epochs)
    try:
        yield
    finally:
        if helper is not None:
            helper.stop()


def _start(store: Store, corpus: Bitext, epochs: int) -> Pipes | None:
    if is_built(store, *joint.step_of(corpus, epochs)) or len(corpus) < _LEAST_PAIRS:
        return None
    arguments = [str(store.home), corpus.fingerprint, str(epochs)]
    try:
        return Pipes([[sys.executable, "-P", "-m", __name__, *arguments]], "\n", None, None)
    except EngineError:
        return None


def _main(home: str, fingerprint: str, epochs: str) -> None:
    threading.Thread(target=_end_with_input, daemon=True).start()
    store = Store(Path(home))
    place = store.home / "steps" / fingerprint
    joint.trained(store, Bitext(place.parent, place.name, store), int(epochs))


def _end_with_input() -> None:
    """A killed build closes the pipe. This process leads a group, which has its aligners too."""
    os.read(sys.stdin.fileno(), 1)
    os.killpg(os.getpid(), signal.SIGKILL)


if __name__ == "__main__":
    _main(*sys.argv[1:])

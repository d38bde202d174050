"""The parameters that say how widely to search, and how many translations to list."""

from collections.abc import Sequence
from math import log
from pathlib import Path
from typing import NamedTuple

from hybridmt_smt.moses.features import LANGUAGE_MODELS, Feature
from hybridmt_smt.moses.settings import Settings, count
from hybridmt_smt.phrases import Limits

_POPS_FOR_A_PLACE = 10  # stands in for the exhaustive expansion of Moses's normal search
# In nats of the language models. A single best translation needs a narrower beam than a list.
_OPTIMISM, _BEAM_FOR_ONE = 3.0, 15.0


class NbestList(NamedTuple):
    """`path` is `-` for standard output, and None when no list is wanted."""

    path: Path | None = None
    size: int = 1
    distinct: bool = False


def nbest_list(settings: Settings) -> NbestList:
    """Read `FILE SIZE [distinct]`."""
    values = settings.lines("n-best-list")
    if not values:
        return NbestList()
    if len(values) < 2 or [value.text for value in values[2:]] not in ([], ["distinct"]):
        raise values[0].error("the form is FILE SIZE [distinct]. Correct it.")
    name, size = values[0].text, values[1].read(count, "a whole number")
    path = Path("-" if name == "/dev/stdout" else name)
    return NbestList(path, size, len(values) > 2) if size else NbestList()


def search_limits(settings: Settings, features: Sequence[Feature]) -> Limits:
    """The decoder's limits for Moses's parameters."""
    settings.get("inputtype", {"0": 0}.__getitem__, "supported: only text (0) is", 0)
    algorithms = {"0": False, "1": True}
    expected = "supported: only the phrase-based searches 0 and 1 are"
    cube_pruning = settings.get("search-algorithm", algorithms.__getitem__, expected, False)
    stack = settings.count("stack", 200)
    pops = settings.count("cube-pruning-pop-limit", 1000)
    scale = sum(abs(f.weights[0]) for f in features if f.kind in LANGUAGE_MODELS) or 1.0
    usual = -log(1e-5) if nbest_list(settings).size > 1 else _BEAM_FOR_ONE * scale
    beam = settings.get("beam-threshold", _beam, "a number from 0 to 1", usual)
    return Limits(
        distortion=settings.get("distortion-limit", int, "a whole number", -1),
        pops=max(1, pops) if cube_pruning else stack * _POPS_FOR_A_PLACE,
        stack=stack,
        options=settings.count("max-trans-opt-per-coverage", 5000),
        beam=beam / scale,
        optimism=_OPTIMISM,
    )


def _beam(text: str) -> float:
    if not 0 <= (threshold := float(text)) <= 1:
        raise ValueError(text)
    return -log(threshold) if threshold else 1e9

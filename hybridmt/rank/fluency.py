"""How well a candidate reads: KenLM's word models, and models of endings and classes."""

from collections.abc import Mapping, Sequence
from math import log
from pathlib import Path

import kenlm

from hybridmt.datatypes import Words
from hybridmt.errors import InputError
from hybridmt.lm import LanguageModel
from hybridmt.rank.judge import Origins


class Fluency:
    """`models` are ARPA or KenLM binary files; `views` may have any order."""

    def __init__(self, models: Mapping[str, Path], views: Mapping[str, LanguageModel]) -> None:
        self._models = [_load(path) for path in models.values()]
        self._views = list(views.values())
        self.weights: Mapping[str, float] = (
            dict.fromkeys(models, 0.05)
            | dict.fromkeys(views, 0.02)
            | {"length": 0.3 * bool(models), "unknown": 0.0}
        )

    def judge(
        self, source: Words, lists: Origins, candidates: Sequence[Words]
    ) -> list[list[float]]:
        words = {word for candidate in candidates for word in candidate}
        unknown = {w for w in words if self._models and not any(w in m for m in self._models)}
        return [
            [
                *(model.score(" ".join(candidate)) * log(10) for model in self._models),
                *(view.score(candidate) for view in self._views),
                len(candidate),
                len(unknown.intersection(candidate)),
            ]
            for candidate in candidates
        ]


def _load(path: Path) -> kenlm.Model:
    config = kenlm.Config()
    config.show_progress = False
    config.arpa_complain = kenlm.ARPALoadComplain.NONE
    try:
        return kenlm.Model(str(path), config)
    except OSError as error:
        raise InputError(
            f"KenLM cannot load {path}: {' '.join(str(error).split())[-300:]} "
            "Give an ARPA or KenLM binary model of order 6 or less."
        ) from error

"""The paper's stochastic ranker: its weights, and how far a sentence may rely on the tuned ones.

Weights tuned on a narrow corpus learn to trust that corpus, which harms any other text. So each
sentence is scored with a blend: the more of its words the corpus lacks, the more the fixed general
weights count. The blend is linear in the tuned weights, so the tuner need not know of it.
"""

from collections.abc import Mapping, Sequence
from operator import mul

from hybridmt import Context, Words
from hybridmt.search import Edge, LatticePath, LatticeSearch
from hybridmt_shallow.candidates import Values
from hybridmt_shallow.learned_forms import LearnedForms
from hybridmt_shallow.options import ShallowOptions

GENERAL = "general"
_FOREIGN = 0.25  # the share of unseen words from which a sentence is wholly out of domain
_USER = 1000.0  # makes the user's entries win, and is left out of the score
_MODEL_WEIGHTS = {"lm": 0.25, "lm_suffix": 0.45, "lm_class": 0.1}
_WEIGHTS = Values(
    mixture=1.0,
    rules=2.5,
    written=2.0,
    forward=0.5,
    backward=0.8,
    spelling=1.8,
    unruled=-1.2,
    disagrees=-1.2,
    unseen=1.5,
    unlisted=-1.0,
    frequency_gap=-2.2,
    renamed=-3.0,
    expression=3.0,
    loose=-0.3,
    hint=0.0,
    pairs=0.3,
)


class Scorer:
    """Searches with the blend. A path's features are scaled by the tuned weights' share."""

    def __init__(
        self, options: ShallowOptions, context: Context, forms: LearnedForms | None
    ) -> None:
        models = context.language_models(*options.language_models)
        self.in_model = models.get("lm", ()).__contains__
        self._search = LatticeSearch(Values._fields, models, options.beam)
        self._forms = forms if options.adapt else None
        self.general: dict[str, float] = _WEIGHTS._asdict()
        del self.general["user"]
        self.general |= {name: _MODEL_WEIGHTS[name] for name in models}
        self.general["length"] = 1.0 if models else 0.0

    def search(
        self, words: Words, edges: Sequence[Edge], tuned: Mapping[str, float], nbest: int
    ) -> list[LatticePath]:
        """The best paths through the lattice of `words`."""
        share = self._familiarity(words)
        rest = {name: (1 - share) * weight for name, weight in self.general.items()}
        blend = {name: share * tuned[name] + tuned[GENERAL] * rest[name] for name in rest}
        paths: list[LatticePath] = []
        obeyed = 0.0
        for path in self._search.search(edges, blend | {"user": _USER}, nbest):
            if paths and path.features["user"] < obeyed:
                break
            obeyed = path.features["user"]
            values = [path.features[name] for name in rest]
            features = {name: share * value for name, value in zip(rest, values, strict=True)}
            features[GENERAL] = sum(map(mul, values, rest.values()))
            score = sum(map(mul, values, blend.values()))
            paths.append(path._replace(features=features, score=score))
        return paths

    def _familiarity(self, words: Words) -> float:
        forms = self._forms
        if forms is None:
            return 1.0
        known = [word in forms or word.lower() in forms for word in words if word.isalpha()]
        return max(0.0, 1 - known.count(False) / (_FOREIGN * max(1, len(known))))

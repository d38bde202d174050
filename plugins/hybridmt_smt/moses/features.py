"""The `[feature]` and `[weight]` sections of moses.ini."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import isfinite

from hybridmt import InputError, unknown_name
from hybridmt_smt.moses.settings import Settings, Value, count, truth

TABLE, REORDERING = "PhraseDictionaryMemory", "LexicalReordering"
LANGUAGE_MODELS = ("KENLM", "SRILM", "IRSTLM")
_FILE = ("path", "input-factor", "output-factor")
_ARGUMENTS = {
    "UnknownWordPenalty": (),
    "WordPenalty": (),
    "PhrasePenalty": (),
    "Distortion": (),
    TABLE: (*_FILE, "table-limit", "cache-size"),
    REORDERING: (*_FILE, "type"),
    **dict.fromkeys(LANGUAGE_MODELS, ("path", "factor", "order", "lazyken", "load")),
}


@dataclass
class Feature:
    """One line of `[feature]`, with its weights."""

    kind: str
    name: str
    arguments: dict[str, str]
    line: Value
    weights: list[float] = field(default_factory=list)

    def text(self, key: str) -> str:
        """An argument that must be there."""
        if not self.arguments.get(key):
            raise self.line.error(f"{self.name} has no {key}=. Add it.")
        return self.arguments[key]

    def count(self, key: str, default: int) -> int:
        """An argument that is a whole number."""
        return self.line.read(count, "a whole number", self.arguments.get(key, str(default)))

    def factors(self, key: str) -> list[int]:
        """An argument that lists factors."""
        numbers = self.arguments.get(key, "0").split(",")
        return [self.line.read(count, "a factor's number", number) for number in numbers]

    @property
    def printed(self) -> bool:
        """Whether an n-best list shows it."""
        default = str(self.kind != "UnknownWordPenalty")
        return self.line.read(truth, "true or false", self.arguments.get("tuneable", default))


def read_features(settings: Settings) -> list[Feature]:
    """The features in the file's order. One that the decoder lacks is refused by name."""
    features: dict[str, Feature] = {}
    unnamed = Counter[str]()
    for line in settings.lines("feature"):
        kind, *pairs = line.text.split() or [""]
        if kind not in _ARGUMENTS:
            raise line.error(
                f"the feature {kind} is not supported. Run this model with Moses, or use only "
                f"{', '.join(_ARGUMENTS)}, with text tables and ARPA files."
            )
        arguments = _arguments(kind, pairs, line)
        name = arguments.get("name") or f"{kind}{unnamed[kind]}"
        unnamed[kind] += "name" not in arguments
        if name in features:
            raise line.error(f"two features are named {name}. Rename one.")
        features[name] = Feature(kind, name, arguments, line)
    for line in settings.lines("feature-overwrite"):
        name, *pairs = line.text.split() or [""]
        feature = _named(features, name, line)
        feature.arguments |= _arguments(feature.kind, pairs, line)
    for section in ("weight", "weight-overwrite"):
        _read_weights(features, settings.words(section))
    if not any(feature.kind == TABLE for feature in features.values()):
        raise InputError(f"{settings.path} has no {TABLE} under [feature]. Add a phrase table.")
    return list(features.values())


def _arguments(kind: str, pairs: Sequence[str], line: Value) -> dict[str, str]:
    arguments = {key: value for key, _, value in (pair.partition("=") for pair in pairs)}
    for key in arguments:
        if key not in (*_ARGUMENTS[kind], "name", "num-features", "tuneable", "verbosity"):
            raise line.error(f"the argument {key} of {kind} is not supported. Remove it.")
    return arguments


def _named(features: dict[str, Feature], name: str, value: Value) -> Feature:
    if name not in features:
        raise value.error(unknown_name("feature", name, features))
    return features[name]


def _read_weights(features: dict[str, Feature], words: Sequence[Value]) -> None:
    feature = None
    for word in words:
        name, equals, number = word.text.rpartition("=")
        if equals:
            feature = _named(features, name, word)
            feature.weights = []
        if feature is None:
            raise word.error("a weight needs its feature's name. Write it as `LM0= 0.5`.")
        if number:
            feature.weights.append(word.read(_finite, "a number", number))


def _finite(text: str) -> float:
    if not isfinite(number := float(text)) or abs(number) > 1e12:
        raise ValueError(text)
    return number

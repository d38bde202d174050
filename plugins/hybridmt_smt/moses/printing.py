"""Moses's output formats, down to their trailing spaces."""

from collections.abc import Collection, Iterator, Sequence

from hybridmt_smt.moses.model import MosesModel
from hybridmt_smt.moses.settings import Settings, count
from hybridmt_smt.phrases import Derivation


class Printer:
    """`unknown` are the source positions that no table translates."""

    def __init__(self, settings: Settings, model: MosesModel) -> None:
        flag, factors = settings.flag, model.output_factors
        self._columns = [column for column in model.columns if column.feature.printed]
        shown = [
            word.read(lambda text: factors.index(count(text)), "a factor that the tables put out")
            for word in settings.words("output-factors")
        ]
        everything = list(range(len(factors)))
        self._places = everything if flag("report-all-factors") else shown or [0]
        self._list_places = everything if flag("report-all-factors-in-n-best") else self._places
        self._factored = len(factors) > 1
        self._marks = ("", "")
        if flag("mark-unknown"):
            before = settings.get("unknown-word-prefix", str, "a text", "UNK")
            self._marks = before, settings.get("unknown-word-suffix", str, "a text", "")
        self._score, self._number = flag("output-hypo-score"), flag("print-id")
        self._segments, self._links = flag("report-segmentation"), flag("print-alignment-info")
        self._labels = flag("labeled-n-best-list", default=True)
        self._list_segments = flag("include-segmentation-in-n-best")
        self._list_links = flag("print-alignment-info-in-n-best")

    def best(self, number: int, derivation: Derivation, unknown: Collection[int]) -> str:
        """The line on standard output."""
        line = f"{derivation.score:g} " * self._score + f"{number} " * self._number
        line += self._text(derivation, unknown, self._places)
        return f"{line}||| {_links(derivation)}\n" if self._links else f"{line}\n"

    def entry(self, number: int, derivation: Derivation, unknown: Collection[int]) -> str:
        """A line of the n-best list."""
        line = f"{number} ||| {self._text(derivation, unknown, self._list_places)} |||"
        for feature, names, scale in self._columns:
            line += f" {feature.name}=" * self._labels
            line += "".join([f" {derivation.features.get(n, 0) * scale + 0:g}" for n in names])
        line += f" ||| {derivation.score:g}"
        if self._list_segments:
            line += " |||" + "".join(f" {_range(a)}={_range(b)}" for a, b in _spans(derivation))
        return f"{line} ||| {_links(derivation)}\n" if self._list_links else f"{line}\n"

    def _text(self, derivation: Derivation, unknown: Collection[int], places: Sequence[int]) -> str:
        words: Sequence[str] = derivation.words
        if self._factored:
            words = ["|".join([word.split("|")[place] for place in places]) for word in words]
        if not self._segments and not any(self._marks):
            return " ".join([*words, ""])
        text = ""
        for source, target in _spans(derivation):
            before, after = self._marks if len(source) == 1 and source[0] in unknown else ("", "")
            text += "".join(f"{before}{words[j]}{after} " for j in target)
            text += f"|{source[0]}-{source[-1]}| " if self._segments and target else ""
        return text


def _spans(derivation: Derivation) -> Iterator[tuple[range, range]]:
    done = 0
    for start, stop, length in derivation.segments:
        yield range(start, stop), range(done, done := done + length)


def _range(span: range) -> str:
    return f"{span.start}-{span[-1]}" if len(span) > 1 else str(span.start)


def _links(derivation: Derivation) -> str:
    """Phrase by phrase, in target order."""
    links = derivation.alignment
    return "".join(f"{i}-{j} " for span, _ in _spans(derivation) for i, j in links if i in span)

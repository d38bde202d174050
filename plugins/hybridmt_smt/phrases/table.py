"""Phrase tables in Moses's text format, compiled once and then memory-mapped."""

from array import array
from collections.abc import Iterable, Mapping
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from hybridmt import Context, InputError, Store, Words
from hybridmt.files import map_file, read_lines
from hybridmt.lm import LanguageModel
from hybridmt_smt.native import _phrases
from hybridmt_smt.phrases.images import write_image
from hybridmt_smt.phrases.query import Query

_FORMAT = 1
_REMEDY = "A line is `source ||| target ||| probabilities`, and may go on with `||| 0-0 1-1`."


class TableFiles(NamedTuple):
    """A table with `scores` scores a line and `target_factors` factors a target word.

    A `reordering` table is keyed by the factors at `source_places` and `target_places` of the
    phrase table's words; by the source alone if there are no target places. A `plain` table loses
    its escapes, and all target factors but the first.
    """

    path: Path
    scores: int
    target_factors: int = 1
    plain: bool = False
    reordering: Path | None = None
    reordering_scores: int = 0
    source_places: tuple[int, ...] = (0,)
    target_places: tuple[int, ...] = (0,)


class TableSettings(NamedTuple):
    """The table is keyed by a query's `view`, or else its words, and offers `limit` targets.

    If `counted`, a last feature counts its phrases. With a `backoff`, it skips a span that earlier
    sources translate, and like Moses one of 2 to `backoff` words.
    """

    view: str | None = None
    limit: int = 20
    max_length: int = 20
    backoff: int = 0
    counted: bool = False


class PhraseTable:
    """Its features are `NAME_1`, `NAME_2` and so on: natural logs, floored at -100."""

    echoes = False

    def __init__(
        self,
        steps: Context | Store,
        name: str,
        files: TableFiles,
        models: Mapping[str, LanguageModel],
        settings: TableSettings = TableSettings(),  # noqa: B008
    ) -> None:
        folder = steps.step("phrase-table", [_FORMAT, files], lambda out: _compile(files, out))
        self._native = map_file(folder / "table.bin", _phrases.PhraseTable)
        self._settings, self._scores = settings, files.scores
        self.weights: Mapping[str, float] = {
            **{f"{name}_{number + 1}": 3.0 / files.scores for number in range(files.scores)},
            **({name: 0.0} if settings.counted else {}),
        }

        def number_words(out: Path) -> None:
            words = self._native.vocabulary()
            ids = array("I", [model.index(word) for word in words for model in models.values()])
            (out / "ids.bin").write_bytes(ids)

        inputs = [_FORMAT, folder, list(models.items())]
        numbered = steps.step("phrase-table-words", inputs, number_words)
        self._ids = map_file(numbered / "ids.bin", memoryview.toreadonly)

    def lookup(self, phrase: Words) -> list[tuple[Words, list[float]]]:
        """Each translation of a source phrase, with its reordering scores."""
        return [(tuple(words), turns) for words, turns in self._native.lookup(" ".join(phrase))]

    def collect(
        self, chart: _phrases.Chart, query: Query, first_feature: int, search: _phrases.Search
    ) -> None:
        """Add the table's options for a query."""
        view, limit, max_length, backoff, counted = self._settings
        counter = first_feature + self._scores if counted else -1
        use = _phrases.TableUse(first_feature, counter, limit, backoff, max_length)
        words = query.words if view is None else query.views[view]
        self._native.collect(chart, words, self._ids, use, search)


def _compile(files: TableFiles, folder: Path) -> None:
    compiler = _phrases.TableCompiler(
        files.scores,
        files.reordering_scores,
        files.source_places,
        files.target_places,
        files.target_factors,
        files.plain,
    )
    for path, reordering in ((files.reordering, True), (files.path, False)):
        if path is None:
            continue
        try:
            for piece in _pieces(read_lines(path)):
                compiler.feed(piece, reordering)
        except ValueError as error:
            raise InputError.at(path, compiler.line, f"{error}. {_REMEDY}") from error
    write_image(folder / "table.bin", compiler.finish())


def _pieces(lines: Iterable[str]) -> Iterable[str]:
    while batch := list(islice(lines, 10_000)):
        yield "\n".join(batch) + "\n"

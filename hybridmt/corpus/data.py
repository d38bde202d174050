"""A config's data, prepared once: the training and dev corpora and the truecasers."""

import logging
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path

from hybridmt import progress
from hybridmt.config import Config, CorpusSource
from hybridmt.corpus.bitext import Bitext, write_bitext
from hybridmt.corpus.lexicon import Lexicon
from hybridmt.corpus.neighbours import NeighbourIndex
from hybridmt.corpus.pairs import Pair
from hybridmt.datatypes import Side, Words
from hybridmt.errors import InputError
from hybridmt.files import read_lines, read_table, write_table
from hybridmt.store import Store
from hybridmt.text.case import Truecaser
from hybridmt.text.processor import TextProcessor, match_masks
from hybridmt.text.sentences import split_sentences

log = logging.getLogger(__name__)

_VERSION = 1  # covers cleaning, tokenising and truecasing
_SIDES: tuple[Side, Side] = ("source", "target")
_HELD_OUT_WORDS = 6
_MIN_DEV = 20  # Fewer pairs would tune the weights to noise.


class Data:
    """Everything is built or read on first use. `added` gives the enrichers' own corpora."""

    def __init__(
        self, config: Config, store: Store, added: Callable[[], Sequence[Path]] = tuple
    ) -> None:
        self._options, self._store, self._added = config.data, store, added
        self._languages = config.source, config.target

    @cached_property
    def _folder(self) -> Path:
        options = self._options.model_copy(update={"monolingual": ()})
        inputs = [_VERSION, self._languages, options, *self._added()]
        return self._store.step("corpus", inputs, self._prepare)

    @cached_property
    def text(self) -> TextProcessor:
        """The text handling that the corpus went through."""
        if not self._options.train:
            return TextProcessor(*self._languages)
        truecasers = {}
        for side, language in zip(_SIDES, self._languages, strict=True):
            rows = read_table(self._folder / f"case.{side}", "case", 1)
            truecasers[side] = Truecaser(language, {row[0].lower(): row[0] for _, row in rows})
        return TextProcessor(*self._languages, truecasers)

    @cached_property
    def train(self) -> Bitext:
        """The training corpus."""
        if not self._options.train:
            raise InputError(
                "this system learns from a corpus, but its config names none. "
                "Add `train` under [data], or write the config with `hybridmt init`."
            )
        return Bitext(self._folder, "train", self._store)

    @cached_property
    def lexicon(self) -> Lexicon:
        """The training corpus's word translations."""
        return Lexicon(self.train, self._store)

    @cached_property
    def neighbours(self) -> NeighbourIndex:
        """Finds the training pairs nearest to a source sentence."""
        return NeighbourIndex(self.train, self._store)

    @cached_property
    def dev(self) -> Bitext:
        """The pairs to tune on; none if there is too little data to hold any out."""
        return Bitext(self._folder, "dev", self._store)

    @cached_property
    def held_out(self) -> Bitext:
        """The part of `dev` that came out of the user's training data."""
        return Bitext(self._folder, "held-out", self._store)

    @property
    def has_target_text(self) -> bool:
        """Whether there is text to learn language models from."""
        return bool(self._options.train or self._options.monolingual)

    @property
    def target_text_inputs(self) -> object:
        """What `target_text` depends on."""
        alone = self._options.monolingual and not self._options.train
        return [[_VERSION, self._languages] if alone else self.train, self._options.monolingual]

    def target_text(self) -> Iterator[Words]:
        """The corpus's target side, then the monolingual text."""
        if self._options.train:
            yield from self.train.target
        for path in self._options.monolingual:
            for line in read_lines(path):
                for start, end in split_sentences(line, self._languages[1]):
                    yield self.text.tokenise(line[start:end], "target").words

    def _prepare(self, folder: Path) -> None:
        from hybridmt.corpus.clean import Cleaner
        from hybridmt.corpus.sources import read_source

        cleaner = Cleaner(self._languages, self._options)

        def read(name: str, sources: tuple[CorpusSource, ...]) -> list[Pair]:
            raw = [p for s in sources for p in read_source(s, self._languages, self._store)]
            pairs = list(cleaner.clean(progress.track(raw)))
            if sources and not pairs:
                places = ", ".join(str(s.source or s.path or s.url or s.wheel) for s in sources)
                raise InputError(
                    f"the {name} corpus ({places}) is empty: it has {len(raw):,} "
                    f"{'-'.join(self._languages)} pairs, and dropped were: {cleaner.summary()}. "
                    "Check the files and the language codes."
                )
            return pairs

        dev = read("dev", self._options.dev)
        train = read("train", self._options.train)
        held_out: list[Pair] = []
        if not dev:
            train, held_out = _hold_out(train, self._options.dev_size)
        train += read("enrichers'", tuple(CorpusSource(path=path) for path in self._added()))
        truecasers = {}
        for index, side in enumerate(_SIDES):
            truecasers[side] = Truecaser.learn(self._languages[index], (p[index] for p in train))
            forms = ([form] for form in truecasers[side].usual.values())
            write_table(folder / f"case.{side}", "case", 1, forms)
        text = TextProcessor(*self._languages, truecasers)
        for name, pairs in (("train", train), ("dev", dev or held_out), ("held-out", held_out)):
            write_bitext(folder, name, _finish(pairs, text))
        cleaner.write_report(folder / "dropped.tsv")
        log.info(
            "corpus: %s pairs to train on and %s to tune on. Dropped: %s (see %s).",
            f"{len(train):,}",
            f"{len(dev or held_out):,}",
            cleaner.summary(),
            self._store.home / "steps" / folder.name / "dropped.tsv",
        )


def _finish(pairs: Iterable[Pair], text: TextProcessor) -> Iterator[Pair]:
    for source, target in pairs:
        yield text.truecase(source, "source"), match_masks(text.truecase(target, "target"), source)


def _hold_out(pairs: list[Pair], size: int) -> tuple[list[Pair], list[Pair]]:
    """Take at most a tenth, by hash and longer sentences first, and every copy of their sources."""
    size = min(size, len(pairs) // 10)
    if size < _MIN_DEV:
        return pairs, []
    keys = {
        source.text: (len(source.tokens) < _HELD_OUT_WORDS, zlib.crc32(source.text.encode()))
        for source, _ in pairs
    }
    chosen = set(sorted(keys, key=keys.__getitem__)[: min(size, len(keys) // 10)])
    return [p for p in pairs if p[0].text not in chosen], [p for p in pairs if p[0].text in chosen]

"""The post-editor's corpus: the first engine's drafts, aligned with the human translations."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from hybridmt import Context, Engine, InputError, Sentence, Words, progress
from hybridmt.files import read_table, write_table
from hybridmt_smt.phrases import Parallel

FORMAT = 1
_KIND, _FILE = "drafts", "drafts.tsv"
_BATCH = 64


def write_drafts(engine: Engine, context: Context, limit: int, folder: Path) -> None:
    """Translate up to `limit` sentences, spread evenly over the corpus, and align the results."""
    train = context.train
    size = min(limit, len(train))
    entries = [number * len(train) // size for number in range(size)]
    pairs = list(_drafts(engine, context, entries))
    if not pairs:
        raise InputError(
            f"engine '{context.name}' has nothing to learn from: its `engine` translated no "
            "sentence of the corpus. Name another engine."
        )
    drafts, references = zip(*pairs, strict=True)
    rows = (
        [" ".join(draft), " ".join(reference), " ".join(f"{i}-{j}" for i, j in links)]
        for (draft, reference), links in zip(pairs, context.align(drafts, references), strict=True)
    )
    write_table(folder / _FILE, _KIND, FORMAT, rows)


def read_drafts(folder: Path) -> Parallel:
    """What `write_drafts` stored."""
    rows = [row for _, row in read_table(folder / _FILE, _KIND, FORMAT)]
    return Parallel(
        [tuple(row[0].split()) for row in rows],
        [tuple(row[1].split()) for row in rows],
        [tuple(map(_link, row[2].split())) for row in rows],
    )


def _link(text: str) -> tuple[int, int]:
    draft, reference = text.split("-")
    return int(draft), int(reference)


def _drafts(
    engine: Engine, context: Context, entries: Sequence[int]
) -> Iterator[tuple[Words, Words]]:
    for start in progress.track(range(0, len(entries), _BATCH)):
        batch = entries[start : start + _BATCH]
        for entry, found in zip(batch, engine.translate(_sources(context, batch)), strict=True):
            if found and found[0].words:
                yield found[0].words, context.train.target[entry]


def _sources(context: Context, entries: Sequence[int]) -> list[Sentence]:
    """An outside system needs the text as it was written, and one of ours may need factors."""
    sentences = [context.tokenise(context.train.text(entry)[0], "source") for entry in entries]
    annotated = context.annotate([sentence.words for sentence in sentences], "source")
    return [
        sentence.with_tokens(
            [t.with_factors(**a.factors) for t, a in zip(sentence.tokens, rich.tokens, strict=True)]
        )
        for sentence, rich in zip(sentences, annotated, strict=True)
    ]

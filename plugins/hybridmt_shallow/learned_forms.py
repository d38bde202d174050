"""The dictionary of word forms, learned from the word-aligned corpus."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from hybridmt import HYPHEN, Alignment, Context, Words
from hybridmt.corpus import Bitext
from hybridmt.files import write_table

_VERSION = 1
LONGEST_SOURCE, _LONGEST_TARGET = 3, 3
MOST_TRANSLATIONS, LEAST_SHARE = 5, 0.04
_LEAST_EXPRESSION_SHARE = 0.2


class Seen(NamedTuple):
    """How often the corpus has some source words, and each translation's two probabilities."""

    occurrences: int
    translations: Mapping[Words, tuple[float, float]]


UNSEEN = Seen(0, {})


class LearnedForms:
    """What the corpus makes of a word form, or of a few that only translate together."""

    def __init__(self, context: Context) -> None:
        train = context.train
        folder = context.step(
            "form dictionary",
            [_VERSION, train],
            lambda out: _learn_forms(train, out / "forms.tsv"),
        )
        lines = (folder / "forms.tsv").read_text(encoding="utf-8").split("\n")[1:-1]
        self._rows = dict(line.split("\t", 1) for line in lines)

    def __contains__(self, text: str) -> bool:
        return text in self._rows

    def get(self, text: str) -> Seen:
        """The row for words joined by spaces."""
        if text not in self._rows:
            return UNSEEN
        count, *cells = self._rows[text].split("\t")
        triples = zip(cells[::3], cells[1::3], cells[2::3], strict=True)
        return Seen(int(count), {tuple(t.split()): (float(f), float(b)) for t, f, b in triples})


def _learn_forms(train: Bitext, path: Path) -> None:
    counts: Counter[tuple[Words, Words]] = Counter()
    for source, target, links in zip(train.source, train.target, train.alignments, strict=True):
        counts.update(blocks(source, target, links))
    rows: defaultdict[Words, list[tuple[Words, int]]] = defaultdict(list)
    target_totals: Counter[Words] = Counter()
    for (source, target), count in counts.most_common():
        target_totals[target] += count
        if all(word.isalpha() or word == HYPHEN for word in source + target):
            rows[source].append((target, count))
    occurrences = Counter(
        found
        for words in train.source
        for size in range(2, LONGEST_SOURCE + 1)
        for start in range(len(words) - size + 1)
        if (found := words[start : start + size]) in rows
    )

    def cells(source: Words) -> list[str]:
        total = occurrences[source] or sum(count for _, count in rows[source])
        least = LEAST_SHARE * total
        if len(source) > 1:
            least = max(2, _LEAST_EXPRESSION_SHARE * total)
        found = [
            f"{' '.join(target)}\t{count / total:.3g}\t{count / target_totals[target]:.3g}"
            for target, count in rows[source][:MOST_TRANSLATIONS]
            if count >= least
        ]
        return [" ".join(source), str(total), *found] if found else []

    write_table(path, "form-dictionary", 1, filter(None, map(cells, sorted(rows))))


def blocks(source: Words, target: Words, links: Alignment) -> Iterator[tuple[Words, Words]]:
    """The smallest pairs of spans that no link leaves."""
    targets: defaultdict[int, list[int]] = defaultdict(list)
    sources: defaultdict[int, list[int]] = defaultdict(list)
    for i, j in links:
        targets[i].append(j)
        sources[j].append(i)
    done = 0
    for start in targets:
        if start < done:
            continue
        linked: list[int] = []
        for stop in range(start + 1, start + LONGEST_SOURCE + 1):
            linked += targets.get(stop - 1, ())
            span = range(min(linked), max(linked) + 1)
            if len(span) > _LONGEST_TARGET:
                break
            if all(start <= i < stop for j in span for i in sources.get(j, ())):
                yield source[start:stop], target[span.start : span.stop]
                done = stop
                break

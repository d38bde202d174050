"""Dictionaries learned from the word-aligned corpus: one of lemmas and one of word forms."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import sqrt
from pathlib import Path
from typing import NamedTuple

from hybridmt import HYPHEN, Alignment, Context, Morphology, Words
from hybridmt.corpus import Bitext, Lexicon
from hybridmt.files import write_table
from hybridmt_shallow.dictionary import HEADER, Entry, parse_entry
from hybridmt_shallow.synthesis import INHERENT, TAGS

_FORMS_VERSION, _LEMMAS_VERSION = 1, 2
LONGEST_SOURCE, _LONGEST_TARGET = 3, 3
_MOST_TRANSLATIONS, _LEAST_SHARE = 5, 0.04
_LEAST_EXPRESSION_SHARE = 0.2
_MOST_LINKS, _SMALL_CORPUS = 15_000, 3000
_GUESS = 0.3  # the weight of a guessed reading

LemmaPair = tuple[str, str, str]
"""A source lemma, its part of speech, and a target lemma."""
Lexemes = dict[tuple[str, str], tuple[float, set[object]]]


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
            [_FORMS_VERSION, train],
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


class LearnedLemmas:
    """`dictionary.txt`, in the syntax of a written dictionary, with counts as weights."""

    def __init__(self, context: Context, source: Morphology, target: Morphology) -> None:
        lexicon = context.lexicon  # Asked for on every load, to keep the engine's fingerprint.

        def build(folder: Path) -> None:
            lines = _dictionary_lines(_count_lemmas(lexicon, source, target))
            (folder / "dictionary.txt").write_text("".join(lines), encoding="utf-8")

        inputs = [_LEMMAS_VERSION, context.train, *map(context.fingerprint_of, (source, target))]
        path = context.step("lemma dictionary", inputs, build) / "dictionary.txt"
        self._lines: dict[str, list[str]] = {}
        for line in path.read_text(encoding="utf-8").split("\n")[1:-1]:
            self._lines.setdefault(line.partition("|")[0], []).append(line)

    def get(self, lemma: str) -> list[Entry]:
        """A lemma's entries, most frequent first."""
        lines = self._lines.get(lemma, ())
        return [parse_entry(line, lambda text, _: tuple(text.split())) for line in lines]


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
        least = _LEAST_SHARE * total
        if len(source) > 1:
            least = max(2, _LEAST_EXPRESSION_SHARE * total)
        found = [
            f"{' '.join(target)}\t{count / total:.3g}\t{count / target_totals[target]:.3g}"
            for target, count in rows[source][:_MOST_TRANSLATIONS]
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


def _count_lemmas(lexicon: Lexicon, source: Morphology, target: Morphology) -> Counter[LemmaPair]:
    """Share each link among the lemma pairs that explain it, by expectation maximisation."""
    links = _frequent_links(lexicon)
    left = _lexemes(source, (word for word, _, _ in links))
    right = _lexemes(target, (partner for _, partner, _ in links))
    # The root lets a pair seen in many forms outweigh one fixed phrase seen often.
    explained = [(_explanations(left[w], right[p]), sqrt(count)) for w, p, count in links]
    counts: Counter[LemmaPair] = Counter()
    for _ in range(3):
        last, counts = counts, Counter()
        for pairs, weight in explained:
            shares = [prior * last.get(pair, 1) for pair, prior in pairs]
            scale = weight / (sum(shares) or 1)
            for (pair, _), share in zip(pairs, shares, strict=True):
                counts[pair] += share * scale  # type: ignore[assignment]
    return counts


def _frequent_links(lexicon: Lexicon) -> list[tuple[str, str, int]]:
    """Analysis is the costly part, and rare links are mostly noise or cognates: leave them out."""
    counts: Counter[tuple[str, str]] = Counter()
    for word, partners in lexicon.links.items():
        least = _LEAST_SHARE * lexicon.source_totals[word]
        for partner, count in partners.items():
            if word.isalpha() and partner.isalpha() and count >= least:
                counts[word.lower(), partner.lower()] += count
    least = 1 + (len(counts) > _SMALL_CORPUS)
    return [(*pair, count) for pair, count in counts.most_common(_MOST_LINKS) if count >= least]


def _lexemes(morphology: Morphology, words: Iterable[str]) -> dict[str, Lexemes]:
    """For each form and each of its lemmas, a prior and the sets of inflectional features."""
    forms = sorted(set(words))
    result: dict[str, Lexemes] = {}
    inflections: dict[Sequence[tuple[str, str]], object] = {}
    for form, readings in zip(forms, morphology.analyse(forms), strict=True):
        lexemes = result[form] = {}
        for lemma, pos, features, guessed in readings:
            if features not in inflections:
                inflections[features] = tuple(f for f in features if f[0] not in (*INHERENT, TAGS))
            prior = (_GUESS if guessed else 1) / (1 + len(lexemes))
            lexemes.setdefault((lemma, pos), (prior, set()))[1].add(inflections[features])
    return result


def _explanations(left: Lexemes, right: Lexemes) -> list[tuple[LemmaPair, float]]:
    return [
        ((lemma, pos, partner), prior * partner_prior)
        for (lemma, pos), (prior, inflections) in left.items()
        for (partner, partner_pos), (partner_prior, others) in right.items()
        if pos == partner_pos and not inflections.isdisjoint(others)
    ]


def _dictionary_lines(counts: Mapping[LemmaPair, float]) -> Iterator[str]:
    yield HEADER + "\n"
    rows: defaultdict[tuple[str, str], list[tuple[float, str]]] = defaultdict(list)
    for (lemma, pos, partner), count in counts.items():
        if (lemma + partner).isalpha():
            rows[lemma, pos].append((-count, partner))
    for (lemma, pos), partners in sorted(rows.items()):
        least = max(0.5, -_LEAST_SHARE * sum(count for count, _ in partners))
        for count, partner in sorted(partners)[:_MOST_TRANSLATIONS]:
            if -count >= least:
                yield f"{lemma}|{partner}||pos={pos};|{-count:.1f}\n"

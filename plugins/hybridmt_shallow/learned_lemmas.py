"""The dictionary of lemmas, learned from the corpus's word links."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import sqrt
from pathlib import Path

from hybridmt import Context, Morphology
from hybridmt.corpus import Lexicon
from hybridmt_shallow.dictionary import HEADER, Entry, parse_entry
from hybridmt_shallow.learned_forms import LEAST_SHARE, MOST_TRANSLATIONS
from hybridmt_shallow.synthesis import INHERENT, TAGS

_VERSION = 2
_MOST_LINKS, _SMALL_CORPUS = 15_000, 3000
_GUESS = 0.3  # the weight of a guessed reading

LemmaPair = tuple[str, str, str]
"""A source lemma, its part of speech, and a target lemma."""
Lexemes = dict[tuple[str, str], tuple[float, set[object]]]


class LearnedLemmas:
    """`dictionary.txt`, in the syntax of a written dictionary, with counts as weights."""

    def __init__(self, context: Context, source: Morphology, target: Morphology) -> None:
        lexicon = context.lexicon  # Asked for on every load, to keep the engine's fingerprint.

        def build(folder: Path) -> None:
            lines = _dictionary_lines(_count_lemmas(lexicon, source, target))
            (folder / "dictionary.txt").write_text("".join(lines), encoding="utf-8")

        inputs = [_VERSION, context.train, *map(context.fingerprint_of, (source, target))]
        path = context.step("lemma dictionary", inputs, build) / "dictionary.txt"
        self._lines: dict[str, list[str]] = {}
        for line in path.read_text(encoding="utf-8").split("\n")[1:-1]:
            self._lines.setdefault(line.partition("|")[0], []).append(line)

    def get(self, lemma: str) -> list[Entry]:
        """A lemma's entries, most frequent first."""
        lines = self._lines.get(lemma, ())
        return [parse_entry(line, lambda text, _: tuple(text.split())) for line in lines]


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
        least = LEAST_SHARE * lexicon.source_totals[word]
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
        least = max(0.5, -LEAST_SHARE * sum(count for count, _ in partners))
        for count, partner in sorted(partners)[:MOST_TRANSLATIONS]:
            if -count >= least:
                yield f"{lemma}|{partner}||pos={pos};|{-count:.1f}\n"

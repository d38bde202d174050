"""Learns the dictionaries, conditions and rules from a word-aligned corpus (section 4).

Time and memory are linear in the corpus. Every result is a text table.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import log
from pathlib import Path

from hybridmt import Context, Sentence
from hybridmt.files import write_table
from hybridmt.lm import induce_classes
from hybridmt_superlink import forms, reordering
from hybridmt_superlink.conditions import Surroundings, TargetTagger
from hybridmt_superlink.grammar import Grammar
from hybridmt_superlink.notation import ATTACHED, FORMAT, spell, unspell
from hybridmt_superlink.tagging import Tagger, Word
from hybridmt_superlink.tags import CLOSED, shape
from hybridmt_superlink.units import LONGEST_JOIN, Linker, Pair, Unit

VERSION = 1
_MOST_LINKS = 30
_RARE = 2
_FUNCTION_WORDS = 60
_TELLING = 0.5  # nats by which a condition must improve the likelihood of its word's links

Counts = defaultdict[str, Counter[str]]


def label(source: str, target: str) -> str:
    """A link as one word, for the n-gram model of links."""
    return f"{source}|{target}"


def induce(context: Context, grammar: Grammar, classes: int, superlinks: bool, out: Path) -> None:
    """Fill `out` with the tables that `Learned` reads."""

    def write(name: str, rows: Iterable[Sequence[str]]) -> None:
        write_table(out / f"{name}.tsv", f"superlink-{name}", FORMAT, rows)

    train = context.train
    sentences = context.annotate(train.source, "source")
    source_tags = _source_tags([*map(Tagger(grammar, {}).tag, sentences)], classes)
    write("source", source_tags)
    tagger = Tagger(grammar, {word: tag for word, tag, _ in source_tags})
    pairs = list(map(Pair.of, map(tagger.tag, sentences), train.target, train.alignments))
    enriched = _enriched(context.annotate(train.target, "target"))
    write("enriched", enriched.items())
    counts = _Counts(Linker(pairs), TargetTagger(grammar.target, enriched), superlinks)
    write("links", ([" ".join(counts.add(pair))] for pair in pairs))
    write("transfer", counts.transfer([pair.source for pair in pairs]))
    write("target", counts.target())
    if superlinks:
        write("conditions", counts.conditions())
        write("superlinks", counts.superlinks())
        write("order", reordering.learn([pair.source for pair in pairs], counts.swaps))
        write("forms", forms.learn(counts.plain_links()))


def _source_tags(sentences: Sequence[Sequence[Word]], count: int) -> list[list[str]]:
    """Induced classes. A rare word goes by its shape or ending, and so will an unknown one."""
    frequencies = Counter(word.key for words in sentences for word in words)
    pooled = {w: w if n > _RARE else shape(w) or f"*{w[-2:]}" for w, n in frequencies.items()}
    text = [[pooled[word.key] for word in words] for words in sentences]
    classes, totals = induce_classes(text, count), Counter(w for words in text for w in words)
    listed = any(word.closed and word.key.isalpha() for words in sentences for word in words)
    common = [] if listed else frequencies.most_common(min(_FUNCTION_WORDS, len(classes) // 20))
    closed = {word for word, _ in common if len(word) <= 4 and word.islower()}
    return [
        [word, f"C{classes[word]}" + f"&{CLOSED}" * (word in closed), str(total)]
        for word, total in totals.most_common()
    ]


def _enriched(sentences: Iterable[Sentence]) -> dict[str, str]:
    """The tag that the enrichers most often give each target word."""
    counts = Counter(
        (token.form, f"{token.factors['pos']}&{token.factors.get('tag', '')}")
        for sentence in sentences
        for token in sentence.tokens
        if token.factors.get("pos")
    )
    return {form: tag for (form, tag), _ in reversed(counts.most_common())}


class _Counts:
    """What the units of the corpus add up to."""

    def __init__(self, linker: Linker, tagger: TargetTagger, superlinks: bool) -> None:
        self._linker, self._tagger, self._superlinks = linker, tagger, superlinks
        self._links: Counts = defaultdict(Counter)
        self._targets = Counter[str]()
        self._parts: dict[tuple[str, str], str] = {}
        self._conditions = Counter[tuple[str, str, str]]()
        self._supertags = Counter[tuple[tuple[str, str], str]]()
        self.swaps: list[list[reordering.Swap]] = []

    def add(self, pair: Pair) -> list[str]:
        """Count one pair, and return its links in target order."""
        units, around = self._linker.units(pair), Surroundings(pair.source)
        self.swaps.append(list(reordering.swaps(units)))
        labels = []
        for unit in sorted(units, key=lambda unit: unit.rank):
            keys = [word.key for word in pair.source[unit.start : unit.stop]]
            if pair.source[unit.start].protected:
                labels.append(label(keys[0], keys[0]))
            elif not any(shape(pair.target[place]) == "MASK" for place in unit.places):
                labels += self._add_unit(unit, keys, pair, around)
        return labels

    def _add_unit(self, unit: Unit, keys: list[str], pair: Pair, around: Surroundings) -> list[str]:
        source, target = "_".join(keys), spell([pair.target[place] for place in unit.places])
        self._count(source, target, around, unit.start, unit.stop)
        if not unit.parts or not self._superlinks:
            return [label(source, target)]
        parts = unit.tokens(pair.target)
        self._parts[source, target] = " ".join(parts)
        for index, (key, part) in enumerate(zip(keys, parts, strict=True), unit.start):
            self._count(key, part, around, index, index + 1)
        return list(map(label, keys, parts))

    def _count(self, source: str, target: str, around: Surroundings, start: int, stop: int) -> None:
        self._links[source][target] += 1
        self._targets[target] += 1
        if self._superlinks:
            tag = self._tagger.supertag(target).name
            self._conditions.update([(source, c, target) for c in around.conditions(start, stop)])
            self._supertags.update([(supertag, tag) for supertag in around.supertags(start, stop)])

    def transfer(self, sentences: Iterable[Sequence[Word]]) -> Iterator[list[str]]:
        """Source, target, their counts together and alone, lexical weights, compound parts."""
        seen = Counter[str]()
        for words in sentences:
            keys = [word.key for word in words]
            for size in range(2, LONGEST_JOIN + 1):
                spans = ("_".join(keys[i : i + size]) for i in range(len(keys) - size + 1))
                seen.update([span for span in spans if span in self._links])
        for source, targets in sorted(self._links.items()):
            total = max(seen[source], targets.total())
            for target, count in targets.most_common(_MOST_LINKS):
                numbers = [count, total, self._targets[target], *self._lexical(source, target)]
                yield [source, target, *map(str, numbers), self._parts.get((source, target), "")]

    def _lexical(self, source: str, target: str) -> tuple[float, float]:
        """How well each word of one token is explained by the other's words, both ways, as logs."""
        linker, keys, words = self._linker, [spell([w]) for w in unspell(source)], unspell(target)

        def chance(key: str, word: str, total: int) -> float:
            return (linker.joint[key, word] + 0.02) / (total + 1) if total else 0.01

        forward = [max(0.002, *(chance(k, w, linker.sources[k]) for k in keys)) for w in words]
        backward = [max([0.01, *(chance(k, w, linker.targets[w]) for w in words)]) for k in keys]
        return round(sum(map(log, forward)), 2), round(sum(map(log, backward)), 2)

    def target(self) -> Iterator[list[str]]:
        """The target dictionary: token, supertag and count."""
        for token, count in sorted(self._targets.items()):
            yield [token, self._tagger.supertag(token).name, str(count)]

    def conditions(self) -> Iterator[list[str]]:
        """For each word, the conditions that tell its translations apart, with their counts."""
        grouped: defaultdict[tuple[str, str], dict[str, int]] = defaultdict(dict)
        totals = {word: links.total() for word, links in self._links.items() if len(links) > 1}
        for (word, condition, target), count in self._conditions.items():
            if word in totals:
                grouped[word, condition][target] = count
        for (word, condition), counts in sorted(grouped.items()):
            links, scale = self._links[word], totals[word] / sum(counts.values())
            if sum([n * log(n * scale / links[t]) for t, n in counts.items()]) >= _TELLING:
                yield [word, condition, _listed(counts)]

    def superlinks(self) -> Iterator[list[str]]:
        """Each source supertag with the counts of target supertags; `*` is any position."""
        grouped: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for (supertag, tag), count in self._supertags.items():
            grouped[supertag][tag] += count
            grouped[supertag[0], "*"][tag] += count
        for supertag, counts in sorted(grouped.items()):
            if counts.total() > _RARE:
                yield [*supertag, _listed(dict(counts.most_common()))]

    def plain_links(self) -> dict[str, list[str]]:
        """The links between single plain words, likeliest first."""
        return {
            source: [t for t, _ in targets.most_common() if _plain(t.removesuffix(ATTACHED))]
            for source, targets in sorted(self._links.items())
            if _plain(source)
        }


def _plain(token: str) -> bool:
    return token.isalpha() and token.islower()


def _listed(counts: Mapping[str, int]) -> str:
    return " ".join([f"{name} {count}" for name, count in counts.items()])

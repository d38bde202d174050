"""Learns the dictionaries, conditions and rules from a word-aligned corpus (section 4).

Time and memory are linear in the corpus. Every result is a text table.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from math import log
from pathlib import Path

from hybridmt import Context, Words, is_mask
from hybridmt.lm import induce_classes
from hybridmt_superlink import forms, reordering
from hybridmt_superlink.conditions import Conditions, Surroundings, TargetTagger
from hybridmt_superlink.grammar import Grammar
from hybridmt_superlink.notation import ATTACHED, label, spell, unspell
from hybridmt_superlink.tables import write_rows
from hybridmt_superlink.tagging import Tagger, Word, pooled
from hybridmt_superlink.tags import CLOSED
from hybridmt_superlink.units import LONGEST_JOIN, Linker, Pair, Unit

VERSION = 6
_MOST_LINKS = 20
_LEAST_SHARE = 0.002
_RARE = 2
_USUAL_TAG = 10
_FUNCTION_WORDS = 60
_TELLING = 0.5  # nats by which a condition must improve the likelihood of its word's links

Counts = defaultdict[str, Counter[str]]


def induce(context: Context, grammar: Grammar, classes: int, superlinks: bool, out: Path) -> None:
    """Fill `out` with the tables that `Learned` reads."""
    write = partial(write_rows, out)
    train = context.train
    sentences = list(map(Tagger(grammar, {}).tag, context.annotate(train.source, "source")))
    source_tags = _source_tags(sentences, classes)
    write("source", source_tags)
    tagger = Tagger(grammar, {word: tag for word, tag, _ in source_tags})
    for words in sentences:
        tagger.classify(words)
    pairs = list(map(Pair.of, sentences, train.target, train.alignments))
    enriched = _enriched(context, train.target)
    write("enriched", enriched.items())
    counts = _Counts(Linker(pairs), TargetTagger(grammar.target, enriched), superlinks)
    write("links", ([" ".join(counts.add(pair))] for pair in pairs))
    write("transfer", counts.transfer(sentences))
    write("target", counts.target())
    if superlinks:
        write("conditions", counts.conditions())
        write("superlinks", counts.superlinks())
        write("order", reordering.learn(sentences, counts.swaps))
        write("forms", forms.learn(counts.plain_links()))


def _source_tags(sentences: Sequence[Sequence[Word]], count: int) -> list[list[str]]:
    """Induced classes. A rare word goes by its shape or ending, and so will an unknown one."""
    frequencies = Counter(word.key for words in sentences for word in words)
    names = {word: word if n > _RARE else pooled(word) for word, n in frequencies.items()}
    text = [[names[word.key] for word in words] for words in sentences]
    classes, totals = induce_classes(text, count), Counter(w for words in text for w in words)
    listed = any(word.closed and word.key.isalpha() for words in sentences for word in words)
    common = [] if listed else frequencies.most_common(min(_FUNCTION_WORDS, len(classes) // 20))
    closed = {word for word, _ in common if len(word) <= 4 and word.islower()}
    return [
        [word, f"C{classes[word]}" + f"&{CLOSED}" * (word in closed), str(total)]
        for word, total in totals.most_common()
    ]


def _enriched(context: Context, target: Sequence[Words]) -> dict[str, str]:
    """The tag that the enrichers most often give each target word, if they tag that side."""
    sample = context.annotate(target[:100], "target")
    if not any("pos" in token.factors for sentence in sample for token in sentence.tokens):
        return {}
    counts = Counter(
        (token.form, f"{token.factors['pos']}&{token.factors.get('tag', '')}")
        for sentence in context.annotate(target, "target")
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
        self._contexts: defaultdict[str, list[tuple[str, Conditions]]] = defaultdict(list)
        self._supertags: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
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
            elif not any(is_mask(pair.target[place]) for place in unit.places):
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
            conditions = around.conditions(start, stop)
            self._contexts[source].append((target, conditions))
            for supertag in around.supertags(start, stop, conditions):
                self._supertags[supertag].append(tag)

    def _kept(self, source: str) -> dict[str, int]:
        links = self._links[source]
        least = links.total() * _LEAST_SHARE
        return {target: n for target, n in links.most_common(_MOST_LINKS) if n >= least}

    def transfer(self, sentences: Iterable[Sequence[Word]]) -> Iterator[list[str]]:
        """Source, target, their counts together and alone, lexical weights, compound parts."""
        keys = [key for words in sentences for key in (*[word.key for word in words], "\n")]
        seen = Counter[str]()
        for size in range(2, LONGEST_JOIN + 1):
            spans = map("_".join, zip(*[keys[i:] for i in range(size)], strict=False))
            seen.update(filter(self._links.__contains__, spans))
        for source, targets in sorted(self._links.items()):
            total = max(seen[source], targets.total())
            for target, count in self._kept(source).items():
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
        for word, contexts in sorted(self._contexts.items()):
            links, total = self._kept(word), len(contexts)
            if len(links) < 2:
                continue
            pairs = Counter([(c, t) for t, found in contexts if t in links for c in found])
            grouped: defaultdict[str, dict[str, int]] = defaultdict(dict)
            for (condition, target), count in pairs.items():
                grouped[condition][target] = count
            for condition, counts in sorted(grouped.items()):
                scale = total / sum(counts.values())
                if sum([n * log(n * scale / links[t]) for t, n in counts.items()]) >= _TELLING:
                    yield [word, condition, _listed(counts)]

    def superlinks(self) -> Iterator[list[str]]:
        """Each source supertag with the counts of target supertags; `*` is any position."""
        usual: Counts = defaultdict(Counter)
        for (inherent, _), tags in self._supertags.items():
            usual[inherent].update(tags)
        grouped = {tag: Counter(tags) for tag, tags in self._supertags.items() if len(tags) > _RARE}
        grouped |= {(inherent, "*"): counts for inherent, counts in usual.items()}
        for (inherent, positional), counts in sorted(grouped.items()):
            overall = usual[inherent]
            common = {tag: n for tag, n in counts.most_common() if overall[tag] >= _USUAL_TAG}
            if common:
                yield [inherent, positional, _listed(common)]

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

"""What the corpus shows about single words: their translations, and how endings correspond."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby, permutations
from pathlib import Path
from typing import TypedDict

from rapidfuzz.distance import Prefix

from hybridmt.corpus import Bitext

FORMAT = 1
MIN_STEM = 4
MAX_ENDING = 4
_TRANSLATIONS = 4
_MAX_WORDS = 3
_FAMILY = 60  # Of the words with one beginning, only the most frequent are compared in pairs.


class Model(TypedDict):
    """`translations` maps a word in lower case to the counts of its commonest translations.

    `analogies` maps a source change `old>new` to the counts of the target changes seen with it.
    """

    translations: dict[str, dict[str, int]]
    analogies: dict[str, dict[str, int]]


def change(old: str, new: str) -> str | None:
    """`a>b` if `old` becomes `new` when its ending `a` is replaced by `b`."""
    shared = Prefix.similarity(old, new)
    if old != new and (shared < MIN_STEM - 1 or max(len(old), len(new)) - shared > MAX_ENDING):
        return None
    return f"{old[shared:]}>{new[shared:]}"


def learn(bitext: Bitext, path: Path) -> None:
    """Write the model as JSON."""
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for word, translation in _word_pairs(bitext):
        counts[word][translation] += 1
    analogies: defaultdict[str, Counter[str]] = defaultdict(Counter)
    best = {word: found.most_common(1)[0][0] for word, found in counts.items()}
    for _, group in groupby(sorted(best), key=lambda word: word[:MIN_STEM]):
        family = sorted(group, key=lambda word: -counts[word].total())[:_FAMILY]
        for old, new in permutations(family, 2):
            if (source := change(old, new)) and (target := change(best[old], best[new])):
                analogies[source][target] += 1
    model: Model = {
        "translations": {w: dict(counts[w].most_common(_TRANSLATIONS)) for w in sorted(counts)},
        "analogies": {k: dict(v.most_common(12)) for k, v in analogies.items() if v.total() > 1},
    }
    path.write_text(json.dumps({"format": FORMAT, **model}, ensure_ascii=False), encoding="utf-8")


def _word_pairs(bitext: Bitext) -> Iterator[tuple[str, str]]:
    """Each source word with the short stretch of target words that is linked to it."""
    for source, target, links in zip(bitext.source, bitext.target, bitext.alignments, strict=True):
        for i, group in groupby(links, key=lambda link: link[0]):
            linked = [j for _, j in group]
            words = target[linked[0] : linked[-1] + 1]
            if len(words) <= _MAX_WORDS and source[i].isalpha() and all(map(str.isalpha, words)):
                yield source[i].lower(), " ".join(words)

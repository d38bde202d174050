"""Word translation probabilities, counted from the word alignment."""

import json
from collections import Counter
from collections.abc import Mapping
from itertools import islice
from pathlib import Path

from hybridmt.corpus.bitext import Bitext
from hybridmt.store import Steps

_VERSION = 1
NULL = ""
"""What an unaligned word is linked to."""


class Lexicon:
    """Link counts between the corpus's words. Rows list the most frequent partner first."""

    def __init__(self, bitext: Bitext, steps: Steps) -> None:
        folder = steps.step("lexicon", [_VERSION, bitext], lambda out: _count(bitext, out))
        self.fingerprint = folder.name
        stored = json.loads((folder / "lexicon.json").read_bytes())
        self.links: Mapping[str, Mapping[str, int]] = stored["links"]
        """From a source word, or `NULL`, to the counts of its target words and of `NULL`."""
        self.source_totals: Mapping[str, int] = stored["source"]
        self.target_totals: Mapping[str, int] = stored["target"]

    def translations(self, word: str, limit: int | None = None) -> list[tuple[str, float, float]]:
        """Each target word, or `NULL`, with p(target | source) and p(source | target)."""
        return [
            (target, count / self.source_totals[word], count / self.target_totals[target])
            for target, count in islice(self.links.get(word, {}).items(), limit)
        ]


def _count(bitext: Bitext, folder: Path) -> None:
    counts: Counter[tuple[str, str]] = Counter()
    for source, target, links in zip(bitext.source, bitext.target, bitext.alignments, strict=True):
        sources, targets = {i for i, _ in links}, {j for _, j in links}
        counts.update(
            [(source[i], target[j]) for i, j in links]
            + [(word, NULL) for i, word in enumerate(source) if i not in sources]
            + [(NULL, word) for j, word in enumerate(target) if j not in targets]
        )
    rows: dict[str, dict[str, int]] = {}
    source_totals, target_totals = Counter[str](), Counter[str]()
    for (word, translation), count in counts.most_common():
        rows.setdefault(word, {})[translation] = count
        source_totals[word] += count
        target_totals[translation] += count
    stored = {"format": _VERSION, "links": rows, "source": source_totals, "target": target_totals}
    (folder / "lexicon.json").write_text(json.dumps(stored, ensure_ascii=False), encoding="utf-8")

"""A neural joint model (after Devlin et al. 2014) as one of the ranker's judges.

It predicts each target word from the source words around the one that it translates, and from two
target words on either side, so it sees agreement and word choice across phrase boundaries.
"""

import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path

import numpy as np

from hybridmt.context import Context
from hybridmt.corpus import Bitext
from hybridmt.datatypes import Alignment, Words
from hybridmt.rank.judge import Origins
from hybridmt.rank.network import Ids, Network, embed, one_thread, train
from hybridmt.stages import alignment_of, linked_sources
from hybridmt.store import Steps

_VERSION = 2
_WINDOW = 2
_PAD = ("\n",) * _WINDOW
_COMMON = 200  # these frequent words, and the candidates' own, compete for each place
_MAX_EXAMPLES = 6_000_000  # over all epochs, which bounds the training time
_MAX_WORDS = 2_500_000  # which bounds the memory
_ENOUGH_WORDS = 400_000  # A smaller corpus is learned by heart sooner, so it gets fewer epochs.


class JointModel:
    """Word number 0 is the padding beyond a sentence's ends."""

    weights: Mapping[str, float] = {"joint": 0.3}

    def __init__(self, context: Context, epochs: int) -> None:
        folder = trained(context, context.train, epochs)
        stored = json.loads((folder / "features.json").read_bytes())
        self._ids: dict[str, int] = stored["ids"]
        self._common: list[str] = stored["common"]
        self._network = Network.load(folder)
        self._common_rows = embed(self._network.outputs, _rows(self._ids, "t", self._common))

    def judge(
        self, source: Words, lists: Origins, candidates: Sequence[Words]
    ) -> list[list[float]]:
        lent = linked_sources(source, lists)
        hypotheses = {h.words: h for h in reversed([*chain.from_iterable(lists.values())])}
        targets = dict.fromkeys(chain(_PAD, *candidates))
        numbers = {word: number for number, word in enumerate(targets)}
        events: dict[tuple[int, ...], int] = {}
        indices = []
        for words in candidates:
            links = alignment_of(hypotheses[words], lent)
            found = _events([numbers[word] for word in words], links, len(source))
            indices.append([events.setdefault(event, len(events)) for event in found])
        table = np.array(list(events))
        network, target_rows = self._network, _rows(self._ids, "t", list(targets))
        sources = embed(network.inputs, _rows(self._ids, "s", (*_PAD, *source, *_PAD)))
        around = embed(network.inputs, target_rows)[table[:, 2:]]
        window = sources[table[:, :1] + np.arange(2 * _WINDOW + 1)]
        topic = np.broadcast_to(sources[_WINDOW:-_WINDOW].mean(axis=0), window[:, :1].shape)
        _, query = network.forward(np.hstack([window, around, topic]).reshape(len(table), -1))
        others = self._common_rows[[word not in numbers for word in self._common]]
        logits = query @ np.vstack([embed(network.outputs, target_rows), others]).T
        logits[:, 0] = -np.inf
        logits -= logits.max(axis=1, keepdims=True)
        chosen = logits[np.arange(len(table)), table[:, 1]] - np.log(np.exp(logits).sum(axis=1))
        scores = np.maximum(chosen, -10).tolist()
        return [[sum([scores[index] for index in found])] for found in indices]


def trained(steps: Steps, corpus: Bitext, epochs: int) -> Path:
    """The model's folder, built now unless it exists."""
    with one_thread():
        return steps.step(*step_of(corpus, epochs), lambda out: _build(corpus, epochs, out))


def step_of(corpus: Bitext, epochs: int) -> tuple[str, object]:
    """The name and the inputs of the model's build step."""
    return "joint-model", [_VERSION, corpus, epochs]


def _events(words: Sequence[int], links: Alignment, length: int) -> Iterator[tuple[int, ...]]:
    """For each word: the source position that it translates, itself, and its four neighbours.

    An unaligned word takes the position of the word after it.
    """
    linked = {j: i for i, j in links}
    positions, position = [0] * len(words), length - 1
    for j in reversed(range(len(words))):
        position = positions[j] = linked.get(j, position)
    padded = [0, 0, *words, 0, 0]
    return zip(positions, words, padded, padded[1:], padded[3:], padded[4:], strict=False)


def _features(side: str, word: str) -> tuple[str, str, str]:
    lowered = word.lower()
    return f"{side}={word}", f"{side}<{lowered[:5]}", f"{side}>{lowered[-2:]}{word[0].isupper():d}"


def _rows(ids: Mapping[str, int], side: str, words: Sequence[str]) -> Ids:
    """A feature that is rare or unseen gets the number of its kind: 0, 1 or 2."""
    rows = [[ids.get(f, kind) for kind, f in enumerate(_features(side, w))] for w in words]
    return np.array(rows, dtype=np.int32)


def _build(corpus: Bitext, epochs: int, folder: Path) -> None:
    counts = {"t": Counter(_PAD), "s": Counter(_PAD)}
    counts["t"].update(chain.from_iterable(corpus.target))
    counts["s"].update(chain.from_iterable(corpus.source))
    frequencies: Counter[str] = Counter()
    for side, words in counts.items():
        for word, count in words.items():
            frequencies.update(dict.fromkeys(_features(side, word), count))
    frequent = (feature for feature, count in frequencies.items() if count > 1)
    ids = {feature: number for number, feature in enumerate(frequent, 3)}
    target_numbers = {word: number for number, word in enumerate(counts["t"])}
    source_numbers = {word: number for number, word in enumerate(counts["s"], len(counts["t"]))}

    text: list[int] = []
    blocks: list[tuple[int, ...]] = []
    spans: list[tuple[int, int]] = []
    for source, target, links in zip(corpus.source, corpus.target, corpus.alignments, strict=True):
        blocks += _events([target_numbers[word] for word in target], links, len(source))
        spans += [(len(text), len(source))] * len(target)
        text += [source_numbers[word] for word in (*_PAD, *source, *_PAD)]
        if len(blocks) >= _MAX_WORDS:
            break
    events, sources = np.array(blocks, dtype=np.int32), np.array(text, dtype=np.int32)
    starts, lengths = np.array(spans).T
    window = sources[(starts + events[:, 0])[:, None] + np.arange(2 * _WINDOW + 1)]
    # One random word of the sentence stands for its topic; their mean does when scoring.
    topic = sources[starts + _WINDOW + np.random.default_rng(1).integers(lengths)]
    rows = np.vstack([_rows(ids, side, list(words)) for side, words in counts.items()])
    contexts = np.column_stack([window, events[:, 2:], topic])
    share = min(1, max(0.5, len(events) / _ENOUGH_WORDS))
    passes = max(1, min(round(share * epochs), _MAX_EXAMPLES // len(events)))
    train(rows, contexts, events[:, 1], passes).save(folder)
    common = [word for word, _ in counts["t"].most_common(_COMMON)]
    stored = {"format": _VERSION, "ids": ids, "common": common}
    (folder / "features.json").write_text(json.dumps(stored, ensure_ascii=False), encoding="utf-8")

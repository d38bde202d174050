"""What the pipeline does to hypotheses between its stages, in tuning and in translation alike."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from hybridmt.datatypes import Alignment, Hypothesis, Proposals, Sentence, Words
from hybridmt.errors import EngineError
from hybridmt.roles import Combiner
from hybridmt.text.repair import repair

Lists = list[list[Hypothesis]]
COMBINER = "combiner"
"""The origin of the combiner's paths."""


def checked(name: str, lists: Lists, sentences: Sequence[Sentence]) -> Lists:
    """An engine's answer, if it has one list for each sentence."""
    if len(lists) != len(sentences):
        raise EngineError(
            f"engine '{name}' gave {len(lists)} translations for {len(sentences)} sentences. "
            "It must give one for each."
        )
    return lists


def gather(sentences: Sequence[Sentence], outputs: Mapping[str, Lists]) -> list[Proposals]:
    """Regroup the engines' answers by sentence, with origins set and protected spans repaired."""
    batch = []
    for index, source in enumerate(sentences):
        found = {name: _admit(lists[index], name, source) for name, lists in outputs.items()}
        batch.append(Proposals(source, {name: best for name, best in found.items() if best}))
    return batch


def combine(
    combiner: Combiner, batch: Sequence[Proposals], nbest: int, explain: bool = False
) -> Lists:
    """The combiner's paths for each sentence that some engine translated."""
    paths = iter(combiner.combine([item for item in batch if item.outputs], nbest, explain))
    return [_admit(next(paths), COMBINER, item.source) if item.outputs else [] for item in batch]


def put_approved_first(item: Proposals, ranked: Sequence[Hypothesis]) -> list[Hypothesis]:
    """The ranking, led by an engine's approved hypothesis if there is one."""
    for best, *_ in item.outputs.values():
        if best.approved:
            same = next((other for other in ranked if other.words == best.words), best)
            score = ranked[0].score if ranked else best.score
            first = replace(best, features=same.features, score=score)
            return [first, *(other for other in ranked if other.words != best.words)]
    return list(ranked)


def linked_sources(
    source: Words, outputs: Mapping[str, Sequence[Hypothesis]]
) -> dict[str, list[int]]:
    """For each target word, the source tokens that some engine links it to, or that it copies."""
    lent: dict[str, list[int]] = {}
    for hypotheses in outputs.values():
        for hypothesis in hypotheses:
            new: dict[str, list[int]] = {}
            for i, j in hypothesis.alignment:
                if hypothesis.words[j] not in lent:
                    new.setdefault(hypothesis.words[j], []).append(i)
            lent |= new
    return {word: [i] for i, word in enumerate(source)} | lent


def alignment_of(hypothesis: Hypothesis, lent: Mapping[str, Sequence[int]]) -> Alignment:
    """Its own alignment, or one borrowed from `linked_sources`."""
    borrowed = ((i, j) for j, word in enumerate(hypothesis.words) for i in lent.get(word, ()))
    return hypothesis.alignment or tuple(sorted(borrowed))


def _admit(hypotheses: Sequence[Hypothesis], origin: str, source: Sentence) -> list[Hypothesis]:
    distinct: dict[Words, Hypothesis] = {}  # Repair can make two hypotheses the same.
    for hypothesis in hypotheses:
        if hypothesis.words:
            repaired = repair(replace(hypothesis, origin=origin), source)
            distinct.setdefault(repaired.words, repaired)
    return list(distinct.values())

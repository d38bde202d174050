"""The metrics, each as statistics of segments that add up to a score of the corpus."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import regex
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein
from sacrebleu.metrics.base import Metric as SacreMetric
from sacrebleu.metrics.bleu import BLEU
from sacrebleu.metrics.chrf import CHRF
from sacrebleu.metrics.ter import TER

from hybridmt.evaluate.nist import Nist
from hybridmt.languages import base_language, by_character

Texts = Sequence[str]
Statistics = NDArray[np.float64]
NAMES = ("bleu", "chrf", "ter", "nist", "accuracy")


class Metric(NamedTuple):
    """`statistics` gives a row for each segment of an output, and `score` takes a sum of rows."""

    title: str
    signature: str
    statistics: Callable[[Texts], Sequence[Sequence[float]]]
    score: Callable[[list[float]], float]
    lower_is_better: bool = False

    def corpus_score(self, output: Texts) -> float:
        """The score of a whole output."""
        return self.score(np.sum(self.statistics(output), axis=0).tolist())


def create(name: str, references: Sequence[Texts], language: str = "") -> Metric:
    """One of `NAMES`, for whole reference translations of equal length."""
    unspaced = by_character(language)
    tokeniser = "zh" if base_language(language) == "zh" else "char" if unspaced else "13a"
    if name == "bleu":
        return _sacrebleu("BLEU", BLEU(force=True, tokenize=tokeniser, references=references))
    if name == "chrf":
        return _sacrebleu("chrF", CHRF(references=references))
    if name == "ter":
        ter = TER(normalized=unspaced, asian_support=unspaced, references=references)
        return _sacrebleu("TER", ter)._replace(lower_is_better=True)
    if name == "nist":
        nist = Nist(references, BLEU(tokenize=tokeniser).tokenizer)
        signature = f"nrefs:{len(references)}|case:mixed|tok:{tokeniser}|order:{nist.ORDERS}"
        return Metric("NIST", signature, nist.statistics, nist.score)
    return _accuracy(references)


def unspaced_language(texts: Texts) -> str:
    """`zh` or `ja` for text that is mostly in their scripts; empty for any other."""
    sample = "".join(texts[:200])
    kana = len(regex.findall(r"[\p{Hiragana}\p{Katakana}]", sample))
    han = len(regex.findall(r"\p{Han}", sample))
    return "" if 3 * (kana + han) <= len(sample) else "ja" if 10 * kana > han else "zh"


def _sacrebleu(title: str, metric: SacreMetric) -> Metric:
    # sacreBLEU's own significance tests rest on these two methods, and it has no public ones.
    return Metric(
        title,
        str(metric.get_signature()),
        lambda output: metric._extract_corpus_statistics(output, None),
        lambda totals: float(metric._compute_score_from_stats(totals).score),
    )


def _accuracy(references: Sequence[Texts]) -> Metric:
    """Homola and Kuboň (2009): the mean of 1 - edit distance / length, here in characters.

    The length is that of the longer text, and the nearest reference counts.
    """

    def statistics(output: Texts) -> list[list[float]]:
        return [
            [max(Levenshtein.normalized_similarity(text.strip(), r.strip()) for r in wanted), 1]
            for text, *wanted in zip(output, *references, strict=True)
        ]

    signature = f"nrefs:{len(references)}|case:mixed|unit:char|length:longer"
    return Metric("Accuracy", signature, statistics, lambda totals: 100 * totals[0] / totals[1])

"""Other engines' output as extra phrase tables (Eisele et al. 2008; Skadiņš 2011, section 3.4)."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from hybridmt import Alignment, Context, Hypothesis, InputError, Sentence, Words, progress
from hybridmt.corpus import Lexicon
from hybridmt.lm import LanguageModel
from hybridmt_smt.phrases import IndexSettings, Parallel, PhraseIndex

_VERSION = 1
_BATCH = 256
_LONGEST = 6
_LIKELY = 0.01


def corpus_index(name: str, models: Mapping[str, LanguageModel], context: Context) -> PhraseIndex:
    """The phrases of what an engine makes of the training corpus's source side."""
    engine, train = context.engine(name), context.train

    @cache
    def translated() -> Parallel:
        sources = list(dict.fromkeys(train.source))
        pairs: list[tuple[Words, Hypothesis]] = []
        for start in progress.track(range(0, len(sources), _BATCH)):
            batch = sources[start : start + _BATCH]
            lists = engine.translate(context.annotate(batch, "source"))
            pairs += [(w, f[0]) for w, f in zip(batch, lists, strict=True) if f and f[0].words]
        if not pairs:
            raise InputError(
                f"engine '{name}' translates none of the corpus. Take it out of `corpus_engines`."
            )
        source, target = [words for words, _ in pairs], [best.words for _, best in pairs]
        links = [best.alignment for _, best in pairs]
        aligned = 2 * sum(map(bool, links)) >= len(links)
        return Parallel(source, target, links if aligned else context.align(source, target))

    inputs = [_VERSION, train, context.enrichment, context.fingerprint_of(engine)]
    settings = IndexSettings(("lower",), neighbours=0, network=False, prefix=f"corpus_{name}_")
    return PhraseIndex(context, f"phrases of {name}", inputs, translated, models, settings)


def sentence_phrases(
    sentence: Sentence, best: Hypothesis, lexicon: Lexicon
) -> Iterator[tuple[int, int, Words, Alignment]]:
    """The start, stop, target and links of each pair that is consistent with the alignment.

    An unlinked target word goes with the next linked one. The whole output is a pair too.
    """
    links = best.alignment or _guess_links(sentence.words, best.words, lexicon)
    size, linked = len(sentence.tokens), sorted({j for _, j in links})
    yield 0, size, best.words, links
    for start in range(size):
        for stop in range(start + 1, min(size, start + _LONGEST) + 1):
            inside = [j for i, j in links if start <= i < stop]
            if not inside or stop - start == size:
                continue
            first = max((j + 1 for j in linked if j < min(inside)), default=0)
            last = len(best.words) if max(inside) == linked[-1] else max(inside) + 1
            within = [(i - start, j - first) for i, j in links if first <= j < last]
            if len(within) == len(inside):
                yield start, stop, best.words[first:last], tuple(within)


def _guess_links(source: Sequence[str], target: Sequence[str], lexicon: Lexicon) -> Alignment:
    """Competitive linking (Melamed 2000), by the lexicon, spelling and position."""
    scored = []
    for i, word in enumerate(source):
        chances = {other: chance for other, chance, _ in lexicon.translations(word)}
        for j, other in enumerate(target):
            alike = word[:4].lower() == other[:4].lower()
            nearness = 1 - abs((i + 0.5) / len(source) - (j + 0.5) / len(target))
            scored.append((-(chances.get(other, 0) + alike + _LIKELY) * nearness**4, i, j))
    links: dict[int, int] = {}
    for score, i, j in sorted(scored):
        if -score > _LIKELY / 2 and i not in links and j not in links.values():
            links[i] = j
    return tuple(sorted(links.items()))

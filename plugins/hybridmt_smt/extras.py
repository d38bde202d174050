"""All that offers phrases besides the training corpus."""

from collections.abc import Sequence

from hybridmt import Context, Sentence
from hybridmt_smt import borrowing, user_tables
from hybridmt_smt.options import SmtOptions
from hybridmt_smt.phrases import Phrase, PhraseIndex, PhraseTable
from hybridmt_smt.source import Pieces

_ENTRY_WEIGHT = -6.0  # An entry has none of the costs of the corpus's phrases.
_BORROWED_WEIGHT = -8.0


class Extras:
    """`sources` are tables and indexes, `features` those of `borrowed` phrases."""

    def __init__(self, options: SmtOptions, models: user_tables.Models, context: Context) -> None:
        tables = [
            *(user_tables.phrase_table(*item, models, context) for item in options.tables.items()),
            *(user_tables.dictionary(*i, models, context) for i in options.dictionaries.items()),
        ]
        indexes = [borrowing.corpus_index(name, models, context) for name in options.corpus_engines]
        self.sources: list[PhraseTable | PhraseIndex] = [*tables, *indexes]
        self.weights = {[*table.weights][-1]: _ENTRY_WEIGHT for table in tables}
        self.weights |= {
            f"corpus_{name}_rare_pair": _BORROWED_WEIGHT for name in options.corpus_engines
        }
        self.overrides = user_tables.Overrides(options.overrides, context)
        self._engines = {name: context.engine(name) for name in options.sentence_engines}
        self._lexicon = context.lexicon if self._engines else None
        self.features = {
            f"from_{name}{count}": weight
            for name in self._engines
            for count, weight in (("", 0.0), ("_words", _BORROWED_WEIGHT))
        }

    def borrowed(
        self, sentences: Sequence[Sentence], pieces: Sequence[Pieces]
    ) -> list[list[Phrase]]:
        """For each sentence, the phrases of the other engines' best translations of it."""
        found: list[list[Phrase]] = [[] for _ in sentences]
        for name, engine in self._engines.items():
            assert self._lexicon is not None
            outputs = engine.translate(sentences)
            for phrases, sentence, parts, best in zip(
                found, sentences, pieces, outputs, strict=True
            ):
                for hypothesis in best[:1] if sentence.tokens else ():
                    pairs = borrowing.sentence_phrases(sentence, hypothesis, self._lexicon)
                    for start, stop, words, links in pairs:
                        first, starts = parts.starts[start], parts.starts[start:]
                        features = {f"from_{name}": 1, f"from_{name}_words": stop - start}
                        moved = tuple((starts[i] - first, j) for i, j in links)
                        phrases.append(Phrase(first, parts.starts[stop], words, features, moved))
        return found

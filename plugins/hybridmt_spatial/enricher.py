"""Tags toponyms with the spatial factors of Skadiņš (2011), and gives engines their names."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import log
from pathlib import Path

from hybridmt import Context, Enricher, Hint, Sentence, Side, Term
from hybridmt_spatial.ontology import Doubt, Ontology
from hybridmt_spatial.options import SpatialOptions
from hybridmt_spatial.rcc8 import DC, certain
from hybridmt_spatial.reasoner import Reasoner
from hybridmt_spatial.rendering import Renderer
from hybridmt_spatial.resolution import Resolver, Toponym
from hybridmt_spatial.text import Text

_MAX_PARTNERS = 30  # A factor looks no further, so that a long list takes linear time.
_CORPORA_VERSION = 2


class Spatial(Enricher):
    """`spatial` is a toponym's first relation to another, such as `EC.Florida`.

    `country` and `place` are the code of its country and its id in the ontology.
    """

    options_model = SpatialOptions
    options: SpatialOptions
    factors = ("country", "place", "spatial")
    in_tuning = False

    def __init__(self, options: SpatialOptions, context: Context) -> None:
        super().__init__(options, context)
        self._ontology = Ontology.load(context, options, context.source, context.target)
        self._reasoner = Reasoner(self._ontology)
        self._resolver = Resolver(self._ontology)
        self._renderer = Renderer(self._ontology)

    @classmethod
    def corpora(cls, options: SpatialOptions, context: Context) -> list[Path]:
        if not options.corpora:
            return []
        from hybridmt_spatial.corpora import FILES, write_corpora

        ontology = Ontology.load(context, options, context.source, context.target)
        inputs = [_CORPORA_VERSION, ontology.path]
        folder = context.step("ontology-corpora", inputs, lambda out: write_corpora(ontology, out))
        ontology.close()
        return [folder / name for name in FILES]

    def annotate(self, sentences: Sequence[Sentence], side: Side) -> list[Sentence]:
        return list(map(self._annotate, sentences)) if side == "source" else list(sentences)

    def _annotate(self, sentence: Sentence) -> Sentence:
        toponyms = self._resolver.toponyms(Text(sentence, self._ontology.key))
        if not toponyms:
            return sentence
        tokens = list(sentence.tokens)
        for index, (mention, region) in enumerate(toponyms):
            values = region.country, region.id, self._relation(index, toponyms)
            factors = {name: v for name, v in zip(self.factors, values, strict=True) if v}
            for position in range(mention.start, mention.stop):
                tokens[position] = tokens[position].with_factors(**factors)
        return sentence.with_tokens(tokens)

    def _relation(self, index: int, toponyms: Sequence[Toponym]) -> str:
        """The first relation found that is not DC. Spatial-8 falls back on the first DC."""
        region, apart = toponyms[index].region, ""
        for _, other in toponyms[max(0, index - _MAX_PARTNERS) : index + _MAX_PARTNERS]:
            if other != region:
                relation = self._reasoner.relation(region.id, other.id)
                if name := certain(relation):
                    factor = f"{name}.{other.name.replace(' ', '_')}"
                    if relation != DC:
                        return factor
                    apart = apart or factor
        return apart if self.options.relations == 8 else ""

    def suggest(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        if self.options.names == "off":
            return list(sentences)
        return [
            self._suggest(sentence)
            if any("place" in t.factors for t in sentence.tokens)
            else sentence
            for sentence in sentences
        ]

    def _suggest(self, sentence: Sentence) -> Sentence:
        text, tokens = Text(sentence, self._ontology.key), sentence.tokens
        toponyms, declension = self._resolver.toponyms(text), self._renderer.declension
        binding = self.options.names == "bind" and not self._remembered(sentence)
        terms, hints = list(sentence.terms), list(sentence.hints)
        for toponym, cases in zip(toponyms, self._renderer.cases(text, toponyms), strict=True):
            mention = toponym.mention
            start, stop = mention.start, mention.stop
            written = sentence.text[tokens[start].start : tokens[stop - 1].end]
            name = self._renderer.name(toponym, written)
            if name is None:
                if binding and mention.doubt == Doubt.WORD:  # or engines translate the word
                    terms.append(Term(start, stop, (written,)))
                continue
            inflected = len(declension.forms(name)) > 1 or name.isupper()
            stop += inflected and text.keys[stop] in self._ontology.lists["possessives"]
            term = Term(start, stop, declension.forms(name, cases))
            if binding and not mention.compound and not written.islower():
                terms.append(term)
            else:
                hints += self._as_hints(term)
        return replace(sentence, terms=tuple(terms), hints=tuple(hints))

    def _as_hints(self, term: Term) -> Iterator[Hint]:
        for form in term.renderings:
            name = self.context.tokenise(form, "target")
            words = tuple(map(name.surface, name.tokens))
            yield Hint(term.start, term.stop, words, -log(len(term.renderings)), "spatial")

    def _remembered(self, sentence: Sentence) -> bool:
        """Whether the corpus has this very sentence. A mask would hide it from the memory."""
        context = self.context
        return context.has_corpus and any(
            bitext.find(sentence.words) for bitext in (context.train, context.held_out)
        )

    def close(self) -> None:
        self._ontology.close()

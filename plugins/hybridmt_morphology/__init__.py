"""Morphology plugins, the parser `udpipe` and the enricher `morphology`."""

from collections.abc import Iterator

from hybridmt import Component, hookimpl

_MORPHOLOGIES = (
    ("paradigms", "paradigms.morphology:Paradigms", "Paradigm tables, word lists and a guesser."),
    ("forms", "forms:Forms", "Form lists: UniMorph and CoNLL-U."),
    ("dix", "apertium.dix:Dix", "An Apertium monolingual dictionary."),
    ("lttoolbox", "apertium.lttoolbox:Lttoolbox", "Apertium's compiled transducers."),
    ("morfeusz", "morfeusz:Morfeusz", "Polish, through morfeusz2."),
    ("udpipe", "udpipe:UDPipeMorphology", "A UDPipe model, given or trained from CoNLL-U."),
    ("simplemma", "lemmas:Simplemma", "Lemmas for about 50 languages."),
    ("chain", "chain:Chain", "Several morphologies, asked in turn."),
)


@hookimpl
def hybridmt_morphologies() -> Iterator[Component]:
    """Offer the morphologies."""
    for name, target, summary in _MORPHOLOGIES:
        yield Component(name, f"hybridmt_morphology.{target}", summary)


@hookimpl
def hybridmt_parsers() -> Iterator[Component]:
    """Offer the parser."""
    summary = "Phrases from a UDPipe model's dependencies."
    yield Component("udpipe", "hybridmt_morphology.udpipe:UDPipeParser", summary)


@hookimpl
def hybridmt_enrichers() -> Iterator[Component]:
    """Offer the enricher."""
    summary = "Lemma, part of speech, tag, stem and suffix factors."
    yield Component("morphology", "hybridmt_morphology.enricher:MorphologyEnricher", summary)

"""The phrase-based engines: `smt`, and the post-editor `postedit`."""

from collections.abc import Iterator

from hybridmt import Component, hookimpl


@hookimpl
def hybridmt_engines() -> Iterator[Component]:
    """Offer the engines."""
    yield Component("smt", "hybridmt_smt.engine:SmtEngine", "Factored phrase-based SMT.")
    summary = "Learns another engine's mistakes from the corpus, and corrects them."
    yield Component("postedit", "hybridmt_smt.postedit.engine:PostEditor", summary)


@hookimpl
def hybridmt_commands() -> Iterator[Component]:
    """Offer the commands that read and write Moses's models."""
    summary = "Translate with a Moses model, taking Moses's flags."
    yield Component("decode", "hybridmt_smt.moses.decode:decode", summary)
    summary = "Write an smt engine as a Moses model."
    yield Component("export", "hybridmt_smt.moses.export:export", summary)

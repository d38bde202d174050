"""Text handling, once for all engines: sentences, tokens, case, protected spans and spacing."""

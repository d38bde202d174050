"""Morphology `paradigms`: tables of endings, with word lists as evidence for their use."""

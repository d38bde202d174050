"""The ranker: chooses among the combiner's paths and the engines' own outputs."""

"""The one weight tuner, for every engine, the combiner and the ranker."""

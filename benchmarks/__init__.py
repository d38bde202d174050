"""Commands that regenerate the tables in the docs: `python -m benchmarks.NAME --data DIR`."""

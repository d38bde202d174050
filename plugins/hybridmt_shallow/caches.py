"""How much the engine remembers. Full caches drop entries, so a service's memory levels off."""

CACHE_SIZE = 1 << 15
"""The entries of each cache. Their results never depend on what was asked before."""

"""Search through a word lattice with language models, shared by the engines."""

from hybridmt.search.lattice import Edge, LatticePath, LatticeSearch

__all__ = ["Edge", "LatticePath", "LatticeSearch"]

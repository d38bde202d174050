"""A conformance suite for engines, to import into a plugin's tests. It needs pytest."""

import pytest

pytest.register_assert_rewrite("hybridmt.testing.conformance")

from hybridmt.testing.conformance import EngineConformance  # noqa: E402

__all__ = ["EngineConformance"]

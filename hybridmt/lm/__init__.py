"""N-gram language models: estimation, and scoring inside search."""

from typing import TYPE_CHECKING, Any

from hybridmt.lm.classes import induce_classes
from hybridmt.lm.model import LanguageModel, train_language_model

__all__ = ["LanguageModel", "induce_classes", "train_language_model", "write_arpa"]

# The estimator needs numpy, which a program that only scores should not wait for.
if TYPE_CHECKING:
    from hybridmt.lm.estimate import write_arpa
else:

    def __getattr__(name: str) -> Any:
        if name != "write_arpa":
            raise AttributeError(f"module 'hybridmt.lm' has no attribute '{name}'")
        from hybridmt.lm.estimate import write_arpa

        return write_arpa

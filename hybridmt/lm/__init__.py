"""N-gram language models: estimation, and scoring inside search."""

from hybridmt.lm.classes import induce_classes
from hybridmt.lm.model import LanguageModel, train_language_model

__all__ = ["LanguageModel", "induce_classes", "train_language_model"]

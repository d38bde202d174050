"""A sentence as spotting and resolution read it."""

from collections.abc import Callable
from functools import cached_property

from hybridmt import Sentence, is_mask

_OPENERS = frozenset('.!?:"“„«‘(>')


class Text:
    """A sentence's tokens as written and as keys. Both end with "", which index -1 reaches too."""

    def __init__(self, sentence: Sentence, key: Callable[[str], str]) -> None:
        text, tokens = sentence.text, sentence.tokens
        self.written = [*("⟦" if is_mask(t.form) else text[t.start : t.end] for t in tokens), ""]
        self.keys = list(map(key, self.written))
        self.first = next((index for index, word in enumerate(self.keys) if word), 0)

    def between(self, start: int, stop: int) -> list[str]:
        """The keys of some tokens, with punctuation as it is written."""
        return [self.keys[index] or self.written[index] for index in range(start, stop)]

    def is_capital(self, index: int) -> bool:
        """Whether the token starts with a capital."""
        return self.written[index][:1].isupper()

    def opens(self, index: int) -> bool:
        """Whether the token's place may explain its capital."""
        return index <= self.first or self.written[index - 1] in _OPENERS

    @cached_property
    def shouted(self) -> bool:
        """Whether the text is all in capitals."""
        return "".join(self.written).isupper()

    @cached_property
    def styled(self) -> bool:
        """Whether the text is in title case or in capitals, so that no capital says anything."""
        long = [word for word in self.written if len(word) > 3 and word.isalpha()]
        return not any(word.islower() for word in long)

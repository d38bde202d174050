"""The learned part of a supertag: positional tags that induction counts and transfer looks up."""

from collections.abc import Sequence
from functools import lru_cache

from hybridmt import HYPHEN
from hybridmt_superlink.grammar import Dictionary
from hybridmt_superlink.notation import attaches, spell, unspell
from hybridmt_superlink.tagging import Word
from hybridmt_superlink.tags import ATTACH_RIGHT, CLOSED, Supertag, quoted, shape

CONDITIONS = ("radj_class", "ladj_class", "radj_word", "ladj_word", "frame", "rof_word", "lof_word")
"""What is counted with each word, to tell its translations apart."""
SUPERLINKS = ("superlink_frame", "superlink_left", "superlink_right")
"""The source supertags that are counted with target supertags, whatever the words."""


class Surroundings:
    """The positional tags of every span of one sentence, each found in constant time."""

    def __init__(self, words: Sequence[Word]) -> None:
        self._words = words
        self._keys = ["^", *[quoted(word.key) for word in words], "$"]
        self._classes = ["^", *[word.induced for word in words], "$"]
        self._categories = ["^", *[word.category for word in words], "$"]
        self._governors, self._before, self._after = ["^"], ["^"], ["$"]
        for word, key in zip(words, self._keys[1:], strict=False):
            closed = word.closed
            self._governors.append(
                key if closed and word.words != (HYPHEN,) else self._governors[-1]
            )
            self._before.append(self._before[-1] if closed else key)
        for index in reversed(range(len(words))):
            self._after.append(self._after[-1] if words[index].closed else self._keys[index + 1])
        self._after.reverse()

    def conditions(self, start: int, stop: int) -> tuple[str, ...]:
        """One positional tag for each of `CONDITIONS`.

        The frame is the nearest function word on the left with the category on the right. ROF and
        LOF alone name the nearest content word.
        """
        return (
            f"RADJ{self._classes[start]}",
            f"LADJ{self._classes[stop + 1]}",
            f"RADJ{self._keys[start]}",
            f"LADJ{self._keys[stop + 1]}",
            f"ROF{self._governors[start]}&LADJ{self._categories[stop + 1]}",
            f"ROF{self._before[start]}",
            f"LOF{self._after[stop]}",
        )

    def supertags(self, start: int, stop: int) -> tuple[tuple[str, str], ...]:
        """The inherent and the positional part of one supertag for each of `SUPERLINKS`."""
        head, joined = self._words[stop - 1], "&JOINED" * (stop > start + 1)
        frame = f"ROF{self._governors[start]}&LADJ{self._categories[stop + 1]}"
        return (
            (head.category + joined, frame),
            (head.induced + joined, f"RADJ{self._classes[start]}"),
            (head.induced + joined, f"LADJ{self._classes[stop + 1]}"),
        )


class TargetTagger:
    """A target word's tags come from its entry, the enricher, its suffix, or its last letters."""

    def __init__(self, dictionary: Dictionary, enriched: dict[str, str]) -> None:
        self._dictionary, self._enriched = dictionary, enriched
        self.supertag = lru_cache(maxsize=1 << 17)(self._supertag)
        self._of_word = lru_cache(maxsize=1 << 17)(self._word)

    def _supertag(self, token: str) -> Supertag:
        """The supertag of a learned token: that of its words in turn, and its operation."""
        parts = [self._of_word(word) for word in unspell(token)]
        if not parts:
            return Supertag(name="ZERO")
        names = [part.name for part in parts]
        if attaches(token):
            return Supertag(name="_".join([*names[:-1], "STEM"])).doing([ATTACH_RIGHT])
        return parts[-1]._replace(name="_".join(names))

    def _word(self, word: str) -> Supertag:
        dictionary, look = self._dictionary, shape(word)
        found = dictionary.listed(spell([word]))
        if not found and not look and word in self._enriched:
            pos, _, tag = self._enriched[word].partition("&")
            return Supertag(frozenset([pos]), dictionary.tagset.closure([pos]), name=tag or pos)
        found = found or (() if look else dictionary.guessed(word))
        inherent = found[0].inherent if found else frozenset(filter(None, [look]))
        tags = dictionary.tagset.closure([*inherent, quoted(spell([word]))])
        name = quoted(word) if CLOSED in tags else "&".join(sorted(inherent)) or f"*{word[-2:]}"
        return Supertag(inherent, tags, name=name)

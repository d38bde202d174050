"""The learned part of a supertag: positional tags that induction counts and transfer looks up."""

from collections.abc import Sequence
from functools import lru_cache
from sys import intern
from typing import NamedTuple

from hybridmt import HYPHEN
from hybridmt_superlink.grammar import Dictionary
from hybridmt_superlink.notation import attaches, spell, unspell
from hybridmt_superlink.tagging import Word
from hybridmt_superlink.tags import ATTACH_RIGHT, CLOSED, UNTAGGED, Supertag, quoted, shape

SUPERLINKS = ("superlink_frame", "superlink_left", "superlink_right")
"""The source supertags that are counted with target supertags, whatever the words."""


class Conditions(NamedTuple):
    """What is counted with each word, to tell its translations apart.

    The `frame` is the nearest function word on the left with the category on the right. `rof_word`
    and `lof_word` name the nearest content words.
    """

    radj_class: str
    ladj_class: str
    frame: str
    rof_word: str
    lof_word: str


class _Positional(NamedTuple):
    radj: str
    ladj: str
    rof: str
    lof: str


@lru_cache(maxsize=1 << 10)
def _positional(tag: str) -> _Positional:
    return _Positional(f"RADJ{tag}", f"LADJ{tag}", f"ROF{tag}", f"LOF{tag}")


@lru_cache(maxsize=1 << 16)
def _word_tags(key: str) -> _Positional:
    return _positional(quoted(key))


_START, _END = _positional("^"), _positional("$")


class Surroundings:
    """The positional tags of every span of one sentence, each found in constant time."""

    def __init__(self, words: Sequence[Word]) -> None:
        self._words = words
        keys = [_START, *[_word_tags(word.key) for word in words], _END]
        self._classes = [_START, *[_positional(word.induced) for word in words], _END]
        self._categories = ["^", *[word.category for word in words], "$"]
        self._governors, self._before, self._after = [_START.rof], [_START.rof], [_END.lof]
        closed = [CLOSED in word.tags for word in words]
        for word, key, function in zip(words, keys[1:], closed, strict=False):
            governs = function and word.key != HYPHEN
            self._governors.append(key.rof if governs else self._governors[-1])
            self._before.append(self._before[-1] if function else key.rof)
        for index in reversed(range(len(words))):
            self._after.append(self._after[-1] if closed[index] else keys[index + 1].lof)
        self._after.reverse()

    def conditions(self, start: int, stop: int) -> Conditions:
        """The positional tags of a span."""
        return Conditions(
            self._classes[start].radj,
            self._classes[stop + 1].ladj,
            intern(f"{self._governors[start]}&LADJ{self._categories[stop + 1]}"),
            self._before[start],
            self._after[stop],
        )

    def supertags(self, start: int, stop: int, found: Conditions) -> tuple[tuple[str, str], ...]:
        """The inherent and the positional part of one supertag for each of `SUPERLINKS`."""
        head, joined = self._words[stop - 1], "&JOINED" * (stop > start + 1)
        category, induced = head.category + joined, head.induced + joined
        return (category, found.frame), (induced, found.radj_class), (induced, found.ladj_class)


class TargetTagger:
    """A target word's tags come from its entry, the enricher, its suffix, or its last letters."""

    def __init__(self, dictionary: Dictionary, enriched: dict[str, str]) -> None:
        self._dictionary, self._enriched = dictionary, enriched
        self.supertag = lru_cache(maxsize=1 << 17)(self._supertag)
        self._of_word = lru_cache(maxsize=1 << 17)(self._word)

    def _supertag(self, token: str) -> Supertag:
        """The supertag of a learned token: that of its words in turn, and its operation."""
        if token.isalpha():
            return self._of_word(token)
        parts = [self._of_word(word) for word in unspell(token)]
        if not parts:
            return Supertag(name="ZERO")
        names = [part.name for part in parts]
        if attaches(token):
            return Supertag(name="_".join([*names[:-1], "STEM"])).doing([ATTACH_RIGHT])
        return parts[-1]._replace(name="_".join(names))

    def _word(self, word: str) -> Supertag:
        token = spell([word])
        found = self._reading(word, token)
        name = quoted(word) if CLOSED in found.tags else found.name
        return Supertag(found.inherent, found.tags | {quoted(token)}, name=name)

    def _reading(self, word: str, token: str) -> Supertag:
        dictionary = self._dictionary
        pos, _, tag = self._enriched.get(word, UNTAGGED).partition("&")
        if found := dictionary.listed(token):
            return found[0]._replace(name="&".join(sorted(found[0].inherent)))
        if look := shape(word):
            return dictionary.tagset.assigned(look)
        if pos != UNTAGGED:
            return dictionary.tagset.assigned(pos, tag)
        found = dictionary.guessed(word)
        return found[0] if found else Supertag(name=tag or f"*{word[-2:]}")

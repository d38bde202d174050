"""The second phase: the translations of each token that its superlinks allow (section 2.2)."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import log
from typing import NamedTuple

from hybridmt import Hint
from hybridmt_superlink.conditions import Surroundings
from hybridmt_superlink.grammar import Entry, Grammar, Superlink
from hybridmt_superlink.learned import Learned
from hybridmt_superlink.links import FORWARD, Link, plus, values
from hybridmt_superlink.notation import attaches, label, spell, unspell
from hybridmt_superlink.tagging import Word, holds
from hybridmt_superlink.tags import ATTACH_RIGHT, Supertag, Tags, quoted
from hybridmt_superlink.units import LONGEST_JOIN

_SELDOM = log(0.5)


class Choices(NamedTuple):
    """The links that begin at each token, and the tokens whose translation is written down."""

    links: list[list[Link]]
    bound: set[int]


class Transfer:
    """Written entries that fit the context shut out all others. An unknown word is copied."""

    def __init__(self, grammar: Grammar, learned: Learned, superlinks: bool) -> None:
        self._grammar, self._learned, self._superlinks = grammar, learned, superlinks
        sizes = {token: len(unspell(token)) for token in grammar.transfer}
        self._longest = max([LONGEST_JOIN, *sizes.values()])
        self._beginnings = {
            token[: i + 1] for token in sizes for i, c in enumerate(token) if c == "_"
        }
        self._superlinks_of = lru_cache(1 << 12)(self._find_superlinks)

    def choices(self, words: Sequence[Word], hints: Sequence[Hint]) -> Choices:
        """At least one link that stands alone for each token, unless a written one covers it."""
        around, choices = Surroundings(words), Choices([[] for _ in words], set())
        for index in range(len(words)):
            if index not in choices.bound:
                self._bind(words, index, choices)
        ruled = choices.bound | {i for i in range(len(words)) if self._allowed(words, i)}
        for index in range(len(words)):
            if index not in choices.bound:
                found = choices.links[index] = self._alone(words, index, around)
                for stop, key in self._spans(words, index)[1:]:
                    if ruled.isdisjoint(range(index, stop)):
                        joined = self._learned.in_context(key, around, index, stop)
                        found += [link._replace(size=stop - index) for link in joined]
                found += self._hinted(words, index, hints, ruled) if hints else ()
                found[:] = [k if k.words else self._dropped(k, words, index) for k in found]
        return choices

    def _dropped(self, link: Link, words: Sequence[Word], index: int) -> Link:
        """A null link, with the features that speak against it here."""
        row = link.values if words[index].closed else plus(link.values, "dropped")
        near = (word for word in words[max(0, index - 2) : index + 3] if not word.protected)
        if row[FORWARD] < _SELDOM and not all(self._learned.is_familiar(w.key) for w in near):
            row = plus(row, "stray")
        return link._replace(values=row)

    def _spans(self, words: Sequence[Word], start: int) -> list[tuple[int, str]]:
        """The token, and the longer spans from it that could have an entry."""
        spans, key = [], ""
        for stop, word in enumerate(words[start : start + self._longest], start + 1):
            if word.protected:
                break
            spans.append((stop, key + word.key))
            key += f"{word.key}_"
            if not (self._beginnings.intersection((key, key.lower())) or self._learned.begins(key)):
                break
        return spans

    def _entries(self, key: str, words: Sequence[Word], index: int) -> list[Entry]:
        entries = self._grammar.transfer.get(key) or self._grammar.transfer.get(key.lower(), [])
        return [
            entry
            for entry in entries
            if entry.condition is None
            or (self._superlinks and holds(entry.condition, words[index].tags, words, index))
        ]

    def _bind(self, words: Sequence[Word], index: int, choices: Choices) -> None:
        """Take the longest written entry. One with a condition goes before one without."""
        word = words[index]
        if word.protected:
            choices.links[index] = [self._copy(word)]
            choices.bound.add(index)
        for stop, key in reversed(self._spans(words, index)):
            entries = [entry for entry in self._entries(key, words, index) if not entry.frequency]
            entries = [entry for entry in entries if entry.condition] or entries
            links = [self._written(key, entry.target, stop - index) for entry in entries]
            if links:
                choices.links[index] = self._licensed(links, words, index, written=True)
                choices.bound.update(range(index, stop))
                return

    def _written(self, key: str, token: str, size: int) -> Link:
        words, supertag = unspell(token), self._learned.tagger.supertag(token)
        return Link(
            0, values(links=1), token, words, supertag, (label(key, token),), "written", size
        )

    def _alone(self, words: Sequence[Word], index: int, around: Surroundings) -> list[Link]:
        word, learned = words[index], self._learned
        links = learned.in_context(word.key, around, index, index + 1)
        if len(word.words) > 1:
            links = [link._replace(size=1) for link in links]
        for token, count, condition in self._entries(word.key, words, index):
            if condition:
                labels, odds = (label(word.key, token),), log(count / (count + 1))
                links.append(learned.link(token, labels, "listed", 1, forward=odds))
        if "CAP" in word.tags and self._in_name(words, index):
            links = [
                link._replace(values=plus(link.values, "renamed"))
                if link.token != word.key
                else link
                for link in links
            ]
        sure = any(_translates(link, word) for link in links)
        if not sure or (word.key[0].isupper() and all(link.token != word.key for link in links)):
            links.append(self._copy(word))
        return self._licensed(links, words, index, written=False)

    def _in_name(self, words: Sequence[Word], index: int) -> bool:
        near = words[max(0, index - 1) : index + 2]
        return any("CAP" in word.tags and not self._learned.links(word.key) for word in near)

    def _copy(self, word: Word) -> Link:
        kind = {} if word.protected else {"name" if word.key[0].isupper() else "copied": 1.0}
        link = self._learned.link(word.name, (label(word.key, word.key),), "copied", 1, **kind)
        return link._replace(words=word.words, promise=-2.0)

    def _hinted(
        self, words: Sequence[Word], index: int, hints: Sequence[Hint], bound: set[int]
    ) -> Iterator[Link]:
        for hint in (hint for hint in hints if hint.start == words[index].start and hint.words):
            span = [i for i in range(index, len(words)) if words[i].start < hint.stop]
            if bound.isdisjoint(span) and words[span[-1]].stop == hint.stop:
                token = spell(hint.words)
                labels = (label(words[index].key, token),)
                yield self._learned.link(
                    token, labels, "hint", len(span), copied=1, hint=hint.score
                )

    def _find_superlinks(self, tags: Tags) -> list[Superlink]:
        return [link for link in self._grammar.superlinks if link.source.inherent <= tags]

    def _allowed(self, words: Sequence[Word], index: int) -> list[Supertag]:
        """The target supertags of the written superlinks that describe a token."""
        if not (self._superlinks and self._grammar.superlinks):
            return []
        word = words[index]
        return [
            superlink.target
            for reading in word.readings
            for superlink in self._superlinks_of(reading.tags | word.fixed)
            if holds(superlink.source, reading.tags | word.fixed, words, index)
        ]

    def _licensed(
        self, links: list[Link], words: Sequence[Word], index: int, written: bool
    ) -> list[Link]:
        """Give links the supertags of the target dictionary that a written superlink allows.

        A token that no superlink describes may have any. So may a written link whose target token
        has no entry.
        """
        if not self._superlinks:
            return [link for link in links if not attaches(link.token)] or links
        allowed = self._allowed(words, index)
        if not (allowed or written or self._grammar.target.has_operations):
            return links
        tagged = [new for link in links for new in self._retagged(link, allowed)]
        if all(link.is_stem for link in tagged):
            tagged += [link._replace(values=plus(link.values, "violations")) for link in links]
        return tagged

    def _retagged(self, link: Link, allowed: Sequence[Supertag]) -> list[Link]:
        stem = attaches(link.token)
        listed = self._grammar.target.listed(link.token[:-1] if stem else link.token)
        if not listed and (link.origin in ("written", "copied") or not allowed):
            return [link]
        itself = {quoted(link.token)}
        supertags = [
            own._replace(tags=own.tags | itself).doing([*target.operations, *[ATTACH_RIGHT] * stem])
            for own in listed or [link.supertag]
            for target in allowed or [Supertag()]
            if target.inherent <= own.tags | itself and _agree(own, target)
        ]
        return [link._replace(supertag=supertag) for supertag in dict.fromkeys(supertags)]


def _agree(own: Supertag, wanted: Supertag) -> bool:
    return not own.move or not wanted.move or own.move == wanted.move


def _translates(link: Link, word: Word) -> bool:
    """Whether a link is attested and can stand alone, so that the word need not be copied."""
    return link.origin != "analogy" and not link.is_stem and (bool(link.words) or word.closed)

"""Writes a path as clean text, with the case, marks and spacing of the systems that back it."""

from collections.abc import Mapping, Sequence
from math import prod

import regex

from hybridmt.combine.anchors import PLACEHOLDER
from hybridmt.combine.confusion import Path
from hybridmt.combine.surface import Written
from hybridmt.languages import UNSPACED

_QUOTES = ('"', "'")
_STOPS = frozenset(".!?…")
_OPENERS = frozenset("\"'([-:¿¡")
_CLINGS_LEFT = frozenset(".,;:!?…)]}")
_IS_UNSPACED = regex.compile(rf"[{UNSPACED}\u3000-\u303f\uff00-\uffef]").match

Place = tuple[Written, int]
"""A word where some system wrote it."""


class Renderer:
    """`lines` and `weights` belong to a segment's offers. `marks` scales the vote for a piece."""

    def __init__(
        self, lines: Sequence[Written], weights: Sequence[float], marks: Mapping[str, float]
    ) -> None:
        self._lines, self._weights, self._marks = lines, weights, marks

    def pieces(self, path: Path, grid: Sequence[Sequence[int]]) -> list[str]:
        """Each word as it is to be written, after its white space.

        The systems that have the word in its slot vote, or those of them that have the same word
        before it. Where none has, the space and the first letter are fitted to the new neighbour.
        """
        backbone = self._lines[path.backbone]
        quotes = {
            mark: iter(self._quotes(mark, backbone)) for mark in _QUOTES if mark in path.words
        }
        pieces: list[str] = []
        last: Place | None = None
        for index, (word, slot) in enumerate(zip(path.words, path.slots, strict=True)):
            before = path.words[index - 1] if index else None
            if word in quotes:
                place, fits = next(quotes[word]), False
            else:
                place, fits = self._elect(word, before, grid[slot])
            piece = place[0].pieces[place[1]]
            if not fits or before in _QUOTES:
                text = piece.lstrip() if fits else self._recased(place, path, index)
                piece = (_gap(last, place) if last else "") + text
            pieces.append(piece)
            last = place
        indent = backbone.text[: len(backbone.text) - len(backbone.text.lstrip())]
        return [indent + pieces[0].lstrip(), *pieces[1:]]

    def _elect(self, word: str, before: str | None, positions: Sequence[int]) -> tuple[Place, bool]:
        """The place to copy a word from, and whether it follows the word `before` there."""
        fitting: list[tuple[Written, int, float]] = []
        others: list[tuple[Written, int, float]] = []
        for line, at, weight in zip(self._lines, positions, self._weights, strict=True):
            if at >= 0 and line.words[at] == word:
                fits = (line.words[at - 1] if at else None) == before
                (fitting if fits else others).append((line, at, weight))
        voters = fitting or others
        votes: dict[str, float] = {}
        for line, at, weight in voters:
            votes[line.pieces[at]] = votes.get(line.pieces[at], 0.0) + weight
        if len(votes) > 1:
            winner = max(votes, key=lambda piece: votes[piece] * self._liking(piece))
            voters = [voter for voter in voters if voter[0].pieces[voter[1]] == winner]
        return voters[0][:2], bool(fitting)

    def _quotes(self, mark: str, backbone: Written) -> list[Place]:
        """All of one kind of quotation mark come from one system, so that they pair up."""
        votes: dict[str, float] = {}
        donors: dict[str, list[Place]] = {}
        wanted = _roles(backbone, mark)
        for line, weight in zip(self._lines, self._weights, strict=True):
            if _roles(line, mark) == wanted:
                places = [(line, at) for at, word in enumerate(line.words) if word == mark]
                marks = "".join(line.pieces[at][-1] for _, at in places)
                votes[marks] = votes.get(marks, 0.0) + weight
                donors.setdefault(marks, places)
        return donors[max(votes, key=lambda marks: votes[marks] * self._liking(marks))]

    def _liking(self, text: str) -> float:
        factors = [factor for mark, factor in self._marks.items() if mark in text]
        return float(prod(factors) ** (1 / len(factors))) if factors else 1.0

    def _recased(self, place: Place, path: Path, index: int) -> str:
        """A word that now opens a sentence gains a capital; one that no longer does may lose it."""
        line, at = place
        text = line.pieces[at].lstrip()
        opened, opens = _opens(line.words, at), _opens(path.words, index)
        if opened == opens or not line.words[at][0].isalpha():
            return text
        spellings = [
            other.pieces[i].lstrip()
            for other in self._lines
            for i, word in enumerate(other.words)
            if word == line.words[at] and _opens(other.words, i) == opens
        ]
        if spellings:
            return max(spellings, key=spellings.count)
        if opens:
            capitals = not self._lines[path.backbone].text.islower()
            return text[0].title() + text[1:] if capitals and text.islower() else text
        return text.lower() if text[1:].islower() else text


def _opens(words: Sequence[str], index: int) -> bool:
    while index and words[index - 1] in _OPENERS:
        index -= 1
    return index == 0 or words[index - 1] in _STOPS


def _roles(line: Written, mark: str) -> list[bool]:
    """For each such quotation mark, whether it stands at the start or after a space."""
    return [not at or line.pieces[at][0].isspace() for at, w in enumerate(line.words) if w == mark]


def _is_symbol(word: str) -> bool:
    return word[0] == PLACEHOLDER or not word[0].isalnum()


def _gap(left: Place, right: Place) -> str:
    """The space between two words that come from different places."""
    (first, i), (second, j) = left, right
    after = _space(first.pieces[i + 1]) if i + 1 < len(first.pieces) else None
    before = _space(second.pieces[j]) if j else None
    previous, word = first.words[i], second.words[j]
    if _IS_UNSPACED(previous) or _IS_UNSPACED(word):
        return "" if not before or not after else before
    if previous in _QUOTES and _roles(first, previous)[first.words[:i].count(previous)]:
        return after or ""
    if before == "" and _is_symbol(word) and second.words[j - 1] not in _OPENERS:
        like = second.words[j - 1][0].isdecimal() == previous[0].isdecimal()
        return "" if like or word in _CLINGS_LEFT or word in _QUOTES else after or " "
    if after == "" and _is_symbol(previous) and not _is_symbol(first.words[i + 1]):
        return " " if previous in _CLINGS_LEFT else ""
    if previous in ("(", "[") or (word in _CLINGS_LEFT and not before):
        return ""
    return before or " "


def _space(piece: str) -> str:
    return piece[: len(piece) - len(piece.lstrip())]

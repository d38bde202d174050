"""SubRip subtitles."""

import re
from collections.abc import Iterator
from itertools import accumulate

from hybridmt.errors import InputError
from hybridmt.formats.base import Format, Translate
from hybridmt.formats.inline import Code, Segment, translate_segments
from hybridmt.formats.markup import join_tags, split_tags

_TIMING = re.compile(r"\s*\d+:\d+(?::\d+)?(?:[,.:]\d+)?\s*-->\s*\d+:\d+")
_SPEAKER = re.compile(r"(?:<[^<>]*>|\{[^{}]*\}|\s)*+(?:[-–—]|[^\W\d]{2,20}: )")
_OPENING = re.compile(r"(?:\{\\[^{}]*\}|\s|[-–—](?!\d))*+")
_UNBROKEN = re.compile(r"(?:<[^<>]{0,200}>|\{[^{}]{0,200}\}|[^ ])+")


class SubRip(Format):
    """Translates cue by cue. Numbers and times stay, and so does each cue's number of lines."""

    suffixes = (".srt",)

    def __init__(self, text: str, name: str, source: str, target: str) -> None:
        super().__init__(text, name, source, target)
        self._lines = text.split("\n")
        self._turns = list(self._find_turns())

    def _find_turns(self) -> Iterator[range]:
        """The lines of each cue, split where another speaker starts."""
        timed = [bool(_TIMING.match(line)) for line in (*self._lines, "")]
        start, in_cue = None, False
        for index, line in enumerate([*self._lines, ""]):
            numbers = line.strip().isdecimal() and timed[index + 1]
            is_text = bool(line.strip()) and not timed[index] and not numbers
            in_cue = in_cue or timed[index]
            if is_text and (not in_cue or re.match(r"[\s\d:,.]*-+>", line)):
                problem = "expected a cue's times, like 00:00:01,000 --> 00:00:02,500. Correct it."
                raise InputError.at(self.name, index + 1, problem)
            if start is not None and (not is_text or _SPEAKER.match(line)):
                yield range(start, index)
                start = None
            if is_text and start is None:
                start = index

    def translate(self, translate: Translate) -> str:
        texts = [" ".join(self._lines[index].strip() for index in turn) for turn in self._turns]
        results = translate_segments(list(map(_segment, texts)), translate)
        lines = [[line] for line in self._lines]
        for turn, text, result in zip(self._turns, texts, map(join_tags, results), strict=True):
            if result != text:
                lines[turn.start : turn.stop] = [_wrap(result, len(turn))] + [[]] * (len(turn) - 1)
        return "\n".join(line for group in lines for line in group)


def _segment(text: str) -> Segment:
    """A position code and a speaker's dash stay in front."""
    opening = _OPENING.match(text)
    assert opening is not None
    return [Code("alone", opening[0]), *split_tags(text[opening.end() :])]


def _wrap(text: str, count: int) -> list[str]:
    """At most `count` lines of about the same visible length."""
    words = _UNBROKEN.findall(text)
    ends = list(accumulate(len(re.sub(r"<[^<>]*>|\{[^{}]*\}", "", word)) + 1 for word in words))
    lines, done = [], 0
    for line in range(1, count):
        if done < len(words) - 1:
            ideal = ends[-1] * line / count
            cut = min(range(done + 1, len(words)), key=lambda i: abs(ends[i - 1] - ideal))
            lines.append(" ".join(words[done:cut]))
            done = cut
    return [*lines, " ".join(words[done:])]

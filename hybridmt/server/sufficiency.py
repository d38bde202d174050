"""The statistics of pairwise human evaluation (Skadiņš 2011, section 4.2.2, equations 7 to 9)."""

from collections import Counter
from collections.abc import Iterable
from math import sqrt
from typing import Any, Literal, NamedTuple

Z = 1.96
Verdict = Literal["first", "second", "tie", "open"]


class Votes(NamedTuple):
    """The answers on one sentence."""

    first: int = 0
    second: int = 0
    tie: int = 0


class Share(NamedTuple):
    """`wins` against `losses`, which are the thesis's A and B."""

    wins: int
    losses: int

    @property
    def p(self) -> float:
        """Equation 7, in percent; 50 with nothing counted."""
        return 100 * self.wins / sum(self) if sum(self) else 50.0

    @property
    def ci(self) -> float:
        """Equation 8: half the width of the 95% confidence interval, in percent."""
        return Z * sqrt(self.p * (100 - self.p) / sum(self)) if sum(self) else 50.0

    def suffices(self, least: int) -> bool:
        """Equation 9, on at least `least` counts: for a single one the interval has no width."""
        return sum(self) >= least and self.p - self.ci > 50


def verdict(votes: Votes, least: int) -> Verdict:
    """The system that translates a sentence better. It is open until it has `least` answers."""
    if Share(votes.first, votes.second).suffices(least):
        return "first"
    if Share(votes.second, votes.first).suffices(least):
        return "second"
    return "tie" if sum(votes) >= least else "open"


def summarise(sentences: Iterable[Votes], least: int) -> dict[str, Any]:
    """The counts, and for each system its three tests and the highest level that it reaches."""
    votes = list(sentences)
    answers = Votes(*map(sum, zip(*votes, strict=True)))
    found = Counter(verdict(each, least) for each in votes)
    first, second, tie = found["first"], found["second"], found["tie"]
    return {
        "answers": answers._asdict(),
        "sentences": {"first": first, "second": second, "tie": tie, "open": found["open"]},
        "first": _levels(Share(answers.first, answers.second), Share(first, second), tie, least),
        "second": _levels(Share(answers.second, answers.first), Share(second, first), tie, least),
    }


def _levels(answers: Share, sentences: Share, ties: int, least: int) -> dict[str, Any]:
    shares = {
        "weakly sufficient": answers,
        "sufficient": sentences,
        "strongly sufficient": Share(sentences.wins, sentences.losses + ties),
    }
    tests = [
        {"level": level, **s._asdict(), "p": s.p, "ci": s.ci, "met": s.suffices(least)}
        for level, s in shares.items()
    ]
    return {"tests": tests, "level": next((t["level"] for t in tests[::-1] if t["met"]), None)}

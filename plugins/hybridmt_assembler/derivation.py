"""Reads the search's steps as trees of rules: for `--json`, and for the word alignment."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from hybridmt import Alignment
from hybridmt_assembler.chart import Chart
from hybridmt_assembler.notation import format_rule
from hybridmt_assembler.rules import Rule, parse_body
from hybridmt_assembler.search import ChartPath, Compiled


class Step(NamedTuple):
    """A rule applied to the chart's positions `start:stop`, with the step in each of its slots."""

    rule: Rule
    origin: str
    start: int
    stop: int
    slots: Sequence["Step"]

    def words(self) -> list[str]:
        """The translation of its span."""
        body = parse_body(self.rule.body)
        return [w for s in body for w in ([s] if isinstance(s, str) else self.slots[s].words())]


def pieces(path: ChartPath, chart: Chart, unary: Compiled) -> list[Step]:
    """The top step of each piece that the search glued together."""
    remaining = iter(path.steps)

    def read(match: int, index: int, start: int, stop: int) -> Step:
        rules = unary if match < 0 else chart.matches[match][0]
        body, labels, origin = rules.rows[index]
        slots = [read(*next(remaining)) for _ in range(labels.count(" "))]
        if match < 0:
            start, stop = slots[0].start, slots[0].stop
        return Step(Rule(rules.input, body, labels), origin, start, stop, slots)

    return [read(*step) for step in remaining]


def explain(step: Step, chart: Chart) -> dict[str, Any]:
    """A step as JSON. `span` counts the sentence's tokens."""
    return {
        "rule": format_rule(step.rule, counted=False),
        "kind": step.rule.kind,
        "origin": step.origin,
        "span": [chart.tokens[step.start], chart.tokens[step.stop - 1] + 1],
        "translation": " ".join(step.words()),
        "slots": [explain(slot, chart) for slot in step.slots],
    }


def align(steps: Sequence[Step], chart: Chart, translates: Callable[[int, str], bool]) -> Alignment:
    """Link each word to a token of its rule: one that `translates` into it, or one as far along."""

    def sources(step: Step) -> Iterator[int | None]:
        body = parse_body(step.rule.body)
        filled = {place for slot in step.slots for place in range(slot.start, slot.stop)}
        tokens = [chart.tokens[p] for p in range(step.start, step.stop) if p not in filled]
        for place, symbol in enumerate(body):
            if isinstance(symbol, int):
                yield from sources(step.slots[symbol])
            elif len(tokens) > 1:
                along = tokens[place * len(tokens) // len(body)]
                yield next((t for t in (along, *tokens) if translates(t, symbol)), along)
            else:
                yield tokens[0] if tokens else None

    found = enumerate(token for step in steps for token in sources(step))
    return tuple(sorted((token, word) for word, token in found if token is not None))

"""The third phase: the orders that the operations give to a stretch of tokens (section 2.3).

An operation depends on the link that the search picks, so each order is a route through the
lattice with the links that ask for it. Leaving out a written operation is a violation.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, product
from typing import NamedTuple

from hybridmt_superlink.grammar import OrderRule
from hybridmt_superlink.links import Link, Values, plus, values
from hybridmt_superlink.reordering import Swap
from hybridmt_superlink.tagging import Word
from hybridmt_superlink.tags import INDEPENDENT, MOVES, Operation, Tags, quoted
from hybridmt_superlink.transfer import Choices

_MOST_ROUTES = 32  # for one stretch of overlapping moves


class Move(NamedTuple):
    """An operation on a token, and its `anchor`. `cause` is `link`, `must` or `may`."""

    token: int
    operation: Operation
    anchor: int
    cause: str


class Route(NamedTuple):
    """Adjacent tokens in a new order, with the links open to each and the operations done."""

    order: Sequence[int]
    links: Mapping[int, Sequence[Link]]
    values: Values
    operations: Mapping[int, str]


class Transposition:
    """The routes of one sentence. `straight` has each token's links where nothing moves."""

    def __init__(self, words: Sequence[Word], choices: Choices, rules: Sequence[OrderRule]) -> None:
        self._words, self._links = words, list(choices.links)
        self._heads: dict[int, int] = {}
        self._moves: dict[int, list[Move]] = {}
        self._own: set[int] = set()
        self._tags: list[Tags] = []
        asked = [
            (index, operation, "link")
            for index, links in enumerate(self._links)
            for link in links
            for operation in link.supertag.operations
            if operation.anchor or operation.name == "FIRST"
        ]
        if asked or rules:
            self._tags = [self._possible_tags(index) for index in range(len(words))]
        for index, operation, cause in dict.fromkeys([*asked, *self._triggered(rules)]):
            self._register(index, operation, cause)
        self._obliged = {
            i for i, moves in self._moves.items() if any(m.cause == "must" for m in moves)
        }
        self.straight = [self._staying(index) for index in range(len(words))]

    def routes(self, swaps: Sequence[tuple[Swap, float]]) -> Iterator[Route]:
        """The routes of the written operations, then of the learned `swaps`."""
        for span, tokens in self._stretches():
            options = [[*self._moves[token], None] for token in tokens]
            for choice in islice(product(*options), _MOST_ROUTES):
                if moves := [move for move in choice if move]:
                    yield self._route(span, moves)
        for (start, middle, stop), chance in swaps:
            head = next(
                (i for i in reversed(range(middle, stop)) if not self._words[i].closed), middle
            )
            done = self._following(head, range(middle, stop))
            done[head] = f"BEFORE{self._name(start)}"
            order = [*range(middle, stop), *range(start, middle)]
            links = {index: self.straight[index] for index in order}
            yield Route(order, links, values(swaps=1, swap=chance), done)

    def _following(self, head: int, tokens: Iterable[int]) -> dict[int, str]:
        """The operations of the tokens that move with a head."""
        return {i: f"WITH{'LR'[i < head]}{self._name(head)}" for i in tokens}

    def _name(self, index: int) -> str:
        return quoted(self._words[index].name)

    def _possible_tags(self, index: int) -> Tags:
        """A token's source tags, and the target tags of its written or its likeliest links."""
        links = self._links[index]
        likely = [link for link in links if link.origin == "written"] or links[:1]
        return self._words[index].tags.union(*[link.supertag.tags for link in likely])

    def _triggered(self, rules: Sequence[OrderRule]) -> Iterator[tuple[int, Operation, str]]:
        for pattern, operation, binding in rules:
            for index, tags in enumerate(self._tags):
                if pattern.focus[tags] and pattern.surrounds(self._tags, index):
                    yield index, operation, "must" if binding else "may"

    def _register(self, index: int, operation: Operation, cause: str) -> None:
        if operation.name.startswith("ATTACH"):
            links = self._links[index]
            attached = [link._replace(supertag=link.supertag.doing([operation])) for link in links]
            self._links[index] = attached + (links if cause == "may" else [])
            return
        if cause == "link" and operation.name in MOVES:
            self._own.add(index)
        anchor = self._anchor(index, operation)
        if anchor is not None and operation.name in MOVES:
            self._moves.setdefault(index, []).append(Move(index, operation, anchor, cause))
        elif anchor is not None:
            self._heads.setdefault(index, anchor)

    def _anchor(self, index: int, operation: Operation) -> int | None:
        """The nearest token of the clause with the operation's tag; for FIRST, its first."""
        clause = self._words[index].clause
        if operation.name == "FIRST":
            return next((i for i in clause if i == index or INDEPENDENT not in self._tags[i]), None)
        left = range(clause.start, index) if operation.name != "WITHR" else ()
        right = range(index + 1, clause.stop) if operation.name != "WITHL" else ()
        found = [i for i in (*left, *right) if operation.anchor in self._tags[i]]
        return min(found, key=lambda i: abs(i - index), default=None)

    def _phrase(self, head: int, without: int) -> set[int]:
        """A token with all that depends on it, but not the phrase of `without`."""
        sizes = [link.size for link in self._links[head] if link.origin == "written"]
        phrase = set(range(head, head + max(sizes, default=1)))
        while new := {i for i, h in self._heads.items() if h in phrase} - phrase - {without}:
            phrase |= new
        return phrase

    def _stretches(self) -> list[tuple[range, list[int]]]:
        """Spans that no move leaves, each with the tokens that can move in it."""
        reach = []
        for token, moves in self._moves.items():
            pairs = [(m.token, m.anchor) for m in moves] + [(m.anchor, m.token) for m in moves]
            touched = set().union(*[self._phrase(*pair) for pair in pairs])
            reach.append((min(touched), max(touched) + 1, token))
        stretches: list[tuple[range, list[int]]] = []
        for start, stop, token in sorted(reach):
            if stretches and start < stretches[-1][0].stop:
                span, tokens = stretches.pop()
                stretches.append(
                    (range(span.start, max(stop, span.stop)), sorted([*tokens, token]))
                )
            else:
                stretches.append((range(start, stop), [token]))
        return stretches

    def _staying(self, index: int) -> Sequence[Link]:
        """A token's links, each with a violation if it or a written rule wants a move."""
        if index not in self._own and not self._obliged:
            return self._links[index]
        return [
            link._replace(values=plus(link.values, "violations"))
            if link.supertag.move or self._obliged.intersection(range(index, index + link.size))
            else link
            for link in self._links[index]
        ]

    def _route(self, span: range, moves: Sequence[Move]) -> Route:
        order, links = list(span), {index: self.straight[index] for index in span}
        done: dict[int, str] = {}
        for token, operation, anchor, cause in moves:
            moving, fixed = self._phrase(token, anchor), self._phrase(anchor, token)
            if operation.name == "FIRST":  # whichever token has come to stand first
                fixed = set(range(anchor, span.stop))
            order = _transposed(order, operation.name, moving, fixed - moving)
            done |= self._following(token, moving)
            done[token] = str(operation)
            wanted = operation if cause == "link" else None
            links[token] = [link for link in self._links[token] if link.supertag.move == wanted]
        for _, operation, anchor, _ in moves:
            if operation.anchor and operation.anchor not in self._words[anchor].tags:
                links[anchor] = [k for k in links[anchor] if operation.anchor in k.supertag.tags]
            if operation.name == "REPL" and not self._words[anchor].protected:
                links[anchor] = [link._replace(words=()) for link in links[anchor]]
        return Route(order, links, values(suggested=sum(m.cause == "may" for m in moves)), done)


def _transposed(order: list[int], operation: str, moving: set[int], anchor: set[int]) -> list[int]:
    """Move some tokens, in their present order, in relation to the anchor's."""
    if not anchor:
        return order
    block, fixed = [i for i in order if i in moving], [i for i in order if i in anchor]
    if operation == "SWAP":
        places = {block[0]: fixed, fixed[0]: block}
        return [j for i in order for j in places.get(i, () if i in moving | anchor else [i])]
    rest = [i for i in order if i not in moving]
    at = rest.index(fixed[-1]) + 1 if operation == "AFTER" else rest.index(fixed[0])
    return [*rest[:at], *block, *rest[at:]]
